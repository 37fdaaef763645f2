//! The expressions that have a syntax of their own.

use super::Parser;
use crate::Diagnostic;
use crate::literal::{Double, Literal};
use crate::object::{Arm, Expr, ExprKind, Loop, Slot, Var};
use crate::syntax::{Parsed, TokenKind, Variable};
use crate::types::{Index, Key, TypeVar};

impl<'a> Parser<'a> {
    pub(super) fn expr(&mut self) -> Parsed<Expr<'a>> {
        self.nested(|parser| {
            let start = parser.span();
            let kind = match parser.peek() {
                "fun" if parser.is_typed() && parser.text(parser.at + 1) == "[" => {
                    parser.bump();
                    let (kind, shape) = parser.generic()?;
                    return Ok(parser.node(kind, Some(shape), start));
                }
                _ if parser.eat("fun") => parser.function()?,
                _ if parser.eat("fix") => ExprKind::Fix(parser.arm(true)?),
                _ if parser.eat("loop") => parser.scoped(Self::repeat)?,
                _ if parser.eat("if") => {
                    ExprKind::If(parser.expr()?, parser.expr_after("then")?, parser.expr_after("else")?)
                }
                _ => return parser.postfix(),
            };
            Ok(parser.node(kind, None, start))
        })
    }

    fn expr_after(&mut self, word: &'static str) -> Parsed<Expr<'a>> {
        self.expect(word)?;
        self.expr()
    }

    fn postfix(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let mut expr = self.atom()?;
        loop {
            let kind = match self.peek() {
                "(" => ExprKind::Call(expr, self.operands()?),
                "[" => ExprKind::AttributeCall(expr, self.group(Self::index)?),
                _ if self.eat(".") => ExprKind::Read(expr, self.slot_key()?),
                _ => return Ok(expr),
            };
            self.link()?;
            expr = self.node(kind, None, start);
        }
    }

    fn atom(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let kind = match self.peek() {
            _ if let Some(literal) = self.literal()? => {
                let stated = if self.is_typed() { self.after(":", Self::typed_shape)? } else { None };
                return Ok(self.node(ExprKind::Literal(literal), stated, start));
            }
            _ if let Some(form) = self.named_form()? => return Ok(form),
            _ if self.eat("nan") => ExprKind::Literal(Literal::Double(Double::new(f64::NAN))),
            "(" => return self.group(Self::block),
            "{" => ExprKind::Object(self.cx.list(self.commas("{", Self::slot)?)),
            _ if self.eat("as") => {
                let shape = self.angled(Self::shape)?;
                let inner = self.inside("(", Self::expr)?;
                return Ok(self.with_shape(inner, shape));
            }
            _ if self.eat("coerce") => {
                let (from, to) = self
                    .angled(|parser| Ok((parser.ty()?, parser.expect("=>").and_then(|()| parser.ty())?)))?;
                ExprKind::Coerce { value: self.inside("(", Self::expr)?, from, to }
            }
            _ if self.eat("continue") => {
                let attributes = self.bracketed(Self::index)?;
                ExprKind::Continue(self.cx.list(attributes), self.operands()?)
            }
            _ => ExprKind::Var(self.use_of_variable()?),
        };
        Ok(self.node(kind, None, start))
    }

    fn use_of_variable(&mut self) -> Parsed<Var<'a>> {
        let (span, text) = (self.span(), self.peek());
        if let Some(var) = self.state.own.variables.get(text) {
            self.bump();
            return Ok(var);
        }
        if self.variable(Var::KEYWORDS).is_err() {
            return Err(self.expected("an expression"));
        }
        let known = self.state.own.bound.iter().copied().chain(Var::KEYWORDS.split(' '));
        Err(Box::new(Diagnostic::error(span, format!("`{text}` is not in scope")).suggest(text, known)))
    }

    fn slot(&mut self) -> Parsed<Slot<'a>> {
        Ok(Slot { key: self.slot_key()?, value: self.expr_after("=")? })
    }

    fn slot_key(&mut self) -> Parsed<Key<'a>> {
        let (start, key) = (self.span(), self.angled(Self::key)?);
        if key.is_variable() {
            return Err(Box::new(Diagnostic::error(self.since(start), "a type variable has no one slot")));
        }
        Ok(key)
    }

    fn function(&mut self) -> Parsed<ExprKind<'a>> {
        if self.peek() == "[" {
            let var = self.group(Self::type_binder)?;
            self.bind_type(var);
            let body = self.expr_after("=>")?;
            self.unbind_type(var);
            return Ok(ExprKind::AttributeLambda(var, body));
        }
        self.lambda().map(|(params, body)| ExprKind::Lambda(params, body))
    }

    /// `(x: shape, ..) => body`
    pub(super) fn lambda(&mut self) -> Parsed<(&'a [Var<'a>], Expr<'a>)> {
        self.scoped(|parser| {
            let params =
                parser.commas("(", |parser| parser.binder(parser.state.own.dialect.keeps_shapes()))?;
            Ok((parser.cx.list(params), parser.expr_after("=>")?))
        })
    }

    /// `X` or `X * A`
    fn type_binder(&mut self) -> Parsed<TypeVar<'a>> {
        let (name, constraint) = (self.type_name()?, self.after("*", Self::ty)?);
        Ok(self.cx.type_var(name, constraint.unwrap_or(self.cx.top())))
    }

    /// `[X = A] (x = e) => body`
    fn repeat(&mut self) -> Parsed<ExprKind<'a>> {
        let attributes = self.bracketed(Self::loop_attribute)?;
        let params = self.commas("(", Self::definition)?;
        params.iter().for_each(|(text, param)| self.bind(text, param.var));
        let body = self.expr_after("=>")?;
        attributes.iter().for_each(|&(var, _)| self.unbind_type(var));
        let params = self.cx.list(params.into_iter().map(|(_, param)| param));
        Ok(ExprKind::Loop(self.cx.alloc(Loop { attributes: self.cx.list(attributes), params, body })))
    }

    fn loop_attribute(&mut self) -> Parsed<(TypeVar<'a>, Index<'a>)> {
        let var = self.type_binder()?;
        self.expect("=")?;
        let first = self.index()?;
        self.bind_type(var);
        Ok((var, first))
    }

    /// `(x: shape) => body`
    pub(super) fn arm(&mut self, needs_shape: bool) -> Parsed<Arm<'a>> {
        self.scoped(|parser| {
            let var = parser.inside("(", |parser| parser.binder(needs_shape))?;
            Ok(Arm { var, body: parser.expr_after("=>")? })
        })
    }

    pub(super) fn operands(&mut self) -> Parsed<&'a [Expr<'a>]> {
        self.commas("(", Self::expr).map(|operands| self.cx.list(operands))
    }

    /// A group of items with commas between them, and perhaps one at the end.
    pub(super) fn commas<T>(
        &mut self,
        bracket: &str,
        item: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.inside(bracket, |parser| {
            let mut items = Vec::new();
            while !matches!(parser.kind(), TokenKind::Close) {
                items.push(item(parser)?);
                if !parser.eat(",") && !matches!(parser.kind(), TokenKind::Close) {
                    return Err(parser.expected("`,` or a closing bracket"));
                }
            }
            Ok(items)
        })
    }

    /// Any number of `[item]`.
    fn bracketed<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        std::iter::from_fn(|| (self.peek() == "[").then(|| self.group(item))).collect()
    }

    pub(super) fn angled<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect("<")?;
        let inside = rule(self)?;
        self.close_angle().map(|()| inside)
    }
}
