//! Copies of code that binds no type variable.

use std::cell::RefCell;

use fiplus_ir::Cx;
use fiplus_ir::object::{Expr, ExprKind, Var};
use rustc_hash::FxHashMap;

/// The same expression with new binders.
pub(super) fn copy<'a>(cx: Cx<'a>, expr: Expr<'a>) -> Expr<'a> {
    fn rename<'a>(cx: Cx<'a>, names: &RefCell<FxHashMap<Var<'a>, Var<'a>>>, expr: Expr<'a>) -> Expr<'a> {
        expr.for_each_binder(&mut |var| {
            _ = names.borrow_mut().insert(var, cx.object_var(var.name, var.shape))
        });
        let renamed = |var| names.borrow().get(&var).copied().unwrap_or(var);
        match expr.kind {
            ExprKind::Var(var) => expr.with_kind(cx, ExprKind::Var(renamed(var))),
            kind => expr.with_kind(cx, kind.map(cx, &renamed, &mut |child| rename(cx, names, child))),
        }
    }
    rename(cx, &RefCell::default(), expr)
}
