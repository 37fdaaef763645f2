//! Takes the sugar that needs no types out of `surface`, one construct at a time.

use crate::Pass;

pub(crate) const PASSES: &[Pass] = &[];
