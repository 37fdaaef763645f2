//! Counts the places in a program that copy or allocate.

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Convention, ExprKind, Program, ResultType, Slot};
use serde::Serialize;

/// Each place counts once, however often it runs.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Cost {
    /// Operations that move slots from one object to another.
    pub copies: usize,
    /// Operations that make an object, or a tuple that stands for a record or a variant. Functions, cells and arrays are left out.
    pub allocations: usize,
}

impl Cost {
    pub(super) fn of(program: &Program) -> Self {
        // A writer fills an object that `Fresh` made, and the parts of a merge write straight into it.
        let has_writers = program.dialect.convention == Convention::Destinations;
        let has_tuples = matches!(program.result_type, ResultType::Kinded(_));
        let mut cost = Cost::default();
        program.body.walk(&mut |expr| {
            cost.copies += match expr.kind {
                ExprKind::Copy(_)
                | ExprKind::Pick(_)
                | ExprKind::Coerce { .. }
                | ExprKind::Primitive(Primitive::Update, _) => 1,
                ExprKind::Merge(parts) if !has_writers => parts.len(),
                // Spelling a copy as stores does not remove it.
                ExprKind::Object(slots) => usize::from(slots.iter().any(is_moved)),
                _ => 0,
            };
            cost.allocations += usize::from(match expr.kind {
                ExprKind::Fresh(_) | ExprKind::Fix(_) | ExprKind::Coerce { .. } => true,
                ExprKind::Object(slots) => !has_writers && !slots.is_empty(),
                ExprKind::Merge(_) | ExprKind::Pick(_) => !has_writers,
                ExprKind::Tuple(_) | ExprKind::Primitive(Primitive::Update, _) => has_tuples,
                _ => false,
            });
        });
        cost
    }
}

fn is_moved(slot: &Slot) -> bool {
    matches!(slot.value.kind, ExprKind::Read(_, key) if key == slot.key)
}
