//! From `core` to `object`.

use crate::Pass;

pub(crate) const PASSES: &[Pass] = &[];

pub(crate) const LAST_PASSES: &[Pass] = &[];
