//! Help for the habits of older CP and of neighbouring languages.

use super::Parser;
use crate::Diagnostic;
use crate::syntax::TokenKind;

const DIGITS: &str = "a `Double` has digits on both sides of its point, as in `1.0` and `0.5`";

impl Parser<'_> {
    /// Adds help to an error at the next token, in the item that began at `start`.
    pub(super) fn with_habit(&self, start: usize, error: Diagnostic) -> Diagnostic {
        match self.habit(start).filter(|_| error.help.is_none() && error.span() == self.span()) {
            Some(help) => error.help(help),
            None => error,
        }
    }

    fn habit(&self, start: usize) -> Option<&'static str> {
        let previous = if self.at > start { self.text(self.at - 1) } else { "" };
        let is_number = |index| matches!(self.token(index).kind, TokenKind::Int(_));
        Some(match (previous, self.peek(), self.expectation()) {
            (_, "mu" | "μ", _) => "a recursive type is written `fix X. T`",
            ("Trait", _, "<") => "write `Trait<Fields>` or `Trait<Self => Fields>`",
            (_, "|", "=") => "an update is written `{ record with label = value }`",
            (":", ":", _) => "a type follows a single `:`",
            (_, ":", "=") => "a field is written `label = value`, or with a type `label = value : Type`",
            (_, "=", ":") => "a field of a record type is written `label: Type`",
            ("/", "=", _) => "inequality is written `!=`",
            (_, "=>" | ".", "->") => "a function is written `\\x -> body`",
            (_, "=", "then") => "equality is written `==`",
            (_, "=", ";") => {
                "a `;` ends each definition before the next one's name; equality is written `==`"
            }
            (_, "extends", "=>") => "a trait `inherits` another",
            (_, "{", "=>") => "a trait's body follows `=>`",
            (_, _, "else") => "every `if` has an `else`; `else ()` does nothing",
            (_, ";", "in") if self.text(start) == "let" => "a top-level definition has no `let`",
            (_, ",", ")") => "each parameter has parentheses of its own, as in `f (x: Int) (y: Int)`",
            (_, ";", ")") => "`a >> b` runs one expression after another",
            (".", ..) if is_number(self.at.saturating_sub(2)) => DIGITS,
            (_, ".", _) if is_number(self.at + 1) => DIGITS,
            _ => return None,
        })
    }
}
