//! `fiplus build`.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::{Compiler, Failure, Flags, Schedule, Source, output};

/// Compile a program to an ES module, or to C
#[derive(clap::Args)]
pub(super) struct Build {
    /// The program, or - for standard input
    file: PathBuf,

    /// Where to write, or - for standard output [default: FILE with the extension .mjs or .c]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Also write OUT.map, which leads from the JavaScript back to the source
    #[arg(long, conflicts_with_all = ["stop_after", "only_pass"])]
    source_map: bool,

    #[command(flatten)]
    flags: Flags,
}

impl Build {
    pub(super) fn execute(mut self, schedule: Schedule) -> Result<(), Failure> {
        let source = Source::read(&self.file)?;
        self.flags = self.flags.for_source(&source);
        let compiler = Compiler::new(schedule, &self.flags)?.on_terminal();
        let (mut module, map) = if self.source_map {
            compiler.build_with_map(&source, &mut io::stderr()).map(|(module, map)| (module, Some(map)))?
        } else {
            (compiler.build(&source, &mut io::stderr())?, None)
        };
        let is_named = self.output.is_some();
        let destination = self.destination();
        let map = map.and_then(|map| map.attach(&mut module.text, destination.as_deref()));
        match destination {
            Some(path)
                if !is_named && !module.inputs().contains(&path) && is_foreign(&path, &module.text) =>
            {
                let path = path.display();
                Err(Failure::Usage(format!(
                    "`{path}` exists, and fiplus did not write it\n`-o` names another output, or this one to replace it"
                )))
            }
            Some(path) => {
                // The module comes last, so that a failure leaves it as it was.
                let mut files: Vec<_> =
                    map.iter().map(|(path, text)| (path.as_path(), text.as_str())).collect();
                files.push((&path, &module.text));
                output::write_files(&files, &module.inputs())
            }
            None => output::print(&module.text),
        }
    }

    /// `None` is standard output.
    fn destination(self) -> Option<PathBuf> {
        let is_file = |path: &Path| path.as_os_str() != "-";
        match self.output {
            Some(path) => is_file(&path).then_some(path),
            None => (is_file(&self.file) && !self.flags.stops_early())
                .then(|| self.file.with_extension(self.flags.target.extension())),
        }
    }
}

/// Whether there is a file at `path` that does not start with the module's banner.
fn is_foreign(path: &Path, module: &str) -> bool {
    let banner = module.lines().next().unwrap_or_default().as_bytes();
    let mut start = Vec::new();
    let read = |file: File| file.take(banner.len() as u64).read_to_end(&mut start);
    path.is_file() && File::open(path).and_then(read).is_ok_and(|length| length > 0) && start != banner
}
