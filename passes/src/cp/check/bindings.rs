//! The forms that name a value: definitions, `let`, `letrec`, `open` and `fix`.

use fiplus_ir::core::{Expr, ExprKind, Sugar, Var};
use fiplus_ir::literal::Operator;
use fiplus_ir::surface::{self, Binary, Binding, ExprKind as Written, Ident, Unary};
use fiplus_ir::{Name, Span};

use super::expected::Expected;
use super::{Checked, Checker, Reported};

impl<'a> Checker<'a> {
    /// The variable, not yet in scope, and its value. A declared type outlives an error in the value.
    pub(super) fn binding(&mut self, binding: &Binding<'a>) -> (Checked<Var<'a>>, Checked<Expr<'a>>) {
        let name = binding.name.name;
        let Some(result) = binding.result else {
            self.terms.unfinished.push(binding.name);
            let value = self.infer(binding.value);
            self.terms.unfinished.pop();
            return (value.map(|value| self.cx.core_var(name, value.ty)), value);
        };
        let mut var = Err(Reported);
        let value = self.scoped(|this| this.recursive_binding(binding, result, &mut var));
        (var, value)
    }

    fn recursive_binding(
        &mut self,
        binding: &Binding<'a>,
        result: surface::Type<'a>,
        declared: &mut Checked<Var<'a>>,
    ) -> Checked<Expr<'a>> {
        let (cx, name, span) = (self.cx, binding.name.name, binding.name.span.to(binding.value.span));
        let type_params = self.declare_type_params(binding.type_params)?;
        let params: Checked<Vec<_>> = self.scoped_terms(|this| {
            binding.params.iter().map(|param| this.declare_param(param, None)).collect()
        });
        let (result, params) = (self.resolve(result)?, params?);
        let function = params.iter().rfold(result, |ty, param| cx.arrow(param.var.ty, ty));
        let ty = type_params.iter().rfold(function, |ty, &var| cx.forall(var, ty));
        *declared = Ok(cx.core_var(name, self.within_limits(ty, binding.name.span)?));

        let itself = self.declare(name, ty);
        params.iter().for_each(|param| self.bind_param(param));
        let body = self.check(binding.value, result, "the result")?;
        let function = params.iter().rfold(body, |body, param| self.abstraction(param, body, span));
        let value = type_params.iter().rfold(function, |body, &var| self.type_abstraction(var, body, span));
        if !self.terms.is_mentioned(itself) {
            return Ok(value);
        }
        // An upcast that changes nothing stays outside, where it does not hide a function from its own calls.
        let value = match value.kind {
            ExprKind::Upcast(inner) if cx.equivalent(inner.ty, ty) => inner,
            _ => value,
        };
        Ok(self.upcast(self.node(ExprKind::Fix(itself, value), value.ty, span), ty))
    }

    pub(super) fn let_in(
        &mut self,
        binding: &Binding<'a>,
        body: surface::Expr<'a>,
        expected: Expected<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let (var, value) = self.binding(binding);
        let body = self.scoped(|this| {
            this.terms.bind(binding.name.name, var);
            this.expr(body, expected)
        })?;
        Ok(if binding.result.is_none() && is_path(binding.value) {
            self.sugar(Sugar::Alias(var?, value?, body), body.ty, span)
        } else {
            self.node(ExprKind::Let(var?, value?, body), body.ty, span)
        })
    }

    pub(super) fn open(
        &mut self,
        operand: surface::Expr<'a>,
        body: surface::Expr<'a>,
        expected: Expected<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let record = self.infer(operand)?;
        let (body, fields) = self.opened(record.ty, |this| this.expr(body, expected));
        let body = body?;
        let open = |record| self.sugar(Sugar::Open { record, fields, body }, body.ty, span);
        Ok(if is_path(operand) { open(record) } else { self.share(record, open) })
    }

    /// Evaluates `value` once, for a body that may use it any number of times.
    pub(super) fn share(&self, value: Expr<'a>, body: impl FnOnce(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
        let var = self.cx.core_var(Name::NONE, value.ty);
        let body = body(self.mention(var, value.span));
        self.node(ExprKind::Let(var, value, body), body.ty, body.span)
    }

    pub(super) fn fix(
        &mut self,
        name: Ident<'a>,
        ty: surface::Type<'a>,
        body: surface::Expr<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let ty = self.resolve(ty)?;
        let (var, body) = self.scoped(|this| (this.declare(name.name, ty), this.infer(body)));
        let body = body?;
        self.coerce(body, ty, "the body of this `fix`")?;
        if self.cx.equivalent(body.ty, ty) {
            return Ok(self.node(ExprKind::Fix(var, body), body.ty, span));
        }
        // The name sees only part of the value. An alias puts off that upcast until the name is used.
        let whole = self.cx.core_var(name.name, body.ty);
        let part = self.upcast(self.mention(whole, name.span), ty);
        Ok(self.node(
            ExprKind::Fix(whole, self.sugar(Sugar::Alias(var, part, body), body.ty, span)),
            body.ty,
            span,
        ))
    }
}

/// A variable followed only by `.l` and `!! i` steps.
fn is_path(expr: surface::Expr<'_>) -> bool {
    match expr.kind {
        Written::Var(_) => true,
        Written::Project(record, _) => is_path(record),
        Written::Binary(Binary::Index, array, index) => is_simple_index(index) && is_path(array),
        _ => false,
    }
}

fn is_simple_index(expr: surface::Expr<'_>) -> bool {
    match expr.kind {
        Written::Var(_) | Written::Literal(_) => true,
        Written::Unary(Unary::Base(Operator::Negate), operand) => is_simple_index(operand),
        Written::Binary(
            Binary::Base(Operator::Add | Operator::Subtract | Operator::Multiply),
            left,
            right,
        ) => is_simple_index(left) && is_simple_index(right),
        _ => false,
    }
}
