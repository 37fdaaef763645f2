//! Expressions.

use super::Parser;
use crate::literal::{Double, Literal, Operator};
use crate::surface::operators::{Grouping, INFIX, Infix, LOOSEST, PREFIX};
use crate::surface::{Argument, Case, Expr, ExprKind, Ident, Trait, Unary};
use crate::syntax::{Parsed, TokenKind};
use crate::{Diagnostic, Span};

const NEEDS_PARENTHESES: &str = "as an argument, this form needs parentheses around it";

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
        let symbol = self.peek();
        INFIX.iter().find(|infix| infix.symbol == symbol)
    }

    /// The next operator with its right operand, or a whole run of merges.
    fn joined(&mut self, left: Expr<'a>, infix: &Infix) -> Parsed<ExprKind<'a>> {
        let right = |parser: &mut Self| {
            parser.bump();
            parser.link()?;
            parser.operators(infix.level + u8::from(infix.grouping != Grouping::Right))
        };
        let Some(operator) = infix.operator else {
            let mut operands = vec![left];
            while self.infix().is_some_and(|next| next.operator.is_none()) {
                operands.push(right(self)?);
            }
            return Ok(ExprKind::Merge(self.cx.list(operands)));
        };
        let right = right(self)?;
        match self.infix() {
            Some(next) if infix.grouping == Grouping::Neither && next.level == infix.level => {
                let message = format!("`{}` cannot be chained with `{}`", next.symbol, infix.symbol);
                Err(Box::new(
                    Diagnostic::error(self.span(), message).help("add parentheses, or write two operations"),
                ))
            }
            _ => Ok(ExprKind::Binary(operator, left, right)),
        }
    }

    fn prefixed(&mut self) -> Parsed<Expr<'a>> {
        let Some(&(symbol, operator)) = PREFIX.iter().find(|(symbol, _)| *symbol == self.peek()) else {
            return self.operand();
        };
        let start = self.bump();
        // The least `Int` is the one whose digits are out of range without their sign.
        if symbol == "-"
            && matches!(*self.kind(), TokenKind::Int(digits) if digits == i32::MIN.unsigned_abs())
        {
            self.bump();
            return Ok(self.node(ExprKind::Literal(Literal::Int(i32::MIN)), start));
        }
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

    fn expr_after(&mut self, text: &str) -> Parsed<Expr<'a>> {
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

    fn folding(
        &mut self,
        form: fn(crate::surface::Type<'a>, Expr<'a>) -> ExprKind<'a>,
    ) -> Parsed<ExprKind<'a>> {
        self.expect("@")?;
        Ok(form(self.type_argument()?, self.path()?))
    }

    fn application(&mut self) -> Parsed<Expr<'a>> {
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
    fn path(&mut self) -> Parsed<Expr<'a>> {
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
            _ if self.is_type_name(self.at) => ExprKind::Construct(self.label()?, &[]),
            _ if self.is_name(self.at) => ExprKind::Var(self.label()?.name),
            _ => {
                let kind = self.constant()?;
                self.bump();
                kind
            }
        };
        Ok(self.node(kind, start))
    }

    fn constant(&self) -> Parsed<ExprKind<'a>> {
        Ok(ExprKind::Literal(match (self.kind(), self.peek()) {
            (&TokenKind::Int(digits), _) => Literal::Int(i32::try_from(digits).map_err(|_| {
                Diagnostic::error(self.span(), "this number does not fit in an `Int`")
                    .note("an `Int` has 32 bits, from -2147483648 to 2147483647")
                    .help("a `Double` has a fraction or an exponent, as in `3000000000.0`")
            })?),
            (&TokenKind::Double(value), _) => Literal::Double(Double::new(value)),
            (&TokenKind::String(text), _) => Literal::String(text),
            (_, "true") => Literal::Bool(true),
            (_, "false") => Literal::Bool(false),
            (_, "undefined") => return Ok(ExprKind::Undefined),
            _ => return Err(self.expected("an expression")),
        }))
    }
}
