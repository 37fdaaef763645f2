//! Where entries come from, and where one ends: a line editor on a terminal, and otherwise plain lines.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;
use std::{env, fs};

use fiplus_ir::surface::{Ending, ending};
use fiplus_ir::syntax::MAX_FILE_SIZE;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Editor};

use super::command;
use super::completion::Words;
use crate::{Failure, output};

const HISTORY_LENGTH: usize = 1000;

pub(super) enum Input {
    Terminal { editor: Box<Editor<Words, FileHistory>>, history: Option<PathBuf> },
    Pipe { next_line: Option<String> },
}

impl Input {
    /// `stages` are the words that may follow `:ir`.
    pub(super) fn open(stages: Vec<String>) -> Result<Self, Failure> {
        if !io::stdin().is_terminal() {
            return Ok(Input::Pipe { next_line: None });
        }
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_LENGTH);
        let editor = config.and_then(|config| Editor::with_config(config.build()));
        let mut editor = Box::new(editor.map_err(cannot_read)?);
        editor.set_helper(Some(Words { names: Vec::new(), stages }));
        let history = history_file();
        // The REPL is of use without its history, so no trouble with that file is reported.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        output::tell(|_| format!("fiplus {}. `:help` lists the commands.\n", env!("CARGO_PKG_VERSION")));
        Ok(Input::Terminal { editor, history })
    }

    pub(super) fn is_terminal(&self) -> bool {
        matches!(self, Input::Terminal { .. })
    }

    /// The next entry, or `None` at the end. `names` gives what Tab completes.
    pub(super) fn read(&mut self, names: impl FnOnce() -> Vec<String>) -> Result<Option<String>, Failure> {
        let (editor, history) = match self {
            Input::Pipe { next_line } => return read_piped(next_line),
            Input::Terminal { editor, history } => (editor, history),
        };
        if let Some(words) = editor.helper_mut() {
            words.names = names();
        }
        match editor.readline("cp> ") {
            Ok(text) => {
                let _ = editor.add_history_entry(text.trim_end());
                let _ = history.as_ref().map(|path| editor.append_history(path));
                Ok(Some(text))
            }
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                output::report(&cannot_read("it is not UTF-8").messages());
                Ok(Some(String::new()))
            }
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(cannot_read(error)),
        }
    }
}

impl Validator for Words {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let goes_on = match ending_of(context.input()) {
            Ending::Closed => false,
            Ending::BeforeSemicolon(_) => context.input().contains('\n'),
            Ending::InPhrase | Ending::InGroup => true,
        };
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

/// How an entry ends. Outside a group, a blank line closes it.
fn ending_of(text: &str) -> Ending {
    let ending = match command(text.trim_start()) {
        Ok(("" | ":type" | ":js" | ":ir", code)) => ending(code),
        _ => Ending::Closed,
    };
    let is_last_line_blank = text.rsplit_once('\n').is_some_and(|(_, last)| last.trim().is_empty());
    if is_last_line_blank && ending != Ending::InGroup { Ending::Closed } else { ending }
}

/// A definition without its `;` goes on while the lines are indented, as they are in a file.
fn read_piped(next_line: &mut Option<String>) -> Result<Option<String>, Failure> {
    let first = if next_line.is_some() { next_line.take() } else { read_line()? };
    let Some(mut text) = first else { return Ok(None) };
    while text.len() <= MAX_FILE_SIZE
        && let ending = ending_of(&text)
        && ending != Ending::Closed
        && let Some(line) = read_line()?
    {
        let is_outside = match ending {
            Ending::BeforeSemicolon(_) => !line.starts_with([' ', '\t', ';']),
            Ending::InPhrase => command(&line).is_ok_and(|(name, _)| !name.is_empty()),
            Ending::Closed | Ending::InGroup => false,
        };
        if is_outside {
            *next_line = Some(line);
            break;
        }
        text = text + "\n" + &line;
    }
    Ok(Some(text))
}

fn read_line() -> Result<Option<String>, Failure> {
    let mut bytes = Vec::new();
    let read = io::stdin().lock().take(MAX_FILE_SIZE as u64 + 1).read_until(b'\n', &mut bytes);
    match read.map_err(|error| cannot_read(output::reason(&error)))? {
        0 => Ok(None),
        length if length > MAX_FILE_SIZE => {
            Err(cannot_read(format!("a line is over {} MiB", MAX_FILE_SIZE >> 20)))
        }
        _ => {
            let line = String::from_utf8_lossy(&bytes);
            Ok(Some(line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).to_owned()))
        }
    }
}

fn cannot_read(why: impl std::fmt::Display) -> Failure {
    Failure::Io(format!("cannot read the input: {why}"))
}

/// In a folder that exists.
fn history_file() -> Option<PathBuf> {
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = chosen.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("fiplus");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}
