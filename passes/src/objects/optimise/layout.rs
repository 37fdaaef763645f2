//! `layout`: wherever keys are constants, a merge becomes one object literal and a width upcast nothing.
//!
//! ```text
//! merge(a, b)    =>  { x = a.x, y = b.y }
//! pick(a)        =>  a
//! ```
//!
//! Objects may then have more keys than their shapes say, so a merge that stays generic first picks the keys
//! of each part. A pick of one key that is not a label builds a new object, which `unwrap` can then remove.

use fiplus_ir::literal::Literal;
use fiplus_ir::object::{Builder, Convention, Expr, ExprKind, Program, Slot};
use fiplus_ir::types::Index;
use indexmap::IndexMap;

use super::cell_tests::{has_plain_self, may_hold_bot};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("layout", "turn merges into object literals, and drop width upcasts", Transform::Object(run))
        .takes(&[Form::Functional, Form::Specialised])
        .gives(Form::Bare);

fn run<'a>(session: &Session<'a>, mut program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    program.dialect.convention = Convention::Bare;
    program.dialect.exact_shapes = false;
    // Lowering guards against such a self wherever some instantiation might make one.
    let has_plain_self = has_plain_self(program.body);
    program.rewrite(cx, &mut |expr| {
        let build = Builder::new(cx, expr.span);
        let closed = expr.shape.index().filter(|index| !index.ty.is_open);
        match (expr.kind, closed) {
            (ExprKind::Merge(parts), Some(_)) => literal(build, parts),
            (ExprKind::Merge(parts), None) => {
                let exact = |&part: &Expr<'a>| part.shape.index().map_or(part, |keys| build.pick(part, keys));
                expr.with_kind(cx, ExprKind::Merge(cx.list(parts.iter().map(exact))))
            }
            (ExprKind::Pick(source), Some(index)) if is_free(index) => {
                // Behind a variable, so that a `Fix` or a `Pick` keeps its own shape.
                let mut bindings = Vec::new();
                let source = build.share(&mut bindings, source);
                build.block(bindings, build.node(source.kind, expr.shape))
            }
            (ExprKind::Pick(source), Some(index)) => {
                let mut bindings = Vec::new();
                let source = build.share(&mut bindings, source);
                let slot = |&key| Slot { key, value: build.read(source, key) };
                build.block(bindings, build.object(index.keys.iter().map(slot)))
            }
            (ExprKind::IsCell(field), _) if !has_plain_self && !may_hold_bot(field.shape) => {
                build.literal(Literal::Bool(true))
            }
            (ExprKind::Force(read), _)
                if !has_plain_self && matches!(read.kind, ExprKind::Read(_, key) if key.is_eager()) =>
            {
                read
            }
            _ => expr,
        }
    })
}

fn is_free(target: Index<'_>) -> bool {
    match target.keys {
        [] => false,
        [only] => only.label().is_some(),
        _ => true,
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
