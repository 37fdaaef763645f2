//! Selections from known tuples, and updates of them.

use fiplus_ir::Name;
use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Expr, ExprKind};

use super::{Demand, Simplifier};

/// An update is merged with the operation before it only if that has at most this many operands.
const WIDEST_MERGED: usize = 64;
/// How many updates a selection looks back through.
const LONGEST_CHAIN: usize = 8;

impl<'a> Simplifier<'a> {
    pub(super) fn select(&mut self, expr: Expr<'a>, tuple: Expr<'a>, offset: Expr<'a>) -> Expr<'a> {
        let mut tuple = self.operand(tuple, Name::NONE, Demand::TakenApart).atom;
        let offset = self.atom(offset);
        for _ in 0..LONGEST_CHAIN {
            match self.value_of(tuple).map(|value| value.kind) {
                Some(ExprKind::Tuple(items))
                    if let Some(item) = offset.as_offset().and_then(|at| items.get(at)) =>
                {
                    return item;
                }
                Some(ExprKind::Primitive(Primitive::Update, [earlier, changes @ ..])) => {
                    match changes.as_chunks().0.iter().rfind(|[at, _]| is_same(at, offset) != Some(false)) {
                        None => tuple = earlier,
                        Some([at, value]) if is_same(at, offset) == Some(true) => return value,
                        Some(_) => break,
                    }
                }
                _ => break,
            }
        }
        self.fold(expr, Primitive::Select, self.cx.list([tuple, offset]))
    }

    pub(super) fn update(&mut self, expr: Expr<'a>, tuple: Expr<'a>, changes: &[Expr<'a>]) -> Expr<'a> {
        let tuple = self.operand(tuple, Name::NONE, Demand::TakenApart).atom;
        let changes = self.atoms(changes);
        let start = match self.value_of(tuple).map(|value| value.kind) {
            Some(ExprKind::Tuple(items)) if let Some(items) = updated(items, changes) => {
                return expr.with_kind(self.cx, ExprKind::Tuple(self.cx.list(items)));
            }
            Some(ExprKind::Primitive(Primitive::Update, earlier)) if earlier.len() <= WIDEST_MERGED => {
                earlier
            }
            _ => &[tuple],
        };
        let operands = self.cx.list(start.iter().chain(changes).copied());
        expr.with_kind(self.cx, ExprKind::Primitive(Primitive::Update, operands))
    }
}

fn updated<'a>(items: &[Expr<'a>], changes: &[Expr<'a>]) -> Option<Vec<Expr<'a>>> {
    let mut items = (items.len() <= WIDEST_MERGED).then(|| items.to_vec())?;
    for [offset, value] in changes.as_chunks().0 {
        *items.get_mut(offset.as_offset()?)? = value;
    }
    Some(items)
}

/// Whether two offsets are equal, if that is known.
fn is_same<'a>(a: Expr<'a>, b: Expr<'a>) -> Option<bool> {
    match a.as_var() {
        Some(var) => (b.as_var() == Some(var)).then_some(true),
        None => Some(a.as_offset()? == b.as_offset()?),
    }
}
