//! `fiplus build`.

use std::io;
use std::path::{Path, PathBuf};

use fiplus_passes::Target;

use crate::{Compiler, Failure, Flags, Message, Schedule, Source, output};

/// Compile a program to an ES module, or to C
#[derive(clap::Args)]
#[command(mut_arg("level", |level| level.default_value_if("separate", "true", "1")))]
pub(super) struct Build {
    /// The program, or - for standard input
    file: PathBuf,

    /// Where to write, or - for standard output [default: FILE with the extension .mjs or .c]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Also write OUT.map, which leads from the JavaScript back to the source
    #[arg(long, conflicts_with_all = ["stop_after", "only_pass"])]
    source_map: bool,

    /// Export these top-level definitions as plain JavaScript values, or all those of FILE that can be
    #[arg(long, value_name = "NAME,...|all", value_delimiter = ',')]
    export: Vec<String>,

    /// Also write TypeScript declarations, to OUT with the extension .d.mts
    #[arg(long, conflicts_with_all = ["stop_after", "only_pass"])]
    dts: bool,

    /// Write a module for each library into the folder OUT, and reuse those that are up to date; at -O1, or -O0
    #[arg(long, requires = "output", conflicts_with_all = ["passes", "only_pass", "stop_after"])]
    separate: bool,

    #[command(flatten)]
    flags: Flags,
}

impl Build {
    pub(super) fn execute(mut self, schedule: Schedule) -> Result<(), Failure> {
        let source = Source::read(&self.file)?;
        self.flags = self.flags.for_source(&source);
        (self.flags.exports, self.flags.declarations) = (self.export.clone(), self.dts);
        if !self.export.is_empty() && source.dumped_ir().is_some_and(|ir| !matches!(ir, "surface" | "core")) {
            return Err(Failure::Usage("`--export` needs source, or a dump of surface or core".to_owned()));
        }
        let compiler = Compiler::new(schedule, &self.flags)?.on_terminal();
        if let Some(folder) = self.output.as_deref().filter(|_| self.separate) {
            return compiler.build_separately(&source, folder, self.source_map, &mut io::stderr());
        }
        let (mut module, map) = if self.source_map {
            compiler.build_with_map(&source, &mut io::stderr()).map(|(module, map)| (module, Some(map)))?
        } else {
            (compiler.build(&source, &mut io::stderr())?, None)
        };
        if source.is_library() && self.export.is_empty() && !self.flags.stops_early() {
            let warning = Message::warning("the output exports none of the library's definitions");
            output::report(
                &[warning.note("`--export all` gives them to JavaScript, and `--separate` to CP")],
            );
        }
        let (is_named, target) = (self.output.is_some(), self.flags.target);
        let destination = self.destination();
        let map = map.and_then(|map| map.attach(&mut module.text, destination.as_deref()));
        let declarations = module
            .declarations
            .as_deref()
            .map(|text| Ok::<_, Failure>((declarations_of(destination.as_deref())?, text)))
            .transpose()?;
        let Some(path) = destination else { return output::print(&module.text) };
        if let Some(named) = other_target(&path, target) {
            let warning = Message::warning(format!("`{}` is not what its extension says", path.display()));
            output::report(&[warning.note(format!("`--target {named}` writes such a file"))]);
        }
        let inputs = module.inputs();
        if !is_named && !inputs.contains(&path) {
            output::spare_foreign(
                &path,
                &module.text,
                "`-o` names another output, or this one to replace it",
            )?;
        }
        if let Some((path, text)) = &declarations {
            output::spare_foreign(path, text, "move it away, or name another output with `-o`")?;
        }
        // The module comes last, so that a failure leaves it as it was.
        let mut files: Vec<_> = map.iter().map(|(path, text)| (path.as_path(), text.as_str())).collect();
        files.extend(declarations.iter().map(|(path, text)| (path.as_path(), *text)));
        files.push((&path, &module.text));
        output::write_files(&files, &inputs)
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

/// The `--target` that an output's extension suggests, if it is another.
fn other_target(path: &Path, target: Target) -> Option<&'static str> {
    match (path.extension()?.to_str()?, target) {
        ("mjs" | "js", Target::C) => Some("js"),
        ("c", Target::Js) => Some("c"),
        _ => None,
    }
}

/// Where TypeScript looks for the declarations of a module.
fn declarations_of(module: Option<&Path>) -> Result<PathBuf, Failure> {
    match module.and_then(|path| Some((path, path.extension()?.to_str()?))) {
        Some((path, "mjs")) => Ok(path.with_extension("d.mts")),
        Some((path, "js")) => Ok(path.with_extension("d.ts")),
        _ => Err(Failure::Usage("`--dts` needs an output file whose name ends in .mjs or .js".to_owned())),
    }
}
