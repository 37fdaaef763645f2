//! `-O1`: removes copies and coercions by equality saturation.

use crate::Pass;

pub(crate) const PASSES: &[Pass] = &[];
