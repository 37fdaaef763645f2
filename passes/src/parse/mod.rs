//! From text to `surface`, libraries included.

use crate::Pass;

pub(crate) const PASSES: &[Pass] = &[];
