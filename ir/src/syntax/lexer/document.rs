//! The inside of a document, where all is text until a backslash.

use super::{Lexer, TokenKind, is_letter};

impl Lexer<'_> {
    pub(super) fn document(&mut self) {
        loop {
            match self.rest().as_bytes() {
                [b']', ..] if self.closers.last() == Some(&'`') => {
                    self.invalid(1, "this `]` closes nothing", "in a document, write it as `\\(\"]\")`");
                }
                [] | [b'`' | b']', ..] => return,
                [b'\\', b'\\', ..] => (0..2).for_each(|_| self.symbol()),
                [b'\\', b'(', ..] => {
                    self.symbol();
                    self.token();
                }
                [b'\\', ..] if self.rest()[1..].starts_with(is_letter) => self.command(),
                [b'\\', ..] => {
                    let help = "write `\\name`, `\\(expression)`, or `\\\\` for a line break";
                    self.invalid(1, "this backslash starts no command", help);
                }
                _ => {
                    let length = self.length_while(|c| !matches!(c, '\\' | ']' | '`'));
                    self.push(TokenKind::Text(self.cx.name(&self.rest()[..length])), length);
                }
            }
        }
    }

    /// `\name @T (e) {fields} [document]`
    fn command(&mut self) {
        self.symbol();
        self.token();
        while self.skip_trivia() && self.rest().starts_with('@') {
            self.symbol();
            self.type_argument();
        }
        loop {
            match self.rest().as_bytes() {
                // After an argument, even a comment is text.
                [b'{', b'-', ..] => return,
                [b'(' | b'{', ..] => self.token(),
                [b'[', ..] => self.group(']', Self::document),
                _ => return,
            }
        }
    }

    /// A word or a group, and any `<…>` after it.
    fn type_argument(&mut self) {
        let mut angles = 0_usize;
        while self.skip_trivia() && !self.rest().starts_with(['`', ']']) {
            match self.rest().as_bytes() {
                [b'<', ..] => angles += 1,
                [b'>', ..] => angles = angles.saturating_sub(1),
                [b'-' | b'=', b'>', ..] => self.symbol(),
                _ => {}
            }
            self.token();
            if angles == 0 && !(self.skip_trivia() && self.rest().starts_with('<')) {
                return;
            }
        }
    }
}
