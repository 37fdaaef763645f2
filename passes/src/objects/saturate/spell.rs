//! Spells what the e-graph has left in the way that engines run fastest. It removes no copy, so it comes last.
//!
//! ```text
//! copy(v)                       =>  {a = v.a; b = v.b}
//! fresh(pick v {a} , {b = e})   =>  fresh({a = v.a; b = e})
//! {f = \x -> e}                 =>  let t = \x -> e; {f = t}
//! ```
//!
//! Stores under known keys are far quicker than `Object.assign`, and a literal is allocated at its full size.

use fiplus_ir::Cx;
use fiplus_ir::object::{Builder, Expr, ExprKind, Slot};
use fiplus_ir::types::Key;

use super::knowledge::is_suspended;
use crate::Session;

/// A wider object is left as it is, so that the code stays in proportion.
const MOST_SLOTS: usize = 32;

pub(super) fn spell<'a>(session: &Session<'a>, body: Expr<'a>) -> Expr<'a> {
    name_closures(session.cx, stores_and_literals(session, body, false), false)
}

/// Code that runs once has little to gain, so it stays closer to `-O0`.
fn repeats(expr: Expr<'_>) -> bool {
    is_suspended(expr) || matches!(expr.kind, ExprKind::Loop(_))
}

/// V8 takes `z.k = (x) => …` for a method that will live long, and allocates it slowly in the old generation,
/// where it keeps all that it captures alive. It does not if the function is first given a name.
fn name_closures<'a>(cx: Cx<'a>, expr: Expr<'a>, may_repeat: bool) -> Expr<'a> {
    let inside = |expr: Expr<'a>| {
        expr.map_children(cx, &mut |child| name_closures(cx, child, may_repeat || repeats(expr)))
    };
    if let ExprKind::Fresh(literal) = expr.kind
        && let ExprKind::Object(_) = literal.kind
    {
        return expr.with_kind(cx, ExprKind::Fresh(inside(literal)));
    }
    let expr = inside(expr);
    let (ExprKind::Object(slots), true) = (expr.kind, may_repeat) else { return expr };
    let (build, mut bindings) = (Builder::new(cx, expr.span), Vec::new());
    let slots = cx.list(slots.iter().map(|&slot| match slot.value.kind {
        ExprKind::Lambda(..) | ExprKind::AttributeLambda(..) => {
            Slot { value: build.share(&mut bindings, slot.value), ..slot }
        }
        _ => slot,
    }));
    build.block(bindings, expr.with_kind(cx, ExprKind::Object(slots)))
}

fn stores_and_literals<'a>(session: &Session<'a>, expr: Expr<'a>, may_repeat: bool) -> Expr<'a> {
    let may_repeat = may_repeat || repeats(expr);
    let expr = expr.map_children(session.cx, &mut |child| stores_and_literals(session, child, may_repeat));
    let build = Builder::new(session.cx, expr.span);
    match (expr.kind, known_keys(expr)) {
        (ExprKind::Copy(value), Some(&[key])) => {
            session.count("copies kept as stores", 1);
            build.object([Slot { key, value: build.read(value, key) }])
        }
        (ExprKind::Copy(value), Some([_, ..])) if may_repeat => {
            session.count("copies kept as stores", 1);
            expr.with_kind(session.cx, ExprKind::Pick(value))
        }
        (ExprKind::Fresh(writer), Some(keys)) if may_repeat => {
            let mut slots = Vec::new();
            // With more slots than keys, one store overwrites another.
            if !list_slots(build, writer, &mut slots) || slots.len() != keys.len() {
                return expr;
            }
            let literal = writer.with_kind(session.cx, ExprKind::Object(session.cx.list(slots)));
            expr.with_kind(session.cx, ExprKind::Fresh(literal))
        }
        _ => expr,
    }
}

/// The keys of an object, if they are few and none depends on a type argument.
fn known_keys(object: Expr<'_>) -> Option<&[Key<'_>]> {
    let keys = object.shape.index()?.keys;
    (keys.len() <= MOST_SLOTS && keys.iter().all(|key| !key.ty.is_open)).then_some(keys)
}

/// Lists the stores of a writer, in order. Tells whether it does nothing else.
fn list_slots<'a>(build: Builder<'a>, writer: Expr<'a>, slots: &mut Vec<Slot<'a>>) -> bool {
    match writer.kind {
        ExprKind::Object(own) => slots.extend(own),
        ExprKind::Merge(parts) => return parts.iter().all(|part| list_slots(build, part, slots)),
        ExprKind::Pick(source) if let (Some(_), Some(keys)) = (source.as_var(), known_keys(writer)) => {
            slots.extend(keys.iter().map(|&key| Slot { key, value: build.read(source, key) }))
        }
        _ => return false,
    }
    true
}
