//! From `object` to `js`.

use crate::Pass;

pub(crate) const PASSES: &[Pass] = &[];
