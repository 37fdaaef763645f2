//! Documents. The lexer has already told their text from their commands.

use super::Parser;
use crate::surface::{Argument, ExprKind, Piece, PieceKind};
use crate::syntax::{Parsed, TokenKind};

impl<'a> Parser<'a> {
    /// The inside of the backticks or square brackets.
    pub(super) fn document(&mut self) -> Parsed<ExprKind<'a>> {
        let mut pieces = Vec::new();
        loop {
            let start = self.span();
            let kind = if let TokenKind::Text(text) = *self.kind() {
                self.bump();
                PieceKind::Text(text)
            } else if self.eat("\\\\") {
                PieceKind::LineBreak
            } else if self.eat("\\") {
                self.nested(Self::command)?
            } else {
                return Ok(ExprKind::Document(self.cx.list(pieces)));
            };
            self.link()?;
            pieces.push(Piece { kind, span: self.since(start) });
        }
    }

    /// What follows a backslash.
    fn command(&mut self) -> Parsed<PieceKind<'a>> {
        if self.peek() == "(" {
            return Ok(PieceKind::Interpolation(self.atom()?));
        }
        let name = self.name("the name of a command")?;
        let mut arguments = Vec::new();
        loop {
            let start = self.span();
            arguments.push(match self.peek() {
                "@" => {
                    self.bump();
                    Argument::Type(self.sorted_type()?)
                }
                "(" | "{" => Argument::Term(self.atom()?),
                "[" => {
                    let document = self.group(Self::document)?;
                    Argument::Term(self.node(document, start))
                }
                _ => return Ok(PieceKind::Command(name, self.cx.list(arguments))),
            });
            self.link()?;
        }
    }
}
