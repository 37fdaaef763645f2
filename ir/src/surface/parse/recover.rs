//! What happens after an error: finding a likelier cause, and the place at which to go on.

use super::Parser;
use crate::syntax::TokenKind;
use crate::{Diagnostic, Span};

impl Parser<'_> {
    /// Moves to the item after the one that began at `start` and failed, and gives the error to report.
    pub(super) fn recover(&mut self, start: usize, error: Diagnostic) -> Diagnostic {
        let failed_at = self.at;
        let is_unclosed = |index: usize| matches!(self.token(index).kind, TokenKind::Open(None));
        let swallowed = (self.siblings(start).skip(1))
            .take_while(|&index| index <= failed_at && !is_unclosed(index - 1) && self.text(index) != ";")
            .filter(|&index| self.starts_line(index))
            .last()
            .filter(|&index| {
                self.ends_phrase(index - 1) && (self.starts_item(index) || self.opens_library(index))
            });
        if let Some(next) = swallowed.filter(|&next| !(start..next).any(is_unclosed)) {
            self.at = next;
            return self.missing_semicolon(next, "definition");
        }
        // Inside a bracket that is never closed, a `;` may be the bracket's own; only layout can tell.
        let mut in_bracket = false;
        let end = self.siblings(start).find(|&index| {
            in_bracket |= is_unclosed(index);
            index >= failed_at && self.text(index) == ";" && (!in_bracket || self.starts_line(index + 1))
        });
        self.at = end.map_or(usize::MAX / 2, |end| end + 1);
        error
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
        let line = |index: usize| self.cx.sources.position(self.token(index).span).map(|place| place.line);
        let words = so_far().skip(1).filter(|&index| self.is_name(index) && self.ends_phrase(index - 1));
        let recent: Vec<usize> = words.collect();
        let next = recent.into_iter().rev().take(8).find(|&index| line(index - 1) < line(index));
        match next.filter(|&next| self.starts_definition(next) || self.text(next + 1) == ":") {
            Some(next) => Box::new(self.missing_semicolon(next, "field")),
            None => self.expected("`;` or a closing bracket"),
        }
    }

    fn missing_semicolon(&self, next: usize, what: &str) -> Diagnostic {
        let last = self.token(next - 1).span;
        Diagnostic::error(Span { start: last.end, ..last }, format!("missing `;` after this {what}"))
            .label("write `;` here")
            .also(self.token(next).span, "the next one starts here")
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
