//! How often each variable is used, and how.

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Expr, ExprKind, Var};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Uses<'a>(FxHashMap<Var<'a>, Count>);

#[derive(Clone, Copy, Default)]
pub(super) struct Count {
    pub total: usize,
    /// As the object of a `Read` or a `Select`.
    pub reads: usize,
    /// As the source of a `Copy`, a `Pick` or an `Update`.
    pub copies: usize,
    /// As the function of a `Call`.
    pub calls: usize,
    /// As an argument of `Continue`.
    pub repeats: usize,
}

impl Count {
    /// Whether the object itself may be needed, and not only its slots. A variable that is newer than the
    /// count has no uses on record.
    pub fn escapes(self) -> bool {
        self.total == 0 || self.total > self.reads + self.copies
    }
}

impl<'a> Uses<'a> {
    pub fn count(expr: Expr<'a>) -> Self {
        let mut uses = Uses::default();
        uses.add(expr);
        uses
    }

    pub fn add(&mut self, expr: Expr<'a>) {
        expr.walk(&mut |node| {
            let (operand, counter): (_, fn(&mut Count) -> &mut usize) = match node.kind {
                ExprKind::Var(_) => (node, |count| &mut count.total),
                ExprKind::Read(object, _) | ExprKind::Primitive(Primitive::Select, &[object, _]) => {
                    (object, |count| &mut count.reads)
                }
                ExprKind::Copy(source)
                | ExprKind::Pick(source)
                | ExprKind::Primitive(Primitive::Update, &[source, ..]) => {
                    (source, |count| &mut count.copies)
                }
                ExprKind::Call(function, _) => (function, |count| &mut count.calls),
                ExprKind::Continue(_, arguments) => {
                    let vars = arguments.iter().filter_map(|argument| argument.as_var());
                    return vars.for_each(|var| self.0.entry(var).or_default().repeats += 1);
                }
                _ => return,
            };
            if let Some(var) = operand.as_var() {
                *counter(self.0.entry(var).or_default()) += 1;
            }
        });
    }

    pub fn of(&self, var: Var<'a>) -> Count {
        self.0.get(&var).copied().unwrap_or_default()
    }

    /// Takes the uses in a deleted expression off the totals.
    pub fn forget(&mut self, expr: Expr<'a>) {
        expr.walk(&mut |node| {
            if let Some(count) = node.as_var().and_then(|var| self.0.get_mut(&var)) {
                count.total = count.total.saturating_sub(1);
            }
        });
    }
}
