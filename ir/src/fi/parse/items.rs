//! Definitions, parameters and blocks.

use super::Parser;
use crate::fi::{Expr, ExprKind, Item};
use crate::literal::Literal;
use crate::surface::Ident;
use crate::syntax::{Parsed, TokenKind};
use crate::{Name, Span};

/// What a file or a block is a list of.
pub(super) enum Entry<'a> {
    Item(Item<'a>),
    Expr(Expr<'a>),
}

impl<'a> Parser<'a> {
    pub(super) fn starts_item(&self, index: usize) -> bool {
        matches!(self.text(index), "let" | "type")
    }

    /// With its `;`, which can be left out before a definition, before a line at the margin, and at the end.
    pub(super) fn entry(&mut self) -> Parsed<Entry<'a>> {
        let start = self.span();
        let entry = match self.starts_item(self.at).then(|| self.item()).transpose()? {
            Some(item) if self.peek() == "in" => Entry::Expr(self.scoped(item, start)?),
            Some(item) => Entry::Item(item),
            None => Entry::Expr(self.expr()?),
        };
        let is_last = matches!(self.kind(), TokenKind::Close | TokenKind::End);
        if !(self.eat(";") || is_last || self.starts_item(self.at) || self.at_margin()) {
            self.expect(";")?;
        }
        Ok(entry)
    }

    /// What is between the braces of a block.
    pub(super) fn entries(&mut self) -> Parsed<Vec<Entry<'a>>> {
        let mut entries = Vec::new();
        while entries.is_empty() || self.peek() != "}" {
            entries.push(self.nested(Self::entry)?);
        }
        Ok(entries)
    }

    /// The result is `()` unless the last entry is an expression.
    pub(super) fn block(&self, mut entries: Vec<Entry<'a>>, start: Span) -> Expr<'a> {
        let result = match entries.pop() {
            Some(Entry::Expr(result)) => result,
            last => {
                entries.extend(last);
                self.node(ExprKind::Literal(Literal::Unit), start)
            }
        };
        let item = |entry| match entry {
            Entry::Item(item) => item,
            Entry::Expr(value) => {
                Item::Let { name: Ident { name: Name::NONE, span: value.span }, is_recursive: false, value }
            }
        };
        self.node(ExprKind::Block(entries.into_iter().map(item).collect(), result), start)
    }

    /// `in body`, after a definition.
    pub(super) fn scoped(&mut self, item: Item<'a>, start: Span) -> Parsed<Expr<'a>> {
        let body = self.expr_after("in")?;
        Ok(self.node(ExprKind::Block(vec![item], body), start))
    }

    pub(super) fn item(&mut self) -> Parsed<Item<'a>> {
        if self.eat("type") {
            let (name, params) = (self.type_name()?, self.type_names()?);
            self.expect("=")?;
            return Ok(Item::Type(name, params, self.ty()?));
        }
        self.expect("let")?;
        let (is_recursive, name) = (self.eat("rec"), self.binder()?);
        let value = self.function(name.span, |parser| {
            let ty = parser.after(":", Self::ty)?;
            let body = parser.expr_after("=")?;
            let span = body.span;
            Ok(match ty {
                Some(ty) => parser.node(ExprKind::Annotated(body, ty), span),
                None => body,
            })
        })?;
        Ok(Item::Let { name, is_recursive, value })
    }

    /// Any parameters, each `A` or `(x : T)`, around what `body` parses.
    pub(super) fn function(
        &mut self,
        start: Span,
        body: fn(&mut Self) -> Parsed<Expr<'a>>,
    ) -> Parsed<Expr<'a>> {
        let rest = |parser: &mut Self| parser.nested(|parser| parser.function(start, body));
        let kind = if self.is_upper_name(self.at) {
            ExprKind::TypeLambda(self.type_name()?, rest(self)?)
        } else if self.peek() == "(" {
            let (name, ty) = self.group(|parser| {
                let name = parser.binder()?;
                parser.expect(":")?;
                Ok((name, parser.parameter_type(Self::ty)?))
            })?;
            ExprKind::Lambda(name, ty, rest(self)?)
        } else if self.is_name(self.at) {
            let help = format!("a parameter needs its type, as in `({} : Int)`", self.peek());
            return Err(Box::new(self.expected("a parameter").help(help)));
        } else {
            return body(self);
        };
        Ok(self.node(kind, start))
    }
}
