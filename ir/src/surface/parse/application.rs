//! Applications, and the atoms that they are made of.

use super::Parser;
use crate::Diagnostic;
use crate::literal::Literal;
use crate::surface::{Argument, Expr, ExprKind, Ident, Unary};
use crate::syntax::{Parsed, TokenKind};

const NEEDS_PARENTHESES: &str = "as an argument, this form needs parentheses around it";

impl<'a> Parser<'a> {
    pub(super) fn application(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let mut applied = self.argument()?;
        // In parentheses, a constructor is already a finished object.
        let constructor = match applied.kind {
            ExprKind::Construct(name, []) if name.span == start => Some(name),
            _ => None,
        };
        let mut arguments = Vec::new();
        while let Some(argument) = self.next_argument()? {
            self.link()?;
            match argument {
                _ if constructor.is_some() => arguments.push(argument),
                Argument::Term(term) => applied = self.node(ExprKind::Apply(applied, term), start),
                Argument::Type(ty) => applied = self.node(ExprKind::TypeApply(applied, ty), start),
            }
        }
        Ok(constructor
            .map_or(applied, |name| self.node(ExprKind::Construct(name, self.cx.list(arguments)), start)))
    }

    fn next_argument(&mut self) -> Parsed<Option<Argument<'a>>> {
        let starts_term = match self.peek() {
            "@" => return self.after("@", |parser| parser.type_argument().map(Argument::Type)),
            "!" | "$" | "true" | "false" | "undefined" => true,
            "/\\" | "if" | "new" | "trait" | "switch" | "toString" | "ref" | "fold" | "unfold" | "fix" => {
                return Err(Box::new(self.expected("an argument or an operator").help(NEEDS_PARENTHESES)));
            }
            _ => {
                use TokenKind::*;
                self.is_name(self.at) || matches!(self.kind(), Int(_) | Double(_) | String(_) | Open(_))
            }
        };
        starts_term.then(|| self.argument().map(Argument::Term)).transpose()
    }

    /// A path with its renaming and exclusions.
    fn argument(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let mut expr = self.path()?;
        if let Some((from, to)) = self.renaming()? {
            expr = self.node(ExprKind::Rename(expr, from, to), start);
        }
        loop {
            let kind = if self.eat("\\\\") {
                ExprKind::ExcludeType(expr, self.type_argument()?)
            } else if self.peek() == "\\" {
                self.not_a_lambda()?;
                self.bump();
                ExprKind::ExcludeLabel(expr, self.label()?)
            } else {
                return Ok(expr);
            };
            self.link()?;
            expr = self.node(kind, start);
        }
    }

    fn not_a_lambda(&self) -> Parsed<()> {
        if matches!(self.text(self.at + 1), "(" | "{" | "_") || self.text(self.at + 2) == "->" {
            let error = Diagnostic::error(self.span(), "a function cannot be a bare argument");
            return Err(Box::new(error.label("here `\\` would remove a label").help(NEEDS_PARENTHESES)));
        }
        Ok(())
    }

    /// `[from <- to]`, if it is there. `<-` is not a symbol, since elsewhere `x<-1` is a comparison.
    fn renaming(&mut self) -> Parsed<Option<(Ident<'a>, Ident<'a>)>> {
        let at = self.at;
        let is_renaming =
            [(0, "["), (2, "<"), (3, "-"), (5, "]")].iter().all(|&(n, text)| self.text(at + n) == text)
                && self.token(at + 2).span.end == self.token(at + 3).span.start
                && self.is_name(at + 1)
                && self.is_name(at + 4);
        let labels = |parser: &mut Self| {
            let from = parser.label()?;
            parser.at += 2;
            Ok((from, parser.label()?))
        };
        is_renaming.then(|| self.group(labels)).transpose()
    }

    /// An atom with its dereference and projections.
    pub(super) fn path(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let mut expr = match self.after("!", Self::atom)? {
            Some(reference) => self.node(ExprKind::Unary(Unary::Deref, reference), start),
            None => self.atom()?,
        };
        while let Some(label) = self.after(".", Self::label)? {
            self.link()?;
            expr = self.node(ExprKind::Project(expr, label), start);
        }
        Ok(expr)
    }

    pub(super) fn atom(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let kind = match self.peek() {
            "(" if self.text(self.at + 1) != ")" => return self.group(Self::expr),
            "(" => self.group(|_| Ok(ExprKind::Literal(Literal::Unit)))?,
            "[" => ExprKind::Array(self.cx.list(self.group(|parser| parser.separated(Self::expr))?)),
            "{" => self.group(Self::record)?,
            "`" => self.group(Self::document)?,
            "$" => {
                self.bump();
                ExprKind::Var(self.type_name()?.name)
            }
            _ if self.is_upper_name(self.at) => ExprKind::Construct(self.label()?, &[]),
            _ if self.is_name(self.at) => ExprKind::Var(self.label()?.name),
            _ if self.eat("undefined") => ExprKind::Undefined,
            _ => ExprKind::Literal(self.source_literal()?),
        };
        Ok(self.node(kind, start))
    }
}
