//! Takes the sugar that needs types out of `core`, one form at a time.

use crate::Pass;

pub(crate) const PASSES: &[Pass] = &[];
