//! `fiplus run`.

use std::io;
use std::path::PathBuf;

use fiplus_runtime::engine::Limits;

use crate::flags::{EngineFlag, RawFlag};
use crate::{Compiler, Failure, Flags, Schedule, Source, output};

/// Compile a program, run it, and print its result
#[derive(clap::Args)]
pub(super) struct Run {
    /// The program, or - for standard input
    file: PathBuf,

    /// Also report the objects allocated and the slots copied
    #[arg(long)]
    count: bool,

    #[command(flatten)]
    raw: RawFlag,

    #[command(flatten)]
    engine: EngineFlag,

    #[command(flatten)]
    flags: Flags,
}

impl Run {
    pub(super) fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        let source = Source::read(&self.file)?;
        let compiler =
            Compiler::new(schedule, &Flags { count: self.count, ..self.flags.for_source(&source) })?
                .on_terminal();
        let module = compiler.build(&source, &mut io::stderr())?;
        if self.flags.stops_early() {
            return output::print(&module.text);
        }
        let mut printed = String::new();
        let result = module.run_printing(&self.engine.start(Limits::default())?, &mut printed);
        output::print(&printed)?;
        let result = result?;
        if !self.count {
            return self.raw.print(&result);
        }
        let (result, objects, slots) = split_counts(&result).ok_or_else(|| {
            Failure::Usage(
                "`--count` needs the pass `count`, and a `show()` that ends as ours does".to_owned(),
            )
        })?;
        self.raw.print(result)?;
        output::tell(|_| format!("objects allocated: {objects}\nslots copied: {slots}\n"));
        Ok(())
    }
}

/// Takes off the last line, which the pass `count` adds.
fn split_counts(shown: &str) -> Option<(&str, u64, u64)> {
    let (result, counts) = shown.rsplit_once("\ncounts ")?;
    let (objects, slots) = counts.split_once(' ')?;
    Some((result, objects.parse().ok()?, slots.parse().ok()?))
}
