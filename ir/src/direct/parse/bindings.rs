//! Blocks, their definitions, and functions.

use super::{Parsed, Parser, Spelt};
use crate::direct::typing::{package, unpacked};
use crate::direct::{Binding, Builder, Expr, ExprKind, Lambda, Var};
use crate::omega::{Con, ConVar};
use crate::syntax::TokenKind;
use crate::{Diagnostic, Name, Span};

/// A function's type parameters, its parameters, and its result's type if that is given.
type Head<'a> = (Vec<ConVar<'a>>, Vec<Var<'a>>, Option<Con<'a>>);

impl<'a> Parser<'a> {
    /// Definitions and statements, each with its `;`, and a result. `finish` reads what may follow that.
    pub(super) fn block(
        &mut self,
        finish: impl FnOnce(&mut Self, Expr<'a>) -> Parsed<Expr<'a>>,
    ) -> Parsed<Expr<'a>> {
        let (cx, start, mut bindings) = (self.cx, self.span(), Vec::new());
        let result = self.scoped(|it| {
            loop {
                if it.eat("type") {
                    let text = it.con_abbreviation()?;
                    it.bound_con(text);
                } else if it.eat("unpack") {
                    bindings.push(it.unpack()?);
                } else if it.eat("let") {
                    bindings.push(if it.eat("rec") { it.recursive()? } else { it.definition()? });
                } else {
                    let value = it.expr()?;
                    if it.peek() != ";" || matches!(it.token(it.at + 1).kind, TokenKind::End) {
                        return finish(it, value);
                    }
                    bindings.push(Binding::Let(cx.direct_var(Name::NONE, value.ty), value));
                }
                it.expect(";")?;
            }
        })?;
        if bindings.is_empty() {
            return Ok(result);
        }
        let ty = self.outside(&bindings, result)?;
        Ok(Builder::new(cx, self.since(start)).node(ExprKind::Block(cx.list(bindings), result), ty))
    }

    /// The result's type, without the constructors that the bindings unpack.
    fn outside(&self, bindings: &[Binding<'a>], result: Expr<'a>) -> Parsed<Con<'a>> {
        let hidden =
            |binding: &Binding<'a>| if let Binding::Unpack(var, ..) = *binding { Some(var) } else { None };
        let hidden: Vec<_> = bindings.iter().filter_map(hidden).collect();
        if hidden.is_empty() {
            return Ok(result.ty);
        }
        self.cx.avoiding(result.ty, &hidden).ok_or_else(|| {
            let message =
                format!("this has type `{}`, which would take an unpacked type out of its block", result.ty);
            Box::new(
                Diagnostic::error(result.span, message).help("pack it again, or use it inside the block"),
            )
        })
    }

    fn definition(&mut self) -> Parsed<Binding<'a>> {
        let binder = self.binder()?;
        let (ty, value) = self.defined_value()?;
        Ok(Binding::Let(self.bind(binder, ty), value))
    }

    /// What follows a defined name: parameters or a type, `=` and the value.
    fn defined_value(&mut self) -> Parsed<(Con<'a>, Expr<'a>)> {
        if matches!(self.peek(), "[" | "(") {
            return self.nested(|it| it.function(it.span(), "=")).map(|value| (value.ty, value));
        }
        let given = self.after(":", Self::con_type)?;
        self.expect("=")?;
        let value = self.expr()?;
        let ty = given.unwrap_or(value.ty);
        Ok((ty, self.fit(value, ty)?))
    }

    fn recursive(&mut self) -> Parsed<Binding<'a>> {
        // The heads first, since each body may call any of the functions.
        let (first, mut vars) = (self.at, Vec::new());
        let mut has_more = self.peek() != ";";
        while has_more {
            let (binder, ty) = self.recursive_head()?;
            vars.push(self.bind(binder, ty));
            let end = self.siblings(self.at).find(|&index| matches!(self.text(index), ";" | "and"));
            self.at = end.unwrap_or(self.at);
            has_more = self.eat("and");
        }
        self.at = first;
        let mut functions = Vec::new();
        for var in vars {
            if !functions.is_empty() {
                self.expect("and")?;
            }
            self.binder()?;
            functions.push((var, self.defined_value()?.1));
        }
        let binding = Binding::Recursive(self.cx.list(functions));
        binding.check(self.cx).map_err(|error| error.in_binding(binding)).map(|()| binding)
    }

    fn recursive_head(&mut self) -> Parsed<(Spelt<'a>, Con<'a>)> {
        let (span, binder) = (self.span(), self.binder()?);
        let ty = if matches!(self.peek(), "[" | "(") {
            let (type_params, params, result) = self.scoped(Self::head)?;
            result.map(|result| self.cx.con_function(&type_params, params.iter().map(|var| var.ty), result))
        } else {
            self.after(":", Self::con_type)?
        };
        let unknown = || {
            let error = Diagnostic::error(span, "a recursive function must state the type of its result");
            Box::new(error.help("as in `let rec f(n : Int) : Int = …`"))
        };
        Ok((binder, ty.ok_or_else(unknown)?))
    }

    /// `[a : K] x : T = e`, where the kind and the type are optional.
    fn unpack(&mut self) -> Parsed<Binding<'a>> {
        // The package first, since it tells the kind and is outside the scope of the new names.
        let head = self.at;
        let equals = self.siblings(head).find(|&index| matches!(self.text(index), "=" | ";"));
        self.at = equals.unwrap_or(head);
        self.expect("=")?;
        let value = self.expr()?;
        let end = std::mem::replace(&mut self.at, head);
        let (cx, at_value) = (self.cx, |error: crate::direct::TypeError<'a>| error.among(&[], value.span));
        let (kind, _) = package(cx, value.ty).map_err(at_value)?;
        let hidden = self.inside("[", |it| {
            let (text, name) = it.con_name()?;
            let var = cx.con_var(name, it.after(":", Self::con_kind)?.unwrap_or(kind));
            it.bind_con(text, cx.con_of(var));
            it.bound_con(text);
            Ok(var)
        })?;
        let var = self.given_variable(unpacked(cx, hidden, value.ty).map_err(at_value)?)?;
        self.expect("=")?;
        self.at = end;
        Ok(Binding::Unpack(hidden, var, value))
    }

    /// Binds a variable whose type is known, though it may be stated.
    pub(super) fn given_variable(&mut self, ty: Con<'a>) -> Parsed<Var<'a>> {
        let (start, binder) = (self.span(), self.binder()?);
        let stated = self.after(":", Self::con_type)?.unwrap_or(ty);
        if !self.cx.same_type(stated, ty) {
            let message = format!("this variable is given a value of type `{ty}`, not `{stated}`");
            return Err(Box::new(Diagnostic::error(self.since(start), message)));
        }
        Ok(self.bind(binder, stated))
    }

    pub(super) fn parameter(&mut self) -> Parsed<Var<'a>> {
        let binder = self.binder()?;
        self.expect(":")?;
        self.con_type().map(|ty| self.bind(binder, ty))
    }

    fn head(&mut self) -> Parsed<Head<'a>> {
        let binders = self.con_binders()?;
        binders.iter().for_each(|&(text, _)| self.bound_con(text));
        let params = if binders.is_empty() || self.peek() == "(" {
            self.inside("(", |it| it.comma_separated(Self::parameter))?
        } else {
            Vec::new()
        };
        Ok((binders.into_iter().map(|(_, var)| var).collect(), params, self.after(":", Self::con_type)?))
    }

    /// A head, the `arrow` and a body.
    pub(super) fn function(&mut self, start: Span, arrow: &'static str) -> Parsed<Expr<'a>> {
        self.scoped(|it| {
            let (type_params, params, result) = it.head()?;
            it.expect(arrow)?;
            let body = it.expr()?;
            let body = result.map_or(Ok(body), |ty| it.ascribe(body, ty))?;
            let (type_params, params) = (it.cx.list(type_params), it.cx.list(params));
            it.node(start, ExprKind::Lambda(Lambda { type_params, params, body }))
        })
    }

    /// The expression, with its type spelt as `ty`.
    pub(super) fn ascribe(&self, expr: Expr<'a>, ty: Con<'a>) -> Parsed<Expr<'a>> {
        self.fit(expr, ty).map(|expr| Builder::new(self.cx, expr.span).node(expr.kind, ty))
    }
}
