//! The parser of `core`, as [`Program::print`] writes it. Whatever is not syntax or scope is left to the verifier.

mod operand;
mod sugar;

use super::print::{IMPLICIT_LAZINESS, KEYWORDS};
use super::{Case, Definition, Expr, ExprKind, Form, Forms, Program, Var};
use crate::literal::Primitive;
use crate::source::FileId;
use crate::syntax::{Parsed, Reader, Scope, TokenKind};
use crate::types::{Base, Type, TypeKind};
use crate::{Cx, Diagnostic, Span};

type Parser<'a> = Reader<'a, Scope<'a, Var<'a>>>;

/// A variable with its text, as in `x#2`.
type Binder<'a> = (&'a str, Var<'a>);

impl<'a> Program<'a> {
    /// Reads a dump, and verifies it. The program may hold any sugar.
    #[doc(hidden)]
    pub fn parse(cx: Cx<'a>, file: FileId) -> Result<Self, Diagnostic> {
        let program = Parser::open(cx, file, "core", Scope::default()).and_then(Parser::program);
        let program = program.map_err(|error| *error)?;
        program.verify(cx).map(|()| program)
    }
}

impl<'a> Parser<'a> {
    fn program(mut self) -> Parsed<Program<'a>> {
        let is_unmarked = self.flag(IMPLICIT_LAZINESS);
        let sugar = if is_unmarked { Forms::ALL } else { Forms::ALL.without(Form::ImplicitLaziness) };
        self.type_table()?;
        let mut definitions = Vec::new();
        while matches!(self.kind(), TokenKind::Word) && matches!(self.text(self.at + 1), ":" | "=") {
            let ((text, var), value) = self.definition()?;
            self.expect(";")?;
            self.state.own.bind(text, var);
            definitions.push(Definition { var, value });
        }
        let result = self.expr()?;
        if !self.at_end() {
            return Err(self.expected("the end of the program"));
        }
        Ok(Program { definitions: self.cx.list(definitions), result, sugar })
    }

    fn expr(&mut self) -> Parsed<Expr<'a>> {
        let rest: fn(&mut Self, Span) -> Parsed<Expr<'a>> = match self.peek() {
            "\\" => Self::lambda,
            "/\\" => Self::type_lambda,
            "let" => |parser, start| parser.binding(start, ExprKind::Let),
            "fix" => Self::fix,
            "if" => Self::conditional,
            "trait" => Self::trait_literal,
            "parameters" => Self::parameters,
            "open" => Self::opening,
            "alias" => Self::alias,
            _ => return self.nested(Self::operation),
        };
        let start = self.bump();
        self.nested(|parser| rest(parser, start))
    }

    /// An operand, or two around an operator.
    fn operation(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let left = self.operand()?;
        let Some(primitive) = self.infix_operator() else { return Ok(left) };
        self.bump();
        let right = self.operand()?;
        self.end_of_operation("core")?;
        Ok(self.primitive(primitive, &[left, right], start))
    }

    /// An operator's base type is that of its first operand.
    fn primitive(&self, mut primitive: Primitive, operands: &[Expr<'a>], start: Span) -> Expr<'a> {
        let cx = self.cx;
        if let (Primitive::Base(_, base), Some(first)) = (&mut primitive, operands.first()) {
            let mut bases = [Base::Int, Base::Double, Base::String, Base::Bool].into_iter();
            *base = bases.find(|&base| cx.equivalent(first.ty, cx.base(base))).unwrap_or(*base);
        }
        self.node(ExprKind::Primitive(primitive, cx.list(operands.iter().copied())), start)
    }

    fn lambda(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let is_trait = self.peek() == "[";
        let param = self.inside(if is_trait { "[" } else { "(" }, Self::binder)?;
        self.expect("->")?;
        let body = self.under(&[param], Self::expr)?;
        let ty = self.cx.ty(TypeKind::Arrow { param: param.1.ty, result: body.ty, is_trait });
        Ok(self.typed(ExprKind::Lambda(param.1, body), ty, start))
    }

    fn type_lambda(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let (name, constraint) = self.type_parameter()?;
        self.expect(".")?;
        let var = self.cx.type_var(name, constraint);
        self.bind_type(var);
        let body = self.expr()?;
        self.unbind_type(var);
        Ok(self.node(ExprKind::TypeLambda(var, body), start))
    }

    fn binding(
        &mut self,
        start: Span,
        form: fn(Var<'a>, Expr<'a>, Expr<'a>) -> ExprKind<'a>,
    ) -> Parsed<Expr<'a>> {
        let (binder, value) = self.definition()?;
        self.expect("in")?;
        let body = self.under(&[binder], Self::expr)?;
        Ok(self.node(form(binder.1, value, body), start))
    }

    /// `x = e` or `x: T = e`
    fn definition(&mut self) -> Parsed<(Binder<'a>, Expr<'a>)> {
        let (text, name) = self.variable(KEYWORDS)?;
        let ty = self.after(":", Self::ty)?;
        self.expect("=")?;
        let value = self.expr()?;
        Ok(((text, self.cx.core_var(name, ty.unwrap_or(value.ty))), value))
    }

    fn fix(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let this = self.binder()?;
        self.expect(".")?;
        let body = self.under(&[this], Self::expr)?;
        Ok(self.node(ExprKind::Fix(this.1, body), start))
    }

    fn conditional(&mut self, start: Span) -> Parsed<Expr<'a>> {
        let condition = self.expr()?;
        self.expect("then")?;
        let then = self.expr()?;
        self.expect("else")?;
        let otherwise = self.expr()?;
        Ok(self.node(ExprKind::If(condition, then, otherwise), start))
    }

    fn case(&mut self) -> Parsed<Case<'a>> {
        self.expect("case")?;
        let binder = self.binder()?;
        self.expect("=>")?;
        Ok(Case { var: binder.1, body: self.under(&[binder], Self::expr)? })
    }

    /// `x: T`
    fn binder(&mut self) -> Parsed<Binder<'a>> {
        let (text, name) = self.variable(KEYWORDS)?;
        self.expect(":")?;
        Ok((text, self.cx.core_var(name, self.ty()?)))
    }

    fn under<T>(&mut self, binders: &[Binder<'a>], rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        binders.iter().for_each(|&(text, var)| self.state.own.bind(text, var));
        let inside = rule(self);
        binders.iter().for_each(|&(text, _)| self.state.own.unbind(text));
        inside
    }

    fn bound_variable(&mut self) -> Parsed<Var<'a>> {
        self.variable_in(KEYWORDS, |scope| scope)
    }

    /// Where the operands imply no type, `as` gives one, or else the verifier says what is wrong with them.
    fn node(&self, kind: ExprKind<'a>, start: Span) -> Expr<'a> {
        let cx = self.cx;
        let is_array = matches!(kind, ExprKind::Primitive(Primitive::Array, _));
        let fallback = || if is_array { cx.ty(TypeKind::Array(cx.bot())) } else { cx.bot() };
        self.typed(kind, kind.infer(cx).unwrap_or_else(fallback), start)
    }

    fn typed(&self, kind: ExprKind<'a>, ty: Type<'a>, start: Span) -> Expr<'a> {
        self.cx.core_expr(kind, ty, self.since(start))
    }
}
