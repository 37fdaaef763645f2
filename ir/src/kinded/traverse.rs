//! The one place that knows the children of each node.

use super::{Expr, ExprKind, ExprNode, Program};

impl<'a> ExprNode<'a> {
    /// Calls `visit` on each expression directly inside, from left to right.
    pub fn for_each_child(&self, mut visit: impl FnMut(Expr<'a>)) {
        match self.kind {
            ExprKind::Literal(_) | ExprKind::Var(..) => {}
            ExprKind::Lambda(_, only) | ExprKind::Select(only, _) | ExprKind::Inject(_, only) => visit(only),
            ExprKind::Apply(first, second) | ExprKind::Update(first, _, second) => {
                [first, second].into_iter().for_each(visit);
            }
            ExprKind::Let(binding, body) => [binding.value, body].into_iter().for_each(visit),
            ExprKind::If(condition, yes, no) => [condition, yes, no].into_iter().for_each(visit),
            ExprKind::Record(fields) => fields.iter().for_each(|&(_, value)| visit(value)),
            ExprKind::Case(scrutinee, arms) => {
                visit(scrutinee);
                arms.iter().for_each(|arm| visit(arm.body));
            }
            ExprKind::Primitive(_, operands) => operands.iter().copied().for_each(visit),
        }
    }
}

impl<'a> Program<'a> {
    /// Calls `visit` on every expression, each before those inside it.
    pub fn for_each_expr(&self, mut visit: impl FnMut(Expr<'a>)) {
        fn walk<'a>(expr: Expr<'a>, visit: &mut impl FnMut(Expr<'a>)) {
            visit(expr);
            expr.for_each_child(|child| walk(child, visit));
        }
        self.definitions.iter().for_each(|definition| walk(definition.value, &mut visit));
        walk(self.result, &mut visit);
    }

    /// The number of expressions.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.for_each_expr(|_| size += 1);
        size
    }
}
