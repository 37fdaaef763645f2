//! How often and how each variable is used, kept up to date as code is built and dropped.

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Expr, ExprKind, Table, Var};

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    /// Never too low.
    pub count: u32,
    /// Whether some use calls it, reads it or otherwise takes it apart.
    pub is_taken_apart: bool,
}

#[derive(Default)]
pub(super) struct Uses<'a>(Table<Var<'a>, Usage>);

impl<'a> Uses<'a> {
    pub fn of(&self, var: Var<'a>) -> Usage {
        self.0.get(&var).copied().unwrap_or_default()
    }

    /// Counts the children of one node that are variables.
    pub fn add_operands(&mut self, expr: Expr<'a>) {
        expr.for_each_child(&mut |child| self.add(child));
        if let ExprKind::Read(subject, _)
        | ExprKind::Call(subject, _)
        | ExprKind::Case(subject, _)
        | ExprKind::Primitive(Primitive::Select | Primitive::Update, &[subject, ..]) = expr.kind
            && let Some(var) = subject.as_var()
        {
            self.0.slot(var).get_or_insert_default().is_taken_apart = true;
        }
    }

    pub fn remove_operands(&mut self, expr: Expr<'a>) {
        expr.for_each_child(&mut |child| self.remove(child));
    }

    /// Counts the expression if it is a variable.
    pub fn add(&mut self, expr: Expr<'a>) {
        if let Some(var) = expr.as_var() {
            self.0.slot(var).get_or_insert_default().count += 1;
        }
    }

    pub fn remove(&mut self, expr: Expr<'a>) {
        if let Some(usage) = expr.as_var().and_then(|var| self.0.slot(var).as_mut()) {
            usage.count = usage.count.saturating_sub(1);
        }
    }
}
