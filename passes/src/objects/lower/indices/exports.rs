//! An exporting program gives a tuple: a cell for its result, and then each export.
//!
//! The support code reads and makes exported values slot by slot, so no optimiser may change their layout. What it
//! meets is a copy, with every field forced. The program's own objects and functions then do not escape, and are
//! optimised as if nothing were exported.

use fiplus_ir::object::{Builder, Expr, ExprKind, Shape, Side};
use fiplus_ir::types::{Type, TypeKind};

use super::result;
use crate::Session;
use crate::objects::lower::build::Typed;

/// `records` are the two components of the value's type.
pub(super) fn tuple<'a>(
    session: &Session<'a>,
    b: Builder<'a>,
    value: Expr<'a>,
    records: [Type<'a>; 2],
) -> Expr<'a> {
    let tuple = |items: Vec<Expr<'a>>| b.node(ExprKind::Tuple(b.cx.list(items)), Shape::Host);
    let mut bindings = Vec::new();
    let value = b.share(&mut bindings, value);
    let [(result, result_type), (exports, exports_type)] = records.map(|record| field(b, value, record));
    let exports = b.share(&mut bindings, exports);
    let mut items = vec![b.delay(tuple(vec![result::export(session, b, result, result_type)]))];
    for record in exports_type.components() {
        let (export, ty) = field(b, exports, record);
        items.push(copy(b, export, ty));
    }
    b.block(bindings, tuple(items))
}

fn field<'a>(b: Builder<'a>, object: Expr<'a>, record: Type<'a>) -> (Expr<'a>, Type<'a>) {
    (b.force(b.get(object, record)), record.kind.payload().unwrap_or(record))
}

/// A deep copy of a value of a plain type. That of a function copies its argument and its result.
fn copy<'a>(b: Builder<'a>, value: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
    let mut bindings = Vec::new();
    let value = b.share(&mut bindings, value);
    let with_slot = |kind| b.wrap(b.contents(kind, ty), ty);
    let copied = match ty.kind {
        TypeKind::And(..) => b.merge(ty.components().into_iter().map(|record| copy(b, value, record))),
        TypeKind::Record { .. } => {
            let (contents, field_type) = field(b, value, ty);
            b.wrap(copy(b, contents, field_type), ty)
        }
        TypeKind::Array(element) => {
            with_slot(ExprKind::Map(b.get(value, ty), b.arm(element, |each| copy(b, each, element))))
        }
        TypeKind::Or(left, right) => {
            let arms = [(Side::Left, left), (Side::Right, right)].map(|(side, held)| {
                b.arm(held, |value| with_slot(ExprKind::Inject(side, copy(b, value, held))))
            });
            b.case(value, ty, arms, b.shape(ty))
        }
        TypeKind::Arrow { param, result, .. } => {
            let function = b.arm(param, |argument| {
                let call = ExprKind::Call(b.get(value, ty), b.cx.list([copy(b, argument, param)]));
                copy(b, b.node(call, b.shape(result)), result)
            });
            with_slot(ExprKind::Lambda(b.cx.list([function.var]), function.body))
        }
        _ => b.wrap(b.get(value, ty), ty),
    };
    b.block(bindings, copied)
}
