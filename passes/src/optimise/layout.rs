//! `layout`: wherever keys are constants, a merge becomes one object literal and a width upcast nothing.
//!
//! ```text
//! merge(a, b)    =>  { x = a.x, y = b.y }
//! pick(a)        =>  a
//! ```
//!
//! Objects may then have more keys than their shapes say, so a merge that stays generic first picks the keys
//! of each part. A pick of one key that is not a label builds a new object, which `unwrap` can then remove.

use fiplus_ir::object::{Builder, Convention, Expr, ExprKind, Program, Shape, Slot};
use fiplus_ir::types::{Index, Key};
use indexmap::IndexMap;

use super::effects::contains;
use crate::Session;

pub(super) fn run<'a>(session: &Session<'a>, mut program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    let reads_can_fail = contains(program.body, &has_eager_self);
    program.dialect.convention = Convention::Bare;
    program.rewrite(cx, &mut |expr| {
        let build = Builder::new(cx, expr.span);
        let closed = expr.shape.index().filter(|index| !index.ty.is_open);
        // Unlike a read, a force is never moved or dropped until it is known to be harmless.
        let checked = |read: Expr<'a>, key: Key<'a>| {
            if reads_can_fail && key.is_eager() { build.force(read) } else { read }
        };
        match (expr.kind, closed) {
            (ExprKind::Read(_, key), _) => checked(expr, key),
            (ExprKind::Merge(parts), Some(_)) => literal(build, parts),
            (ExprKind::Merge(parts), None) => {
                let exact = |&part: &Expr<'a>| part.shape.index().map_or(part, |keys| build.pick(part, keys));
                expr.with_kind(cx, ExprKind::Merge(cx.list(parts.iter().map(exact))))
            }
            (ExprKind::Pick(source), Some(index)) if is_free(index, reads_can_fail) => {
                // Behind a variable, so that a `Fix` or a `Pick` keeps its own shape.
                let mut bindings = Vec::new();
                let source = build.share(&mut bindings, source);
                build.block(bindings, build.node(source.kind, expr.shape))
            }
            (ExprKind::Pick(source), Some(index)) => {
                let mut bindings = Vec::new();
                let source = build.share(&mut bindings, source);
                let slot = |&key| Slot { key, value: checked(build.read(source, key), key) };
                build.block(bindings, build.object(index.keys.iter().map(slot)))
            }
            _ => expr,
        }
    })
}

/// A self with a plain component, which has no forwarder, so that reading it early fails.
fn has_eager_self(expr: Expr<'_>) -> bool {
    let (ExprKind::Fix(_), Shape::Object(index)) = (expr.kind, expr.shape) else { return false };
    index.keys.iter().any(|key| key.is_eager() || key.is_variable())
}

fn is_free(target: Index<'_>, reads_can_fail: bool) -> bool {
    match target.keys {
        [] => false,
        [only] => only.label().is_some(),
        keys => !(reads_can_fail && keys.iter().any(|key| key.is_eager())),
    }
}

fn literal<'a>(build: Builder<'a>, parts: &[Expr<'a>]) -> Expr<'a> {
    let mut bindings = Vec::new();
    let mut slots = IndexMap::new();
    for &part in parts {
        let keys = part.shape.index().map_or(&[][..], |index| index.keys);
        let part = build.share(&mut bindings, part);
        slots.extend(keys.iter().map(|&key| (key, build.read(part, key))));
    }
    // One order for each set of keys gives the engine one hidden class for it.
    slots.sort_keys();
    build.block(bindings, build.object(slots.into_iter().map(|(key, value)| Slot { key, value })))
}
