//! A compiled program, and the way back from its run-time errors to the source.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use fiplus_ir::source::File;
use fiplus_runtime::engine::{self, Runner};

use super::source::path_of;
use crate::{Failure, Message};

/// What a compilation gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Module {
    /// The ES module or, under `--stop-after`, the printed IR.
    pub text: String,
    pub(super) files: Vec<Arc<File>>,
}

impl Module {
    /// Every file that it was compiled from.
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        self.files.iter().map(|file| path_of(&file.path)).collect()
    }

    /// Runs it, and gives the printed result.
    pub fn run(&self, runner: &Runner) -> Result<String, Failure> {
        runner.run(&self.text)?.map_err(|failure| Failure::Failed(Box::new(self.explain(&failure))))
    }

    pub(crate) fn explain(&self, failure: &engine::Failure) -> Message {
        let located = failure.position().and_then(|position| {
            let file = self.files.iter().find(|file| file.path == position.path)?;
            let bytes = word_at(&file.text, offset(&file.text, position.line, position.column)?);
            Some(Message::error(failure.message()).at(
                file.clone(),
                bytes,
                "the program failed here".to_owned(),
            ))
        });
        located.unwrap_or_else(|| Message::error(failure.to_string()))
    }
}

fn offset(text: &str, line: usize, column: usize) -> Option<usize> {
    let start: usize = text.split_inclusive('\n').take(line.checked_sub(1)?).map(str::len).sum();
    Some(start + text[start..].char_indices().nth(column.checked_sub(1)?)?.0)
}

/// The name, number or operator that starts here: an error carries only the start of its expression.
fn word_at(text: &str, start: usize) -> Range<usize> {
    let rest = &text[start..];
    let name = rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '\'');
    let operator = rest.trim_start_matches(['!', '/', '%', '^', ',', '+']);
    start..text.len() - name.len().min(operator.len())
}
