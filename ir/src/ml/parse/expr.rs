//! Operators, and the forms that start with a keyword.

use super::{Parser, distinct};
use crate::literal::Operator;
use crate::ml::{Expr, ExprKind};
use crate::surface::operators::{Infix, LOOSEST, PREFIX};
use crate::surface::{Binary, Unary};
use crate::syntax::Parsed;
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
            let start = parser.span();
            let mut left = parser.prefixed()?;
            while let Some(infix) = parser.infix().filter(|infix| infix.level >= loosest) {
                parser.bump();
                parser.link()?;
                let right = parser.operators(infix.right_level())?;
                infix.may_precede(parser.infix(), parser.span())?;
                let kind = match infix.operator {
                    Some(Binary::Base(operator)) => ExprKind::Operator(operator, vec![left, right]),
                    Some(Binary::And) => ExprKind::And(left, right),
                    Some(Binary::Or) => ExprKind::Or(left, right),
                    _ => ExprKind::Element(left, right),
                };
                left = parser.node(kind, start);
            }
            Ok(left)
        })
    }

    /// The next operator, if it is one of those that this language shares with CP.
    fn infix(&self) -> Option<&'static Infix> {
        use Binary::*;
        let infix = Infix::spelt(self.peek())?;
        matches!(infix.operator?, Base(_) | And | Or | Index).then_some(infix)
    }

    fn prefixed(&mut self) -> Parsed<Expr<'a>> {
        let Some(&(_, operator)) = PREFIX.iter().find(|(symbol, _)| *symbol == self.peek()) else {
            return self.operand();
        };
        let start = self.span();
        if let Some(least) = self.least_int() {
            return Ok(self.node(ExprKind::Literal(least), start));
        }
        self.bump();
        let operand = self.nested(Self::prefixed)?;
        let kind = match operator {
            Unary::Base(operator) => ExprKind::Operator(operator, vec![operand]),
            _ => ExprKind::Length(operand),
        };
        Ok(self.node(kind, start))
    }

    fn operand(&mut self) -> Parsed<Expr<'a>> {
        let rest: fn(&mut Self, Span) -> Parsed<Expr<'a>> = match self.peek() {
            "\\" => Self::lambda,
            "if" => Self::conditional,
            "let" => |parser, start| parser.local(start, false),
            "letrec" => |parser, start| parser.local(start, true),
            "case" => Self::case,
            "toString" => |parser, start| {
                let operand = parser.path()?;
                Ok(parser.node(ExprKind::Operator(Operator::ToString, vec![operand]), start))
            },
            _ => return self.application(),
        };
        let start = self.bump();
        rest(self, start)
    }

    fn lambda(&mut self, start: Span) -> Parsed<Expr<'a>> {
        if !self.starts_pattern(self.at) {
            return Err(self.expected("a parameter"));
        }
        self.function(start, "->")
    }

    fn conditional(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let kind = ExprKind::If(self.expr()?, self.expr_after("then")?, self.expr_after("else")?);
        Ok(self.node(kind, start))
    }

    fn local(&mut self, start: Span, recursive: bool) -> Parsed<Expr<'a>> {
        // It would define a function named `rec`, and the body might find an older one of the intended name.
        if !recursive && self.peek() == "rec" && self.is_name(self.at + 1) {
            let error = Diagnostic::error(start.to(self.span()), "`let rec` is written `letrec`");
            return Err(Box::new(error));
        }
        let mut bindings = self.nested(Self::bindings)?;
        if let Some(binding) = bindings.first_mut().filter(|_| recursive) {
            if !matches!(*binding.value.kind, ExprKind::Lambda(..)) {
                let error = Diagnostic::error(binding.value.span, "a `letrec` must define a function");
                return Err(Box::new(error.help("give it a parameter, or use `let`")));
            }
            binding.recursive = true;
        }
        let body = self.expr_after("in")?;
        self.lets(bindings, body, self.since(start))
    }

    fn case(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let scrutinee = self.expr()?;
        self.expect("of")?;
        self.eat("|");
        let mut arms = Vec::new();
        while arms.is_empty() || self.eat("|") {
            arms.push(self.nested(Self::arm)?);
        }
        distinct(arms.iter().map(|arm| arm.tag), "the tag")?;
        Ok(self.node(ExprKind::Case(scrutinee, arms), start))
    }
}
