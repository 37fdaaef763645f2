//! Blocks, functions and branches, each built by a closure that may add bindings of its own.

use fiplus_ir::Name;
use fiplus_ir::direct::{Arm, Binding, Expr, ExprKind, Failure, Operation, alternatives};
use fiplus_ir::omega::Con;

use super::{Pairs, Value};

impl<'a> Pairs<'_, 'a> {
    /// An expression that holds the bindings that it needs.
    pub(super) fn block(&mut self, build: impl FnOnce(&mut Self) -> Expr<'a>) -> Expr<'a> {
        let outer = std::mem::take(&mut self.bindings);
        let result = build(self);
        self.b.block(std::mem::replace(&mut self.bindings, outer), result)
    }

    /// Runs the expression now, and gives what stands for its value.
    pub(super) fn named(&mut self, name: Name<'a>, expr: Expr<'a>) -> Expr<'a> {
        if matches!(expr.kind, ExprKind::Var(_) | ExprKind::Literal(_)) {
            return expr;
        }
        let var = self.cx.direct_var(name, expr.ty);
        self.bindings.push(Binding::Let(var, expr));
        self.b.var(var)
    }

    pub(super) fn share(&mut self, expr: Expr<'a>) -> Expr<'a> {
        self.named(Name::NONE, expr)
    }

    pub(super) fn shared(&mut self, value: Value<'a>) -> Value<'a> {
        Value { expr: self.share(value.expr), ..value }
    }

    pub(super) fn function<const N: usize>(
        &mut self,
        params: [(&str, Con<'a>); N],
        body: impl FnOnce(&mut Self, [Expr<'a>; N]) -> Expr<'a>,
    ) -> Expr<'a> {
        let b = self.b;
        let params = params.map(|(name, ty)| b.cx.direct_var(b.cx.name(name), ty));
        b.lambda(&[], &params, self.block(|this| body(this, params.map(|param| b.var(param)))))
    }

    pub(super) fn thunk(&mut self, body: impl FnOnce(&mut Self) -> Expr<'a>) -> Expr<'a> {
        self.function([], |this, []| body(this))
    }

    /// `arm` gets the position of each alternative of the sum, and its payload.
    pub(super) fn case(
        &mut self,
        sum: Expr<'a>,
        mut arm: impl FnMut(&mut Self, usize, Expr<'a>) -> Expr<'a>,
    ) -> Expr<'a> {
        let b = self.b;
        let payloads = alternatives(b.cx, sum.ty).unwrap_or_default().iter().enumerate();
        let arms = payloads.map(|(at, &payload)| {
            let var = b.cx.direct_var(Name::NONE, payload);
            Arm { var, body: self.block(|this| arm(this, at, b.var(var))) }
        });
        b.case(sum, &arms.collect::<Vec<_>>())
    }

    pub(super) fn site(&self) -> Expr<'a> {
        self.b.operation(Operation::Site, &[])
    }

    /// Stands for code that never runs: it cannot be reached, or the translation is to be thrown away.
    pub(super) fn never(&self, ty: Con<'a>) -> Expr<'a> {
        self.b.fail(Failure::Undefined, self.site(), ty)
    }
}
