//! `fiplus explore`.

mod data;

use std::io;
use std::path::PathBuf;

use fiplus_passes::Level;

use self::data::Data;
use crate::{Compiler, Failure, Flags, Schedule, Source, output};

/// Write a web page that shows what each pass did, at every level
#[derive(clap::Args)]
pub(super) struct Explore {
    /// The program, or - for standard input
    file: PathBuf,

    /// Where to write, or - for standard output
    #[arg(short, long, value_name = "PAGE.html")]
    output: PathBuf,

    #[command(flatten)]
    flags: Flags,
}

impl Explore {
    pub(super) fn execute(mut self, schedule: Schedule) -> Result<(), Failure> {
        let source = Source::read(&self.file)?;
        self.flags = self.flags.for_source(&source);
        let compiler = Compiler::new(schedule, &self.flags)?.on_terminal();
        let chosen = compiler.trace(&source, &mut io::stderr(), |_| true)?;
        let mut data = Data::new(&chosen.files, self.flags.level);
        for level in [Level::O0, Level::O1, Level::O2] {
            if level == self.flags.level {
                data.add(&self.flags, &chosen);
            } else {
                let flags = self.flags_at(level);
                data.add(
                    &flags,
                    &Compiler::new(schedule, &flags)?.trace(&source, &mut io::sink(), |_| true)?,
                );
            }
        }
        let context = context(&source.path, &data)
            .map_err(|error| Failure::fault(format!("cannot render the page: {error}")))?;
        let page = compiler.templates.fill_page(&context)?;
        output::write_or_print(&self.output, &page, &chosen.module.inputs())
    }

    /// Flags that name passes hold only at the chosen level, since another may not have those passes.
    fn flags_at(&self, level: Level) -> Flags {
        Flags {
            level,
            disable_pass: Vec::new(),
            passes: None,
            only_pass: None,
            stop_after: None,
            dump_ir: Vec::new(),
            dump_dir: None,
            ..self.flags.clone()
        }
    }
}

fn context(path: &str, data: &Data) -> serde_json::Result<tera::Context> {
    let mut context = tera::Context::new();
    context.insert("path", path);
    // With no `<`, nothing in the program can end the element that holds it.
    context.insert("data", &serde_json::to_string(data)?.replace('<', "\\u003c"));
    Ok(context)
}
