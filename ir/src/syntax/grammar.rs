//! Names, which every source language reads alike once its reserved words are known.

use super::{Cursor, Parsed, TokenKind, is_upper};
use crate::surface::Ident;

/// The state of a source language's parser.
pub(crate) trait Grammar {
    /// Whether the error for a reserved word offers the word with a prime.
    const OFFERS_PRIME: bool = true;

    fn is_reserved(word: &str) -> bool;
}

impl<'a, G: Grammar> Cursor<'a, G> {
    pub fn is_name(&self, index: usize) -> bool {
        matches!(self.token(index).kind, TokenKind::Word) && !G::is_reserved(self.text(index))
    }

    pub fn is_upper_name(&self, index: usize) -> bool {
        self.is_name(index) && is_upper(self.text(index))
    }

    /// A name of either case. `what` is what the error calls it.
    pub fn name(&mut self, what: &str) -> Parsed<Ident<'a>> {
        if self.is_name(self.at) {
            return Ok(Ident { name: self.cx.name(self.peek()), span: self.bump() });
        }
        let mut error = self.expected(what);
        if G::is_reserved(self.peek()) {
            *error = error.label("a reserved word");
            if G::OFFERS_PRIME {
                *error = error.help(format!("`{}'` is free to use", self.peek()));
            }
        }
        Err(error)
    }
}
