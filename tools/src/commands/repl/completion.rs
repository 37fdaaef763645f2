//! What Tab offers: commands, files, IRs and passes, and the names in scope with their fields.

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::{Context, Helper};

use super::{COMMANDS, command};

pub(super) struct Words {
    /// Terms, types, and `term.label`.
    pub names: Vec<String>,
    pub stages: Vec<String>,
}

impl Completer for Words {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        let in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '.');
        let names = self.names.iter().map(String::as_str);
        let (word, known): (_, Vec<_>) = match command(before) {
            _ if before.starts_with(':') && !before.contains(char::is_whitespace) => {
                (before, COMMANDS.map(|(name, ..)| name).into())
            }
            Ok((":load", _)) => return FilenameCompleter::new().complete_path(line, cursor),
            Ok((":ir", word)) if !word.contains(char::is_whitespace) => {
                (word, names.chain(self.stages.iter().map(String::as_str)).collect())
            }
            _ => (before[before.trim_end_matches(in_name).len()..].trim_start_matches('.'), names.collect()),
        };
        // Fields wait for their dot.
        let fits = |name: &&str| name.strip_prefix(word).is_some_and(|rest| !rest.contains('.'));
        let fitting: std::collections::BTreeSet<_> = known.into_iter().filter(fits).collect();
        let pair = |name: &str| Pair { display: name.to_owned(), replacement: name.to_owned() };
        Ok((cursor - word.len(), fitting.into_iter().map(pair).collect()))
    }
}

impl Hinter for Words {
    type Hint = String;
}

impl Highlighter for Words {}

impl Helper for Words {}
