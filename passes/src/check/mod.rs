//! The type checker: from `surface` to `core`.

use crate::Pass;

pub(crate) const PASSES: &[Pass] = &[];
