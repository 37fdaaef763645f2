//! Help for what is written as in the other languages.

use super::Parser;
use crate::Diagnostic;
use crate::syntax::TokenKind;

impl Parser<'_> {
    /// The error at which reading stopped, with help if it has none.
    pub(super) fn with_advice(&self, error: Diagnostic) -> Diagnostic {
        match self.habit().filter(|_| error.help.is_none() && error.span() == self.span()) {
            Some(help) => error.help(help),
            None => error,
        }
    }

    fn habit(&self) -> Option<&'static str> {
        use TokenKind::*;
        let previous = self.token(self.at.saturating_sub(1));
        let follows_a_name = matches!(previous.kind, Word) && self.indentation(self.at).is_none();
        Some(match (previous.text, self.peek(), self.expectation()) {
            (_, "\\" | "/\\", _) | ("fun", _, _) | (_, "->" | ".", "=>") => {
                "a function is written `fun [a](x : a) => body`"
            }
            (_, "in", _) => "a definition ends in `;`, and `(let x = e; body)` makes one local",
            (_, ",", ")") => "a product is written `{a, b}`",
            (_, ";", "]" | "}") => "parts and elements are separated by `,`",
            (_, _, "else") => "every `if` has an `else`",
            (_, _, ";" | ")")
                if follows_a_name && matches!(self.kind(), Word | Int(_) | Double(_) | String(_)) =>
            {
                "a call is written `f(x)`"
            }
            _ => return None,
        })
    }
}
