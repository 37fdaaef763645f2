//! From `core` to `object`, after Sun, *Compiling from F_i^+ to JavaScript*. See docs/lowering.md.

pub(crate) mod attributes;
mod build;
pub(crate) mod coercions;
pub(crate) mod destinations;
pub(crate) mod early_reads;
pub(crate) mod erase;
pub(crate) mod indices;
pub(crate) mod loops;
pub(crate) mod recursion;
pub(crate) mod spreads;

pub(crate) use build::malformed;
