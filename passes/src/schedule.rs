//! The order of the passes.

use crate::{Options, Pass, check, desugar, elaborate, emit, lower, optimise, parse, saturate};

const STAGES: &[&[Pass]] = &[
    parse::PASSES,
    desugar::PASSES,
    check::PASSES,
    elaborate::PASSES,
    lower::PASSES,
    saturate::PASSES,
    optimise::PASSES,
    lower::LAST_PASSES,
    emit::PASSES,
];

/// The passes that run under these options, in order.
pub fn schedule(options: &Options) -> Vec<Pass> {
    STAGES.concat().into_iter().filter(|pass| pass.levels.contains(&options.level)).collect()
}
