//! Operators, and the forms that start with a keyword.

use super::Parser;
use crate::literal::Operator;
use crate::surface::operators::{Infix, LOOSEST, PREFIX};
use crate::surface::{Case, Expr, ExprKind, Trait, Type, Unary};
use crate::syntax::Parsed;
use crate::{Diagnostic, Span};

impl<'a> Parser<'a> {
    pub(super) fn expr(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let expr = self.operators(LOOSEST)?;
        Ok(self.after(":", Self::ty)?.map_or(expr, |ty| self.node(ExprKind::Annotate(expr, ty), start)))
    }

    pub(super) fn node(&self, kind: ExprKind<'a>, start: Span) -> Expr<'a> {
        self.cx.surface_expr(kind, self.since(start))
    }

    /// Operands joined by the operators of at least this level.
    fn operators(&mut self, loosest: u8) -> Parsed<Expr<'a>> {
        self.nested(|parser| {
            let start = parser.span();
            let mut left = parser.prefixed()?;
            while let Some(infix) = parser.infix().filter(|infix| infix.level >= loosest) {
                let kind = parser.joined(left, infix)?;
                left = parser.node(kind, start);
            }
            Ok(left)
        })
    }

    fn infix(&self) -> Option<&'static Infix> {
        Infix::spelt(self.peek())
    }

    /// The next operator with its right operand, or a whole run of merges.
    fn joined(&mut self, left: Expr<'a>, infix: &Infix) -> Parsed<ExprKind<'a>> {
        let right = |parser: &mut Self| {
            parser.bump();
            parser.link()?;
            parser.operators(infix.right_level())
        };
        let Some(operator) = infix.operator else {
            let mut operands = vec![left];
            while self.infix().is_some_and(|next| next.operator.is_none()) {
                operands.push(right(self)?);
            }
            return Ok(ExprKind::Merge(self.cx.list(operands)));
        };
        let right = right(self)?;
        infix.may_precede(self.infix(), self.span())?;
        Ok(ExprKind::Binary(operator, left, right))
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
        Ok(self.node(ExprKind::Unary(operator, operand), start))
    }

    fn operand(&mut self) -> Parsed<Expr<'a>> {
        let rest: fn(&mut Self) -> Parsed<ExprKind<'a>> = match self.peek() {
            "\\" => Self::lambda,
            "/\\" => Self::type_lambda,
            "if" => Self::conditional,
            "let" => |parser| parser.local(false),
            "letrec" => |parser| parser.local(true),
            "open" => |parser| Ok(ExprKind::Open(parser.expr()?, parser.expr_after("in")?)),
            "new" => |parser| Ok(ExprKind::New(parser.operators(LOOSEST)?)),
            "fix" => Self::fixpoint,
            "trait" => Self::trait_,
            "switch" => Self::switch,
            "toString" => |parser| Ok(ExprKind::Unary(Unary::Base(Operator::ToString), parser.path()?)),
            "ref" => |parser| Ok(ExprKind::Unary(Unary::Ref, parser.path()?)),
            "fold" => |parser| parser.folding(ExprKind::Fold),
            "unfold" => |parser| parser.folding(ExprKind::Unfold),
            _ => return self.application(),
        };
        let start = self.bump();
        let kind = rest(self)?;
        Ok(self.node(kind, start))
    }

    fn expr_after(&mut self, text: &'static str) -> Parsed<Expr<'a>> {
        self.expect(text)?;
        self.expr()
    }

    fn lambda(&mut self) -> Parsed<ExprKind<'a>> {
        Ok(match self.params()? {
            [] => return Err(self.expected("a parameter")),
            [param] => ExprKind::Lambda(param, self.expr_after("->")?),
            params => ExprKind::Curried(&[], params, self.expr_after("->")?),
        })
    }

    fn type_lambda(&mut self) -> Parsed<ExprKind<'a>> {
        Ok(match self.type_params(true)? {
            [param] => ExprKind::TypeLambda(param, self.expr_after(".")?),
            params => ExprKind::Curried(params, &[], self.expr_after(".")?),
        })
    }

    fn conditional(&mut self) -> Parsed<ExprKind<'a>> {
        Ok(ExprKind::If(self.expr()?, self.expr_after("then")?, self.expr_after("else")?))
    }

    fn local(&mut self, is_recursive: bool) -> Parsed<ExprKind<'a>> {
        let binding = self.nested(Self::binding)?;
        let error = match binding.result {
            Some(result) if !is_recursive => {
                Diagnostic::error(result.span, "a `let` cannot have a result type")
                    .help("annotate the value, as in `let x = value : Type`, or use `letrec`")
            }
            None if is_recursive => Diagnostic::error(binding.name.span, "a `letrec` needs a result type")
                .help("write `: Type` before the `=`"),
            _ => return Ok(ExprKind::Let(binding, self.expr_after("in")?)),
        };
        Err(Box::new(error))
    }

    fn fixpoint(&mut self) -> Parsed<ExprKind<'a>> {
        let name = self.term_name()?;
        self.expect(":")?;
        let ty = self.ty()?;
        self.expect(".")?;
        Ok(ExprKind::Fix(name, ty, self.operators(LOOSEST)?))
    }

    fn trait_(&mut self) -> Parsed<ExprKind<'a>> {
        let this = self.self_param()?;
        let early = self.after("implements", Self::ty)?;
        let inherits = self.after("inherits", Self::expr)?;
        if let Some(first) = early.filter(|_| self.peek() == "implements") {
            let error = Diagnostic::error(self.span(), "a trait can have only one `implements`");
            return Err(Box::new(error.also(first.span, "the first").help("join the two types with `&`")));
        }
        let implements = early.or(self.after("implements", Self::ty)?);
        let body = self.expr_after("=>")?;
        Ok(ExprKind::Trait(self.cx.alloc(Trait { this, implements, inherits, body })))
    }

    fn switch(&mut self) -> Parsed<ExprKind<'a>> {
        let scrutinee = self.expr()?;
        let name = self.after("as", Self::term_name)?;
        let mut cases = Vec::new();
        while cases.is_empty() || self.peek() == "case" {
            self.expect("case")?;
            self.link()?;
            cases.push(Case { ty: self.ty()?, body: self.expr_after("=>")? });
        }
        Ok(ExprKind::Switch(scrutinee, name, self.cx.list(cases)))
    }

    fn folding(&mut self, form: fn(Type<'a>, Expr<'a>) -> ExprKind<'a>) -> Parsed<ExprKind<'a>> {
        self.expect("@")?;
        Ok(form(self.type_argument()?, self.path()?))
    }
}
