//! Text that is no token, and what its author probably meant.

use unicode_general_category::get_general_category;

use super::{Lexer, Token, TokenKind};
use crate::Diagnostic;

impl Lexer<'_> {
    /// A character that starts no token.
    pub(super) fn stray(&mut self, c: char) {
        let code = format!("U+{:04X}", u32::from(c));
        let (message, help) = match c {
            ')' | ']' | '}' => {
                (format!("this `{c}` closes nothing"), "remove it, or add the bracket that it should close")
            }
            '_' => ("a name must start with a letter".to_owned(), "an unused parameter is written `_`"),
            '\u{A0}' | '\u{202F}' => {
                (format!("this is a no-break space ({code})"), "replace it with a plain space")
            }
            '−' | '–' | '—' => (format!("`{c}` ({code}) is not the minus sign of CP"), "write `-`"),
            '→' => ("`→` is not the arrow of CP".to_owned(), "write `->`"),
            '\0' => {
                let error = Diagnostic::error(self.span(0, 1), "this file holds a zero byte");
                return self.give_up(error.help("if it is UTF-16, save it as UTF-8"));
            }
            _ if get_general_category(c).abbreviation().starts_with(['C', 'Z']) => (
                format!("unexpected invisible character {code}"),
                "remove it, or replace it with a plain space",
            ),
            _ => (
                format!("unexpected character `{c}` ({code})"),
                "it can stand only in a string, a document or a comment",
            ),
        };
        self.invalid(c.len_utf8(), message, help);
    }

    /// A string in the wrong quotes is one fault, up to the next quote on its line.
    pub(super) fn foreign_string(&mut self, quote: char) {
        let message = match quote {
            '\'' => "single quotes do not make a string".to_owned(),
            _ => format!("`{quote}` is a curly quote"),
        };
        self.invalid(quote.len_utf8(), message, "a string is written in straight double quotes: `\"text\"`");
        let end = self.rest().char_indices().find(|&(_, c)| "\n\"'“”„‘’".contains(c));
        self.at += end.filter(|&(_, c)| c != '\n').map_or(0, |(at, c)| at + c.len_utf8());
    }

    /// `//` or `/*`. It is skipped as the comment that it was meant to be, lest its words cause more errors.
    pub(super) fn foreign_comment(&mut self) {
        let rest = self.rest();
        let block = rest.strip_prefix("/*").map(|inside| inside.find("*/").map_or(rest.len(), |end| end + 4));
        let length = block.unwrap_or_else(|| self.length_while(|c| c != '\n'));
        let message = format!("`{}` does not start a comment", &rest[..2]);
        self.invalid(2, message, "write `-- comment` or `{- comment -}`");
        self.at += length - 2;
    }

    pub(super) fn give_up(&mut self, fault: Diagnostic) {
        self.fatal = Some(fault);
        self.at = self.text.len();
    }

    pub(super) fn invalid(&mut self, length: usize, message: impl Into<String>, help: &str) {
        // A run of faults is one token, so that a binary file costs little memory.
        if let Some(Token { kind: TokenKind::Invalid(_), .. }) = self.tokens.last() {
            self.at += length;
            return;
        }
        let diagnostic = Diagnostic::error(self.span(0, length), message).help(help);
        self.push(TokenKind::Invalid(Box::new(diagnostic)), length);
    }
}
