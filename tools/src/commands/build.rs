//! `fiplus build`.

use std::io;
use std::path::{Path, PathBuf};

use crate::{Compiler, Failure, Flags, Schedule, Source, output};

/// Compile a program to an ES module
#[derive(clap::Args)]
pub(super) struct Build {
    /// The program, or - for standard input
    file: PathBuf,

    /// Where to write, or - for standard output [default: FILE with the extension .mjs]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    #[command(flatten)]
    flags: Flags,
}

impl Build {
    pub(super) fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        let compiler = Compiler::new(schedule, &self.flags)?.on_terminal();
        let module = compiler.build(&Source::read(&self.file)?, &mut io::stderr())?;
        match self.destination() {
            Some(path) => output::write_file(&path, &module.text, &module.inputs()),
            None => output::print(&module.text),
        }
    }

    /// `None` is standard output.
    fn destination(self) -> Option<PathBuf> {
        let is_file = |path: &Path| path.as_os_str() != "-";
        match self.output {
            Some(path) => is_file(&path).then_some(path),
            None => (is_file(&self.file) && self.flags.stop_after.is_none())
                .then(|| self.file.with_extension("mjs")),
        }
    }
}
