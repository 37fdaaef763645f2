//! `fiplus run`.

use std::io;
use std::path::PathBuf;

use fiplus_runtime::engine::Limits;

use crate::flags::EngineFlag;
use crate::{Compiler, Failure, Flags, Schedule, Source, output};

/// Compile a program, run it, and print its result
#[derive(clap::Args)]
pub(super) struct Run {
    /// The program, or - for standard input
    file: PathBuf,

    #[command(flatten)]
    engine: EngineFlag,

    #[command(flatten)]
    flags: Flags,
}

impl Run {
    pub(super) fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        let compiler = Compiler::new(schedule, &self.flags)?.on_terminal();
        let module = compiler.build(&Source::read(&self.file)?, &mut io::stderr())?;
        if self.flags.stop_after.is_some() {
            return output::print(&module.text);
        }
        let result = module.run(&self.engine.start(Limits::default())?)?;
        output::print(&(result + "\n"))
    }
}
