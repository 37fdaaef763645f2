//! Moves an operation into the tails of its operand, where the e-graph can see what it applies to.
//!
//! ```text
//! op(let x = a; b)                      =>  let x = a; op(b)
//! (if c then fresh(a) else b).k         =>  if c then fresh(a).k else b.k
//! fresh(if c then copy(a) else b)       =>  if c then fresh(copy(a)) else fresh(b)
//! copy(if c then fresh(a) else fresh(b)) =>  if c then copy(fresh(a)) else copy(fresh(b))
//! ```

use fiplus_ir::Cx;
use fiplus_ir::literal::Primitive::{Select, Update};
use fiplus_ir::object::{Arm, Builder, Expr, ExprKind, Loop, Shape};

/// Gives `None` if there is nothing to move.
pub(super) fn sink<'a>(cx: Cx<'a>, expr: Expr<'a>) -> Option<Expr<'a>> {
    use ExprKind::*;
    if let Primitive(Select | Update, [tuple, rest @ ..]) = expr.kind {
        let (bindings @ [_, ..], tuple) = sink(cx, tuple).unwrap_or(tuple).as_block() else { return None };
        let mut operands = [tuple].into_iter().chain(rest.iter().copied());
        let operation = expr.map_children(cx, &mut |old| operands.next().unwrap_or(old));
        return Some(Builder::new(cx, expr.span).block(bindings.iter().copied(), operation));
    }
    let (Read(operand, _) | Pick(operand) | Fresh(operand) | Copy(operand) | Force(operand)) = expr.kind
    else {
        return None;
    };
    let around = |outer: Expr<'a>, inner: Expr<'a>| outer.map_children(cx, &mut |_| inner);
    let operand = match (expr.kind, operand.kind) {
        (Read(..), Fresh(writer)) if branches(writer) => {
            return Some(map_tails(cx, writer, expr.shape, &|tail| around(expr, around(operand, tail))));
        }
        _ if branches(operand) && gains_in_tails(expr, operand) => {
            return Some(map_tails(cx, operand, expr.shape, &|tail| around(expr, tail)));
        }
        (_, Block(..)) => operand,
        _ => sink(cx, operand)?,
    };
    let (bindings, result) = operand.as_block();
    Some(Builder::new(cx, expr.span).block(bindings.iter().copied(), around(expr, result)))
}

fn gains_in_tails<'a>(operation: Expr<'a>, operand: Expr<'a>) -> bool {
    use ExprKind::*;
    match operation.kind {
        Read(..) => any_tail(operand, &|tail| matches!(tail.kind, Fresh(_))),
        Fresh(_) => any_tail(operand, &|tail| matches!(tail.kind, Copy(_))),
        Copy(_) => !any_tail(operand, &|tail| !matches!(tail.kind, Fresh(_) | Continue(..) | Fail(_))),
        _ => false,
    }
}

/// A loop with attributes is left whole, because its tails have other shapes than it has.
pub(super) fn branches(expr: Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::If(..) | ExprKind::Case(..) => true,
        ExprKind::Loop(inner) => inner.attributes.is_empty(),
        _ => false,
    }
}

fn any_tail<'a>(expr: Expr<'a>, test: &dyn Fn(Expr<'a>) -> bool) -> bool {
    match expr.kind {
        ExprKind::Block(_, result) => any_tail(result, test),
        ExprKind::If(_, then, otherwise) => any_tail(then, test) || any_tail(otherwise, test),
        ExprKind::Case(_, arms) => arms.iter().any(|arm| any_tail(arm.body, test)),
        ExprKind::Loop(inner) if branches(expr) => any_tail(inner.body, test),
        _ => test(expr),
    }
}

/// Applies `f`, whose results have this shape, to each tail that gives a result.
fn map_tails<'a>(cx: Cx<'a>, expr: Expr<'a>, shape: Shape<'a>, f: &dyn Fn(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
    let tails = |inner| map_tails(cx, inner, shape, f);
    let kind = match expr.kind {
        ExprKind::Block(bindings, result) => ExprKind::Block(bindings, tails(result)),
        ExprKind::If(condition, then, otherwise) => ExprKind::If(condition, tails(then), tails(otherwise)),
        ExprKind::Case(union, arms) => {
            ExprKind::Case(union, cx.alloc(arms.map(|arm| Arm { body: tails(arm.body), ..arm })))
        }
        ExprKind::Loop(inner) if branches(expr) => {
            ExprKind::Loop(cx.alloc(Loop { body: tails(inner.body), ..*inner }))
        }
        ExprKind::Continue(..) | ExprKind::Fail(_) => expr.kind,
        _ => return f(expr),
    };
    Builder::new(cx, expr.span).node(kind, shape)
}

/// Applies `f` to the position and value of each argument with which a loop's body starts the loop again.
pub(super) fn map_continues<'a>(
    cx: Cx<'a>,
    body: Expr<'a>,
    f: &dyn Fn(usize, Expr<'a>) -> Expr<'a>,
) -> Expr<'a> {
    let tails = |inner| map_continues(cx, inner, f);
    let kind = match body.kind {
        ExprKind::Block(bindings, result) => ExprKind::Block(bindings, tails(result)),
        ExprKind::If(condition, then, otherwise) => ExprKind::If(condition, tails(then), tails(otherwise)),
        ExprKind::Case(union, arms) => {
            ExprKind::Case(union, cx.alloc(arms.map(|arm| Arm { body: tails(arm.body), ..arm })))
        }
        ExprKind::Continue(attributes, arguments) => ExprKind::Continue(
            attributes,
            cx.list(arguments.iter().enumerate().map(|(position, argument)| f(position, argument))),
        ),
        _ => return body,
    };
    body.with_kind(cx, kind)
}
