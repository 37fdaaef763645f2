//! `-O2`: whole-program optimisation of `object`.

use crate::Pass;

pub(crate) const PASSES: &[Pass] = &[];
