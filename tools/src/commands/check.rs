//! `fiplus check`.

use std::io;
use std::path::PathBuf;

use crate::{Compiler, Failure, Flags, Schedule, Source, output};

/// Type-check a program, and print the type of its result
#[derive(clap::Args)]
pub(super) struct Check {
    /// The program, or - for standard input
    file: PathBuf,

    #[command(flatten)]
    flags: Flags,
}

impl Check {
    pub(super) fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        let source = Source::read(&self.file)?;
        let compiler = Compiler::front_end(schedule, &self.flags.for_source(&source))?.on_terminal();
        output::print(&compiler.check(&source, &mut io::stderr())?)
    }
}
