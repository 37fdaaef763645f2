//! A recursive function that is upcast to its declared type takes the upcast inside:
//!
//! ```text
//! fix f. (\(x: A) -> e) : B -> C   =>   fix f. \(y: B) -> let x = y : A in (e : C)
//! ```
//!
//! Behind S-Arrow's wrapper, its tail calls would not be to itself, and would take stack.

use fiplus_ir::core;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind};
use fiplus_ir::types::{Type, TypeKind};

use super::{Lowering, upcast};
use crate::lower::build::Typed;

impl<'a> Lowering<'a> {
    /// Lowers an expression, upcast to `target`.
    pub(super) fn fused(&mut self, expr: core::Expr<'a>, target: Type<'a>) -> Expr<'a> {
        use core::ExprKind::{Lambda, TypeLambda, Upcast};
        let (cx, b) = (self.cx, Builder::new(self.cx, expr.span));
        let is_identity = cx.equivalent(expr.ty, target);
        let function = match (expr.kind, target.kind) {
            (Upcast(value), _) if is_identity => return self.fused(value, expr.ty),
            _ if is_identity || target.is_top_like || expr.ty.is_top_like => None,
            (Lambda(var, body), TypeKind::Arrow { param, result, .. }) if cx.equivalent(param, var.ty) => {
                Some(ExprKind::Lambda(cx.list([self.var(var)]), self.fused(body, result)))
            }
            (Lambda(var, body), TypeKind::Arrow { param, result, .. }) if cx.is_subtype(param, var.ty) => {
                let given = cx.object_var(var.name, b.shape(param));
                let narrowed =
                    Definition { var: self.var(var), value: upcast(b, b.var(given), param, var.ty) };
                let body = b.block([Binding::Let(narrowed)], self.fused(body, result));
                Some(ExprKind::Lambda(cx.list([given]), body))
            }
            (TypeLambda(var, body), TypeKind::Forall { constraint, body: result, .. })
                if cx.is_subtype(constraint, var.constraint) =>
            {
                let result = cx.instantiate(result, cx.ty(TypeKind::Var(var)));
                Some(ExprKind::AttributeLambda(var, self.fused(body, result)))
            }
            _ => None,
        };
        match function {
            Some(function) => b.wrap(b.contents(function, target), target),
            None => upcast(b, self.expr(expr), expr.ty, target),
        }
    }
}
