//! `fiplus eval`.

use std::io;
use std::path::PathBuf;

use fiplus_eval::Budget;

use crate::flags::RawFlag;
use crate::{Compiler, Failure, Flags, Schedule, Source, output};

/// Run a program on the reference evaluator, without compiling it
#[derive(clap::Args)]
pub(super) struct Eval {
    /// The program, or - for standard input
    file: PathBuf,

    #[command(flatten)]
    raw: RawFlag,

    #[command(flatten)]
    flags: Flags,
}

impl Eval {
    pub(super) fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        let source = Source::read(&self.file)?;
        let evaluator = Compiler::evaluator(schedule, &self.flags.for_source(&source))?.on_terminal();
        let evaluation = evaluator.evaluate(&source, Budget::default(), &mut io::stderr())?;
        let result = evaluation.result()?;
        if self.flags.stops_early() { output::print(&result) } else { self.raw.print(&result) }
    }
}
