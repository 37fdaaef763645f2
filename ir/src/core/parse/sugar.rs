//! The sugar of `core`. Each rule that takes a span starts after its keyword.

use super::{Binder, Parser};
use crate::Span;
use crate::core::{Expr, ExprKind, Parameter, Parent, Sugar};
use crate::syntax::Parsed;
use crate::types::Type;

impl<'a> Parser<'a> {
    pub(super) fn trait_literal(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let this = self.inside("[", Self::binder)?;
        let sugar = self.under(&[this], |parser| {
            let (inherited, parent) = parser.after("inherits", Self::parent)?.unzip();
            parser.expect("=>")?;
            Ok(Sugar::Trait { this: this.1, parent, body: parser.under(inherited.as_slice(), Self::expr)? })
        })?;
        Ok(self.node(ExprKind::Sugar(sugar), start))
    }

    fn parent(&mut self) -> Parsed<(Binder<'a>, &'a Parent<'a>)> {
        let (binder, value, kept) = (self.inside("[", Self::binder)?, self.expr()?, self.kept()?);
        Ok((binder, self.cx.alloc(Parent { value, var: binder.1, kept })))
    }

    /// `keeping (T)`
    pub(super) fn kept(&mut self) -> Parsed<Type<'a>> {
        self.expect("keeping")?;
        self.inside("(", Self::ty)
    }

    /// `from <- to`
    pub(super) fn renaming(&mut self, value: Expr<'a>) -> Parsed<Sugar<'a>> {
        let from = self.label()?;
        if !(self.eat("<") && self.eat("-")) {
            return Err(self.expected("`<-`"));
        }
        Ok(Sugar::Rename { value, from, to: self.label()? })
    }

    pub(super) fn parameters(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let field = |parser: &mut Self| {
            let binder = parser.binder()?;
            Ok((binder, Parameter { var: binder.1, default: parser.after("=", Self::expr)? }))
        };
        let (binders, fields): (Vec<_>, Vec<_>) =
            self.inside("{", |parser| parser.list(field))?.into_iter().unzip();
        self.expect("=")?;
        let record = self.bound_variable()?;
        self.expect("in")?;
        let body = self.under(&binders, Self::expr)?;
        Ok(self
            .node(ExprKind::Sugar(Sugar::Parameters { record, fields: self.cx.list(fields), body }), start))
    }

    pub(super) fn opening(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let record = self.expr()?;
        self.expect("as")?;
        let binders = self.inside("{", |parser| parser.list(Self::binder))?;
        self.expect("in")?;
        let body = self.under(&binders, Self::expr)?;
        let fields = self.cx.list(binders.iter().map(|&(_, var)| var));
        Ok(self.node(ExprKind::Sugar(Sugar::Open { record, fields, body }), start))
    }

    pub(super) fn alias(&mut self, start: Span) -> Parsed<Expr<'a>> {
        self.binding(start, |var, path, body| ExprKind::Sugar(Sugar::Alias(var, path, body)))
    }
}
