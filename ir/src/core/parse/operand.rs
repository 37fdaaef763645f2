//! The forms that are closed on both sides.

use super::Parser;
use crate::core::print::KEYWORDS;
use crate::core::{Expr, ExprKind, Sugar};
use crate::literal::Primitive;
use crate::syntax::{Parsed, TokenKind, is_among};
use crate::{Diagnostic, Span};

impl<'a> Parser<'a> {
    /// An atom with its calls, type arguments, projections and renamings.
    pub(super) fn operand(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let mut operand = self.atom(start)?;
        while matches!(self.peek(), "(" | "[" | "@" | ".") {
            self.link()?;
            let kind = match self.peek() {
                "(" => ExprKind::Apply(operand, self.group(Self::expr)?),
                "[" => ExprKind::Sugar(self.group(|parser| parser.renaming(operand))?),
                _ if self.eat("@") => ExprKind::TypeApply(operand, self.inside("(", Self::ty)?),
                _ => ExprKind::Project(operand, self.expect(".").and_then(|()| self.label())?),
            };
            operand = self.node(kind, start);
        }
        Ok(operand)
    }

    fn atom(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let kind = match self.peek() {
            _ if let Some(literal) = self.literal()? => ExprKind::Literal(literal),
            "(" => return self.parenthesised(start),
            "{" => match self.group(|parser| parser.list(Self::field))?[..] {
                [field] => field.kind,
                ref fields => ExprKind::Merge(self.cx.list(fields.iter().copied())),
            },
            "[" => ExprKind::Primitive(Primitive::Array, self.operands("[")?),
            _ if self.eat("#") => return self.named_primitive(start),
            _ if self.eat("undefined") => ExprKind::Primitive(Primitive::Undefined, &[]),
            _ if self.eat("unfold") => ExprKind::Unfold(self.inside("(", Self::expr)?),
            _ if self.eat("new") => ExprKind::Sugar(Sugar::New(self.inside("(", Self::expr)?)),
            _ if self.eat("fold") => {
                self.expect("@")?;
                let (ty, value) = (self.inside("(", Self::ty)?, self.inside("(", Self::expr)?);
                return Ok(self.typed(ExprKind::Fold(value), ty, start));
            }
            _ if self.eat("switch") => {
                let scrutinee = self.expr()?;
                ExprKind::Switch(scrutinee, self.cx.list(self.inside("{", |parser| parser.list(Self::case))?))
            }
            word if matches!(self.kind(), TokenKind::Word) && !is_among(KEYWORDS, word) => {
                ExprKind::Var(self.bound_variable()?)
            }
            _ => return Err(self.expected("an expression")),
        };
        Ok(self.node(kind, start))
    }

    /// Parentheses alone leave no node. Those of a form belong to its span.
    fn parenthesised(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let (first, form) = self.group(|parser| {
            let first = parser.expr()?;
            Ok((first, parser.continuation(first, start)?))
        })?;
        Ok(form.map_or(first, |form| self.typed(form.kind, form.ty, start)))
    }

    /// What the rest of a parenthesis makes of its first expression.
    fn continuation(&mut self, first: Expr<'a>, start: Span) -> Parsed<Option<Expr<'a>>> {
        let (kind, ty) = match self.peek() {
            "," => {
                let mut parts = vec![first];
                while self.eat(",") && self.peek() != ")" {
                    parts.push(self.expr()?);
                }
                (ExprKind::Merge(self.cx.list(parts)), None)
            }
            _ if self.eat("as") => (first.kind, Some(self.ty()?)),
            _ if self.eat(":") => (ExprKind::Upcast(first), Some(self.ty()?)),
            _ if self.eat(">>") => (ExprKind::Sugar(Sugar::Sequence(first, self.expr()?)), None),
            "keeping" => match (self.kept()?, self.after("with", Self::expr)?) {
                (kept, Some(fields)) => {
                    (ExprKind::Sugar(Sugar::Update { record: first, kept, fields }), None)
                }
                (kept, None) => (ExprKind::Sugar(Sugar::Exclude(first)), Some(kept)),
            },
            _ => return Ok(None),
        };
        Ok(Some(ty.map_or_else(|| self.node(kind, start), |ty| self.typed(kind, ty, start))))
    }

    fn field(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let lazy = self.text(self.at + 1) != "=" && self.eat("lazy");
        let label = self.label()?;
        self.expect("=")?;
        let value = self.expr()?;
        Ok(self.node(ExprKind::Record { label, value, lazy }, start))
    }

    /// What follows a `#`.
    fn named_primitive(&mut self, start: Span) -> Parsed<Expr<'a>> {
        if self.eat("mergeTraits") {
            let parts = self.operands("(")?;
            if parts.is_empty() {
                return Err(Box::new(Diagnostic::error(self.since(start), "there are no traits to merge")));
            }
            return Ok(self.node(ExprKind::Sugar(Sugar::MergeTraits(parts)), start));
        }
        let primitive = self.primitive_by_name()?;
        let operands = self.operands("(")?;
        Ok(self.primitive(primitive, operands, start))
    }

    fn operands(&mut self, bracket: &str) -> Parsed<&'a [Expr<'a>]> {
        Ok(self.cx.list(self.inside(bracket, |parser| parser.list(Self::expr))?))
    }
}
