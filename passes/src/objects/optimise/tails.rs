//! The places where an expression gives its value.

use fiplus_ir::Cx;
use fiplus_ir::object::{Arm, Binding, Expr, ExprKind, Loop};

type Mapper<'f, 'a> = &'f mut dyn FnMut(Expr<'a>) -> Expr<'a>;

/// What a block, a branching or a loop runs first, and the expressions that may then give its value. Any other
/// form has neither.
pub(super) fn parts<'a>(expr: Expr<'a>) -> (Vec<Expr<'a>>, Vec<Expr<'a>>) {
    match expr.kind {
        ExprKind::Block(bindings, result) => {
            (bindings.iter().flat_map(Binding::definitions).map(|each| each.value).collect(), vec![result])
        }
        ExprKind::If(condition, then, otherwise) => (vec![condition], vec![then, otherwise]),
        ExprKind::Case(union, [left, right]) => (vec![union], vec![left.body, right.body]),
        ExprKind::Loop(inner) => (inner.params.iter().map(|param| param.value).collect(), vec![inner.body]),
        _ => Default::default(),
    }
}

/// The same form around what `f` makes of the second of its [`parts`].
pub(super) fn map_branches<'a>(cx: Cx<'a>, expr: Expr<'a>, f: Mapper<'_, 'a>) -> Option<Expr<'a>> {
    let kind = match expr.kind {
        ExprKind::Block(bindings, result) => ExprKind::Block(bindings, f(result)),
        ExprKind::If(condition, then, otherwise) => ExprKind::If(condition, f(then), f(otherwise)),
        ExprKind::Case(union, arms) => {
            ExprKind::Case(union, cx.alloc(arms.map(|arm| Arm { body: f(arm.body), ..arm })))
        }
        ExprKind::Loop(inner) => ExprKind::Loop(cx.alloc(Loop { body: f(inner.body), ..*inner })),
        _ => return None,
    };
    Some(expr.with_kind(cx, kind))
}

pub(super) fn tails<'a>(expr: Expr<'a>) -> Vec<Expr<'a>> {
    tails_until(expr, |_| false)
}

fn tails_until<'a>(expr: Expr<'a>, stops: fn(Expr<'a>) -> bool) -> Vec<Expr<'a>> {
    let (mut found, mut pending) = (Vec::new(), vec![expr]);
    while let Some(expr) = pending.pop() {
        match parts(expr).1 {
            branches if branches.is_empty() || stops(expr) => found.push(expr),
            branches => pending.extend(branches),
        }
    }
    found
}

pub(super) fn map_tails<'a>(cx: Cx<'a>, expr: Expr<'a>, f: Mapper<'_, 'a>) -> Expr<'a> {
    map_branches(cx, expr, &mut |branch| map_tails(cx, branch, f)).unwrap_or_else(|| f(expr))
}

/// The tails from which a `Continue` would start the same loop as one in place of `expr`. A loop is one of them.
pub(super) fn own_tails<'a>(expr: Expr<'a>) -> Vec<Expr<'a>> {
    tails_until(expr, |inner| matches!(inner.kind, ExprKind::Loop(_)))
}

pub(super) fn map_own_tails<'a>(cx: Cx<'a>, expr: Expr<'a>, f: Mapper<'_, 'a>) -> Expr<'a> {
    match expr.kind {
        ExprKind::Loop(_) => f(expr),
        _ => map_branches(cx, expr, &mut |branch| map_own_tails(cx, branch, f)).unwrap_or_else(|| f(expr)),
    }
}
