//! From `core` to `object`, after Sun, *Compiling from F_i^+ to JavaScript*. See docs/lowering.md.

mod attributes;
mod build;
mod coercions;
mod destinations;
mod early_reads;
mod indices;
mod loops;
mod recursion;

use crate::Transform::{Lower, Object};
use crate::{Level, Pass};

pub(crate) const PASSES: &[Pass] = &[
    Pass::new("indices", "store each component of a value under its type index", Lower(indices::run)),
    Pass::new("coercions", "spell out each upcast", Object(coercions::run)),
    Pass::new("recursion", "define recursive functions by name", Object(recursion::run)),
    Pass::new("loops", "turn self tail calls into loops", Object(loops::run)),
    Pass::new("early-reads", "check reads that may meet an unfinished self", Object(early_reads::run)),
    Pass::new("destinations", "pass destinations, and make each copy a node", Object(destinations::run))
        .at(&[Level::O0, Level::O1]),
];

/// These follow the optimisers, which change the keys that a program uses.
pub(crate) const LAST_PASSES: &[Pass] =
    &[Pass::new("attributes", "compute open keys once for each instantiation", Object(attributes::run))];
