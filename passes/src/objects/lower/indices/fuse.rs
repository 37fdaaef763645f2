//! A recursive function that is upcast to its declared type takes the upcast inside:
//!
//! ```text
//! fix f. (\(x: A) -> e) : B -> C   =>   fix f. \(y: B) -> let x = y : A in (e : C)
//! ```
//!
//! And where its own variable is upcast and called, it is called directly:
//!
//! ```text
//! (f : B -> C) a   =>   f (a : A) : C
//! ```
//!
//! Behind S-Arrow's wrapper, tail calls would not be to the function itself, and would take stack.

use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind};
use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Cx, core};
use rustc_hash::FxHashSet;

use super::{Lowering, upcast};
use crate::objects::lower::build::Typed;

pub(super) fn direct_calls<'a>(cx: Cx<'a>, program: core::Program<'a>) -> core::Program<'a> {
    let mut recursive = FxHashSet::default();
    program.rewrite(cx, &mut |expr| {
        if let core::ExprKind::Fix(var, _) = expr.kind {
            recursive.insert(var);
        }
        expr
    });
    program.rewrite(cx, &mut |expr| direct_call(cx, expr, &recursive).unwrap_or(expr))
}

fn direct_call<'a>(
    cx: Cx<'a>,
    call: core::Expr<'a>,
    recursive: &FxHashSet<core::Var<'a>>,
) -> Option<core::Expr<'a>> {
    use core::ExprKind::{Apply, Upcast, Var};
    let Apply(upcast, argument) = call.kind else { return None };
    let Upcast(function) = upcast.kind else { return None };
    let mut head = function;
    while let Apply(earlier, _) = head.kind {
        head = earlier;
    }
    if !matches!(head.kind, Var(var) if recursive.contains(&var)) {
        return None;
    }
    let (TypeKind::Arrow { param: given, .. }, TypeKind::Arrow { param, result, .. }) =
        (upcast.ty.kind, function.ty.kind)
    else {
        return None;
    };
    if call.ty.is_top_like || result.is_top_like || cx.equivalent(function.ty, upcast.ty) {
        return None;
    }
    let to = |value: core::Expr<'a>, ty| {
        if value.ty == ty { value } else { cx.core_expr(Upcast(value), ty, upcast.span) }
    };
    Some(to(cx.core_expr(Apply(function, to(to(argument, given), param)), result, call.span), call.ty))
}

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
                Some(self.abstraction(var, |this| this.fused(body, result)))
            }
            _ => None,
        };
        match function {
            Some(function) => b.wrap(b.contents(function, target), target),
            None => upcast(b, self.expr(expr), expr.ty, target),
        }
    }
}
