//! A compiled program, and the way back from its run-time errors to the source.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use fiplus_ir::source::{File, Position, Sources, Span};
use fiplus_passes::{Eval, Program, Target};
use fiplus_runtime::engine::{self, EngineError, Outcome, Runner};

use super::source::path_of;
use crate::{Failure, Flags, Message};

/// What a compilation gives.
#[derive(Clone, Debug)]
pub struct Module {
    /// The ES module, the C file or, under `--stop-after`, the printed IR.
    pub text: String,
    /// For TypeScript, under `--dts`.
    pub(crate) declarations: Option<String>,
    pub(crate) target: Target,
    files: Vec<Arc<File>>,
    /// The expressions that can fail.
    sites: Vec<(Arc<File>, Range<usize>)>,
    /// Whether it is call-by-value, in a language that also has call-by-need.
    could_be_lazy: bool,
    pub(super) has_user_templates: bool,
}

impl Module {
    pub(super) fn new(sources: &Sources, program: Program, text: String, flags: &Flags) -> Self {
        let sites = match program {
            Program::Js(program) => program.sites.iter().map(|site| site.span).collect(),
            Program::Cps(program) => fiplus_runtime::c_sites(&program),
            _ => Vec::new(),
        };
        Self::with_sites(sources, sites, text, flags)
    }

    pub(super) fn with_sites(
        sources: &Sources,
        sites: impl IntoIterator<Item = Span>,
        text: String,
        flags: &Flags,
    ) -> Self {
        let place = |span: Span| Some((sources.get(span.file)?, span.start as usize..span.end as usize));
        Module {
            text,
            declarations: None,
            target: flags.target,
            files: sources.files(),
            sites: sites.into_iter().filter_map(place).collect(),
            could_be_lazy: flags.eval == Eval::Value && flags.language.unwrap_or_default().has_call_by_need(),
            has_user_templates: false,
        }
    }

    /// Every file that it was compiled from.
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        self.files.iter().map(|file| path_of(&file.path)).collect()
    }

    /// Runs it on an engine or, if it is C, through the C compiler.
    pub(crate) fn outcome(&self, runner: &Runner, printed: &mut String) -> Result<Outcome, EngineError> {
        if self.target == Target::C {
            runner.run_c(&self.text, printed)
        } else {
            runner.run_printing(&self.text, printed)
        }
    }

    /// Runs it, and gives the printed result.
    pub fn run(&self, runner: &Runner) -> Result<String, Failure> {
        self.run_printing(runner, &mut String::new())
    }

    /// If it fails, `printed` gets the lines that it wrote first.
    pub(crate) fn run_printing(&self, runner: &Runner, printed: &mut String) -> Result<String, Failure> {
        let outcome = self.outcome(runner, printed).map_err(|error| match error {
            EngineError::BadModule(_) if self.has_user_templates => {
                let note = "it was made with `--templates`, and must be a module that exports `show()`";
                Failure::Failed(Box::new(Message::error(error.to_string()).note(note)))
            }
            EngineError::BadC(_) if self.has_user_templates => Failure::Failed(Box::new(
                Message::error(error.to_string()).note("it was made with `--templates`"),
            )),
            _ => error.into(),
        });
        outcome?.map_err(|failure| Failure::Failed(Box::new(self.explain(&failure))))
    }

    pub(crate) fn explain(&self, failure: &engine::Failure) -> Message {
        let message = match failure.position().and_then(|position| self.site_at(position)) {
            Some((file, bytes)) => {
                Message::error(failure.message()).at(file, bytes, "the program failed here".to_owned())
            }
            None => Message::error(failure.to_string()),
        };
        if self.could_be_lazy && laziness_may_avoid(failure) {
            return message.note("if the program relies on lazy evaluation, try `--eval need`");
        }
        message
    }

    /// An error tells only where its expression starts. Of those that start there, the shortest is part of all.
    fn site_at(&self, position: &Position) -> Option<(Arc<File>, Range<usize>)> {
        let in_file = || self.sites.iter().filter(|(file, _)| file.path == position.path);
        let start = offset(&in_file().next()?.0.text, position)?;
        in_file().filter(|(_, bytes)| bytes.start == start).min_by_key(|(_, bytes)| bytes.end).cloned()
    }
}

/// Whatever failed may be a value that nothing needs, unless it is a field that already waited until it was needed.
fn laziness_may_avoid(failure: &engine::Failure) -> bool {
    failure.message() != fiplus_eval::Error::Circular.to_string()
}

fn offset(text: &str, position: &Position) -> Option<usize> {
    let start: usize = text.split_inclusive('\n').take(position.line.checked_sub(1)?).map(str::len).sum();
    Some(start + text[start..].char_indices().nth(position.column.checked_sub(1)?)?.0)
}
