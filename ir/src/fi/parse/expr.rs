//! Expressions. The operators bind as CP's do, and `with` as `,,` does.

use super::{Field, Parser};
use crate::fi::{Expr, ExprKind};
use crate::literal::Literal;
use crate::surface::operators::{Infix, LOOSEST, MERGE, PREFIX};
use crate::surface::{Binary, Unary};
use crate::syntax::{Parsed, TokenKind};
use crate::{Diagnostic, Span};

impl<'a> Parser<'a> {
    pub(super) fn expr(&mut self) -> Parsed<Expr<'a>> {
        self.operators(LOOSEST)
    }

    pub(super) fn expr_after(&mut self, text: &'static str) -> Parsed<Expr<'a>> {
        self.expect(text)?;
        self.expr()
    }

    /// Operands joined by the operators of at least this level.
    fn operators(&mut self, loosest: u8) -> Parsed<Expr<'a>> {
        self.nested(|parser| {
            let (start, mut left) = (parser.span(), parser.operand()?);
            loop {
                left = match parser.infix() {
                    Some(infix) if infix.level >= loosest => parser.binary(left, infix, start)?,
                    None if MERGE >= loosest && parser.eat("with") => parser.updates(left, start)?,
                    _ => return Ok(left),
                };
                parser.link()?;
            }
        })
    }

    /// The next operator, if it is one of those that this language shares with CP.
    fn infix(&self) -> Option<&'static Infix> {
        let infix = Infix::spelt(self.peek())?;
        let is_shared = matches!(infix.operator, Some(Binary::Base(_) | Binary::And | Binary::Or));
        (is_shared || infix.symbol == ",,").then_some(infix)
    }

    fn binary(&mut self, left: Expr<'a>, infix: &Infix, start: Span) -> Parsed<Expr<'a>> {
        self.bump();
        let right = self.operators(infix.right_level())?;
        infix.may_precede(self.infix(), self.span())?;
        let kind = match infix.operator {
            Some(Binary::Base(operator)) => ExprKind::Binary(operator, left, right),
            Some(Binary::And) => ExprKind::And(left, right),
            Some(Binary::Or) => ExprKind::Or(left, right),
            _ => ExprKind::Merge(left, right),
        };
        Ok(self.node(kind, start))
    }

    fn updates(&mut self, record: Expr<'a>, start: Span) -> Parsed<Expr<'a>> {
        if self.peek() != "{" {
            return Err(self.expected("`{`"));
        }
        let (first, others) = self.group(|parser| parser.fields("=", Self::expr))?;
        let update = |record, (label, value)| self.node(ExprKind::Update(record, label, value), start);
        Ok([first].into_iter().chain(others).fold(record, update))
    }

    fn operand(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let prefix = PREFIX.iter().find(|(symbol, _)| *symbol == self.peek());
        let kind = if let Some(least) = self.least_int() {
            ExprKind::Literal(least)
        } else if let Some(&(_, Unary::Base(operator))) = prefix {
            self.bump();
            ExprKind::Unary(operator, self.nested(Self::operand)?)
        } else if self.eat("if") {
            ExprKind::If(self.expr()?, self.expr_after("then")?, self.expr_after("else")?)
        } else if self.eat("\\") || self.eat("/\\") {
            if self.peek() == "." {
                return Err(self.expected("a parameter"));
            }
            return self.function(start, |parser| parser.expr_after("."));
        } else if self.starts_item(self.at) {
            let item = self.item()?;
            return self.scoped(item, start);
        } else {
            return self.application();
        };
        Ok(self.node(kind, start))
    }

    fn application(&mut self) -> Parsed<Expr<'a>> {
        let (start, mut applied) = (self.span(), self.path()?);
        while self.starts_argument()? {
            self.link()?;
            let kind = if self.starts_type() {
                ExprKind::TypeApply(applied, self.type_atom()?)
            } else {
                ExprKind::Apply(applied, self.path()?)
            };
            applied = self.node(kind, start);
        }
        Ok(applied)
    }

    fn starts_argument(&self) -> Parsed<bool> {
        use TokenKind::*;
        match self.peek() {
            _ if self.at_margin() => Ok(false),
            "true" | "false" | "(" | "{" => Ok(true),
            "\\" | "/\\" | "if" => {
                let help = "as an argument, this form needs parentheses around it";
                Err(Box::new(self.expected("an argument or an operator").help(help)))
            }
            _ => Ok(self.is_name(self.at) || matches!(self.kind(), Int(_) | Double(_) | String(_))),
        }
    }

    /// An atom with its selections. A parenthesis that touches a label is a call: `a.concat(b).concat(c)`.
    fn path(&mut self) -> Parsed<Expr<'a>> {
        let (start, mut expr) = (self.span(), self.atom()?);
        while let Some(label) = self.after(".", |parser| parser.name("a label"))? {
            self.link()?;
            expr = self.node(ExprKind::Select(expr, label), start);
            if self.peek() == "(" && self.span().start == label.span.end && !self.starts_type() {
                let argument = self.atom()?;
                expr = self.node(ExprKind::Apply(expr, argument), start);
            }
        }
        Ok(expr)
    }

    fn atom(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let kind = match (self.peek(), self.text(self.at + 1)) {
            ("(", ")") => self.group(|_| Ok(ExprKind::Literal(Literal::Unit)))?,
            ("(", _) => match self.group(|parser| Ok((parser.expr()?, parser.after(":", Self::ty)?)))? {
                (expr, None) => return Ok(expr),
                (expr, Some(ty)) => ExprKind::Annotated(expr, ty),
            },
            ("{", _) if self.text(self.at + 2) == "=" => *self.record()?.kind,
            ("{", _) => {
                let entries = self.group(Self::entries)?;
                return Ok(self.block(entries, start));
            }
            _ if self.is_upper_name(self.at) => {
                let error = Diagnostic::error(start, "expected an expression, found a type");
                return Err(Box::new(error.help("only the names of types start in upper case")));
            }
            _ if self.is_name(self.at) => ExprKind::Var(self.name("a name")?.name),
            _ => ExprKind::Literal(self.source_literal()?),
        };
        Ok(self.node(kind, start))
    }

    fn record(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let (first, others) = self.group(|parser| parser.fields("=", Self::expr))?;
        let record = |(label, value): Field<'a, Expr<'a>>| Expr {
            span: label.span.to(value.span),
            kind: Box::new(ExprKind::Record(label, value)),
        };
        let merge = |left, field| self.node(ExprKind::Merge(left, record(field)), start);
        Ok(others.into_iter().fold(record(first), merge))
    }
}
