//! Which cells must stay cells. An upcast that may fail asks whether a field is lazy, to fail no sooner and no
//! later than it should. It may fail if the field holds `Bot`, or a self with a plain component.

use fiplus_ir::object::{Expr, ExprKind, Shape};
use fiplus_ir::types::{Type, TypeKind};

use super::effects::contains;

#[derive(Clone, Copy)]
pub(super) enum CellTests {
    None,
    OfBot,
    OfAny,
}

impl CellTests {
    pub fn of(program: Expr<'_>) -> Self {
        match contains(program, &|expr| matches!(expr.kind, ExprKind::IsCell(_))) {
            false => CellTests::None,
            true if has_plain_self(program) => CellTests::OfAny,
            true => CellTests::OfBot,
        }
    }

    pub fn may_ask(self, cell: Expr<'_>) -> bool {
        match self {
            CellTests::None => false,
            CellTests::OfBot => may_hold_bot(cell.shape),
            CellTests::OfAny => true,
        }
    }
}

pub(super) fn has_plain_self(program: Expr<'_>) -> bool {
    contains(program, &|expr| match (expr.kind, expr.shape) {
        (ExprKind::Fix(_), Shape::Object(index)) => {
            index.keys.iter().any(|key| key.is_eager() || key.is_variable())
        }
        _ => false,
    })
}

pub(super) fn may_hold_bot(shape: Shape<'_>) -> bool {
    /// A large type is not searched.
    const LARGEST: u32 = 2000;
    fn search(ty: Type<'_>) -> bool {
        ty.kind == TypeKind::Bot || ty.kind.children().any(|(child, _)| search(child))
    }
    shape.index().is_none_or(|index| index.ty.is_open || index.ty.size > LARGEST || search(index.ty))
}
