//! What happens after an error: finding a likelier cause, and the place at which to go on.

use super::Parser;
use crate::Diagnostic;
use crate::syntax::TokenKind;

impl Parser<'_> {
    /// Moves to the item after the one that began at `start` and failed, and gives the error to report.
    pub(super) fn recover(&mut self, start: usize, error: Diagnostic) -> Diagnostic {
        if let Some(next) = self.swallowed_item(start) {
            self.at = next;
            return self.missing_semicolon(next, "definition");
        }
        let error = self.with_habit(start, error);
        // Inside a bracket that is never closed, a `;` may be the bracket's own; only layout can tell.
        let mut in_bracket = false;
        let end = self.siblings(start).find(|&index| {
            in_bracket |= self.is_unclosed(index);
            index >= self.at
                && self.text(index) == ";"
                && (self.is_aligned(index + 1, start) || !in_bracket && !self.goes_on(index + 1))
        });
        self.at = end.map_or(usize::MAX / 2, |end| end + 1);
        error
    }

    /// Where the next item or the result begins, if the layout shows that only a `;` is missing before it.
    fn swallowed_item(&self, start: usize) -> Option<usize> {
        let mut lines = (self.siblings(start))
            .take_while(|&index| index <= self.at && !self.is_unclosed(index) && self.text(index) != ";")
            .filter(|&index| index > start && self.is_aligned(index, start) && self.ends_phrase(index - 1));
        if self.at_end() && self.expectation() == ";" {
            return lines.find(|&index| {
                !matches!(self.token(index).kind, TokenKind::Symbol) && !self.continues_form(index)
            });
        }
        let starts_result =
            |index| index == self.at && matches!(self.kind(), TokenKind::Word) && !self.continues_form(index);
        lines.last().filter(|&index| {
            self.starts_item(index)
                || self.opens_library(index)
                || starts_result(index) && self.starts_item(start)
        })
    }

    /// Whether a token starts an indented line of the same item, as after a `let` with `;` for `in`.
    fn goes_on(&self, index: usize) -> bool {
        self.indentation(index).is_some() && !self.starts_item(index) && !self.opens_library(index)
    }

    /// Whether a token starts a line that is indented no further than `start`.
    fn is_aligned(&self, index: usize, start: usize) -> bool {
        self.indentation(index).is_some_and(|depth| depth <= self.indentation(start).unwrap_or(0))
    }

    fn is_unclosed(&self, index: usize) -> bool {
        matches!(self.token(index).kind, TokenKind::Open(None))
    }

    /// Whether a token is a keyword that only the middle of a form has.
    fn continues_form(&self, index: usize) -> bool {
        matches!(
            self.text(index),
            "then" | "else" | "in" | "as" | "case" | "with" | "implements" | "inherits" | "extends"
        )
    }

    /// The error for an element of a list, begun at `start`, that neither `;` nor the bracket follows.
    pub(super) fn missing_separator(&self, start: usize) -> Box<Diagnostic> {
        let so_far = || self.siblings(start).take_while(|&index| index <= self.at);
        // In `{ a = 1, b = 2 }`, `1, b` has been read as a merge.
        let comma = so_far().filter(|&index| self.text(index) == ",").last();
        if let Some(comma) = comma.filter(|&comma| comma == self.at || self.starts_definition(comma + 1)) {
            let error = Diagnostic::error(self.token(comma).span, "fields are separated by `;`, not `,`");
            return Box::new(error.label("write `;` here").note("`,` is the merge operator"));
        }
        let last_line = so_far().skip(1).filter(|&index| self.indentation(index).is_some()).last();
        let starts_field = |&next: &usize| match self.peek() {
            "=" | ":" | "?" => true,
            word => next == self.at && (self.is_name(next) || matches!(word, "override" | "_")),
        };
        match last_line.filter(starts_field).filter(|&next| self.ends_phrase(next - 1)) {
            Some(next) => Box::new(self.missing_semicolon(next, "field")),
            None => self.expected("`;` or a closing bracket"),
        }
    }

    /// Whether an expression or a type can end with this token.
    fn ends_phrase(&self, index: usize) -> bool {
        match self.token(index).kind {
            TokenKind::Word => {
                let word = self.text(index);
                self.is_name(index)
                    || crate::syntax::is_upper(word)
                    || matches!(word, "true" | "false" | "undefined")
            }
            TokenKind::Int(_) | TokenKind::Double(_) | TokenKind::String(_) | TokenKind::Close => true,
            _ => self.text(index) == ">" && !matches!(self.text(index.saturating_sub(1)), "->" | "=>"),
        }
    }
}
