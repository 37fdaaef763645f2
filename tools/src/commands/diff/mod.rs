//! `fiplus diff`.

mod render;

use std::io;
use std::path::{Path, PathBuf};

use fiplus_passes::Step;

use crate::driver::{Cost, Stage};
use crate::{Compiler, Failure, Flags, Schedule, Source, output};

/// Compare the output at two settings, or the IR before and after one pass
#[derive(clap::Args)]
#[command(mut_arg("level", |level| level.default_value("1")))]
pub(super) struct Diff {
    /// The program, or - for standard input
    file: PathBuf,

    /// Flags for the old side only, such as '-O1 --disable-pass saturate'
    #[arg(long, value_name = "FLAGS", default_value = "-O0", allow_hyphen_values = true)]
    from: String,

    /// Flags for the new side only
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true)]
    to: Option<String>,

    /// Compare the IR before and after this pass; of several runs, the first
    #[arg(long, value_name = "PASS", conflicts_with_all = ["from", "to", "stop_after"])]
    pass: Option<String>,

    #[command(flatten)]
    flags: Flags,
}

/// One of the two things compared.
struct Side {
    /// Of the file that would hold the text.
    extension: &'static str,
    setting: String,
    text: String,
    cost: Option<Cost>,
}

impl Diff {
    pub(super) fn execute(mut self, schedule: Schedule) -> Result<(), Failure> {
        let source = Source::read(&self.file)?;
        self.flags = self.flags.for_source(&source);
        let [old, new] = match &self.pass {
            Some(pass) => self.around(pass, schedule, &source)?,
            None => [
                self.built_with("--from", &self.from, schedule, &source)?,
                self.built_with("--to", self.to.as_deref().unwrap_or_default(), schedule, &source)?,
            ],
        };
        let colour = output::use_colour(&io::stdout());
        let titles = [&old, &new].map(|side| side.title(&source));
        output::print(&render::unified(titles, &old.text, &new.text, colour))?;
        output::tell(|_| summary(&old, &new));
        Ok(())
    }

    fn built_with(
        &self,
        flag: &str,
        line: &str,
        schedule: Schedule,
        source: &Source,
    ) -> Result<Side, Failure> {
        let words =
            shlex::split(line).ok_or_else(|| Failure::Usage(format!("`{flag}` has an open quote")))?;
        let flags = self.flags.with(&words).map_err(|failure| match failure {
            Failure::Usage(why) => Failure::Usage(format!("in `{flag}`: {why}")),
            other => other,
        })?;
        let trace =
            Compiler::new(schedule, &flags)?.on_terminal().trace(source, &mut io::stderr(), |_| false)?;
        let last = trace.stages.last();
        let stopped_in = last.filter(|_| flags.stops_early()).map(|stage| stage.step.output().name());
        Ok(Side {
            extension: stopped_in.unwrap_or(flags.target.extension()),
            setting: flags.words().join(" "),
            text: trace.module.text,
            cost: last.and_then(|stage| stage.cost),
        })
    }

    fn around(&self, pass: &str, schedule: Schedule, source: &Source) -> Result<[Side; 2], Failure> {
        let flags = Flags { stop_after: Some(pass.to_owned()), ..self.flags.clone() };
        let compiler = Compiler::new(schedule, &flags)?.on_terminal();
        let previous = compiler.steps().iter().nth_back(1).map(|step| step.number);
        let mut trace =
            compiler.trace(source, &mut io::stderr(), |step: &Step| Some(step.number) == previous)?;
        let Some(Stage { step, cost, .. }) = trace.stages.pop() else {
            return Err(Failure::Usage(format!("the pass `{pass}` does not run on this input")));
        };
        let (before, cost_before) = match trace.stages.pop() {
            Some(stage) => (stage.text, stage.cost),
            None => (trace.files.first().map(|file| file.text.clone()).unwrap_or_default(), None),
        };
        let side = |when, extension, text, cost| Side {
            extension,
            setting: format!("{when} {}", step.label),
            text,
            cost,
        };
        Ok([
            side("before", step.input().name(), before, cost_before),
            side("after", step.output().name(), trace.module.text, cost),
        ])
    }
}

impl Side {
    /// `patch` takes the name of the file from it, and ignores what follows the tab.
    fn title(&self, source: &Source) -> String {
        let path = Path::new(&source.path).with_extension(self.extension).display().to_string();
        let path = if path.contains(char::is_control) { format!("{path:?}") } else { path };
        format!("{path}\t({})", self.setting.replace(char::is_control, " "))
    }
}

fn summary(old: &Side, new: &Side) -> String {
    let change =
        |what, old: usize, new: usize| format!("{what} {old} -> {new} ({:+})", new as i64 - old as i64);
    let mut changes = Vec::new();
    if let (Some(old), Some(new)) = (old.cost, new.cost) {
        changes.push(change("copies", old.copies, new.copies));
        changes.push(change("allocations", old.allocations, new.allocations));
    }
    changes.push(change("lines", old.text.lines().count(), new.text.lines().count()));
    changes.join(", ") + "\n"
}
