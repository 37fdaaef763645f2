//! Which continuations must be functions. The others are join points, which cost no closure.

use fiplus_ir::direct::{Expr, ExprKind, ExprNode};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Escapes<'a>(FxHashMap<*const ExprNode<'a>, bool>);

impl<'a> Escapes<'a> {
    /// Whether running it may hand its continuations to other code.
    pub fn within(&mut self, expr: Expr<'a>) -> bool {
        match expr.kind {
            ExprKind::Call { .. } | ExprKind::CallCc(_) => return true,
            ExprKind::Literal(_) | ExprKind::Var(_) | ExprKind::Lambda(_) => return false,
            _ => {}
        }
        if let Some(&known) = self.0.get(&std::ptr::from_ref(expr)) {
            return known;
        }
        let mut found = false;
        expr.for_each_child(|child| found = found || self.within(child));
        self.0.insert(expr, found);
        found
    }

    /// The same, once the operands that choose a branch have run.
    pub fn after_operands(&mut self, expr: Expr<'a>) -> bool {
        match expr.kind {
            ExprKind::If(_, then, otherwise) => self.within(then) || self.within(otherwise),
            ExprKind::Case(_, arms) => arms.iter().any(|arm| self.within(arm.body)),
            ExprKind::IfTag { arm, otherwise, .. } => self.within(arm.body) || self.within(otherwise),
            _ => self.within(expr),
        }
    }
}

pub(super) fn has_handler(expr: Expr<'_>) -> bool {
    let mut found = matches!(expr.kind, ExprKind::Handle(..));
    expr.for_each_child(|child| found = found || has_handler(child));
    found
}
