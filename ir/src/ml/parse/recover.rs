//! What happens after an error: finding a likelier cause, and the place at which to go on.

use super::Parser;
use crate::Diagnostic;
use crate::syntax::TokenKind;

impl Parser<'_> {
    /// Moves to the definition after the one that began at `start` and failed, and gives the error to report.
    pub(super) fn recover(&mut self, start: usize, error: Diagnostic) -> Diagnostic {
        if let Some(next) = self.swallowed_line(start) {
            self.at = next;
            return self.missing_semicolon(next, "definition");
        }
        let error = match self.habit(start).filter(|_| error.help.is_none() && error.span() == self.span()) {
            Some(help) => error.help(help),
            None => error,
        };
        // Only layout tells a definition's `;` from one that was written for `in`, or in an unclosed bracket.
        let end = (self.siblings(start)).find(|&index| {
            index >= self.at && self.text(index) == ";" && self.indentation(index + 1) == Some(0)
        });
        self.at = end.map_or(usize::MAX / 2, |end| end + 1);
        error
    }

    /// The last line without indentation that has been read as arguments, if a `;` is missing.
    fn swallowed_line(&self, start: usize) -> Option<usize> {
        if self.expectation() != ";" || !(self.at_end() || self.peek() == "=") {
            return None;
        }
        (self.siblings(start).skip(1).take_while(|&index| index < self.at))
            .filter(|&index| self.indentation(index) == Some(0) && self.starts_pattern(index))
            .filter(|&index| !matches!(self.token(index - 1).kind, TokenKind::Symbol))
            .last()
    }

    /// Help for the habits of CP and of other MLs.
    fn habit(&self, start: usize) -> Option<&'static str> {
        let previous = if self.at > start { self.text(self.at - 1) } else { "" };
        let read = |word| (start..self.at).any(|index| self.text(index) == word);
        Some(match (previous, self.peek(), self.expectation()) {
            (_, ":" | "," | ";" | "}", "with") => "a field is written `label = value`",
            (_, ":", _) => "types are inferred, and there are no annotations",
            (_, ",," | "+," | ",+", _) => {
                "there are no merges; `{record with label = value}` changes a field"
            }
            (_, ":=" | "!", _) => "there are no references",
            (_, ",", _) => "a tuple needs parentheses; fields and elements are separated by `;`",
            ("/", "=", _) | ("<", ">", _) => "inequality is written `!=`",
            (_, "=>" | ".", "->") => "write `->`",
            (_, "=", "then") => "equality is written `==`",
            (_, _, "else") => "every `if` has an `else`",
            (_, ";" | "let" | "", "in") if self.text(start) == "let" => "a top-level definition has no `let`",
            ("(", "*", _) => "a comment is written `-- comment` or `{- comment -}`",
            (_, "=", "in") if read("and") => "a `letrec` defines one function; define the other inside it",
            (_, "|", _) if self.text(start) == "type" => "types are inferred, and tags need no declaration",
            (_, "->" | "=>", _) if read("fun") || read("fn") => "a function is written `\\x -> body`",
            (_, "with", _) if read("match") || read("case") => "write `case value of Tag x -> body | …`",
            _ => return None,
        })
    }
}
