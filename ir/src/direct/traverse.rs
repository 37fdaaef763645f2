//! The one place that knows the children of each node.

use super::{Arm, Binding, Expr, ExprKind, ExprNode, Lambda, Program};
use crate::Cx;
use crate::changes::Changes;

impl<'a> ExprNode<'a> {
    /// The bindings and result of a block. Anything else is a result without bindings.
    pub fn as_block(&'a self) -> (&'a [Binding<'a>], Expr<'a>) {
        match self.kind {
            ExprKind::Block(bindings, result) => (bindings, result),
            _ => (&[], self),
        }
    }

    /// Calls `visit` on each expression directly inside, from left to right.
    pub fn for_each_child(&self, mut visit: impl FnMut(Expr<'a>)) {
        match self.kind {
            ExprKind::Literal(_) | ExprKind::Var(_) => {}
            ExprKind::Lambda(Lambda { body, .. }) | ExprKind::CallCc(Arm { body, .. }) => visit(body),
            ExprKind::Fail(_, only) | ExprKind::Raise(only) => visit(only),
            ExprKind::Call { callee, arguments, .. } => {
                visit(callee);
                arguments.iter().copied().for_each(visit);
            }
            ExprKind::Block(bindings, result) => {
                bindings.iter().for_each(|binding| binding.for_each_value(&mut visit));
                visit(result);
            }
            ExprKind::Operation(_, operands) => operands.iter().copied().for_each(visit),
            ExprKind::If(condition, yes, no) => [condition, yes, no].into_iter().for_each(visit),
            ExprKind::Case(scrutinee, arms) => {
                visit(scrutinee);
                arms.iter().for_each(|arm| visit(arm.body));
            }
            ExprKind::IfTag { exception, tag, arm, otherwise } => {
                [exception, tag, arm.body, otherwise].into_iter().for_each(visit);
            }
            ExprKind::Handle(first, Arm { body: second, .. }) | ExprKind::Throw(first, second) => {
                [first, second].into_iter().for_each(visit);
            }
        }
    }

    /// Calls `visit` on this and every expression inside it, each before its children.
    pub fn for_each_expr(&'a self, visit: &mut impl FnMut(Expr<'a>)) {
        visit(self);
        self.for_each_child(|child| child.for_each_expr(visit));
    }

    /// The node with the same binders, type and span around what `f` makes of each child, from left to right.
    /// It is this very node if no child changes.
    pub fn map_children(&'a self, cx: Cx<'a>, mut f: impl FnMut(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
        let mut changes = Changes::new();
        self.for_each_child(|child| changes.record(child, f(child)));
        match changes.replay() {
            Some(replay) => cx.alloc(ExprNode { kind: self.kind.map(cx, replay), ..*self }),
            None => self,
        }
    }
}

impl<'a> ExprKind<'a> {
    fn map(self, cx: Cx<'a>, mut f: impl FnMut(Expr<'a>) -> Expr<'a>) -> Self {
        use ExprKind::*;
        match self {
            Literal(_) | Var(_) => self,
            Lambda(lambda) => Lambda(super::Lambda { body: f(lambda.body), ..lambda }),
            Call { callee, types, arguments } => {
                Call { callee: f(callee), types, arguments: cx.list(arguments.iter().copied().map(f)) }
            }
            Block(bindings, result) => {
                Block(cx.list(bindings.iter().map(|binding| binding.map_values(cx, &mut f))), f(result))
            }
            Operation(operation, operands) => Operation(operation, cx.list(operands.iter().copied().map(f))),
            If(condition, yes, no) => If(f(condition), f(yes), f(no)),
            Case(scrutinee, arms) => Case(f(scrutinee), cx.list(arms.iter().map(|arm| arm.map(&mut f)))),
            IfTag { exception, tag, arm, otherwise } => {
                IfTag { exception: f(exception), tag: f(tag), arm: arm.map(&mut f), otherwise: f(otherwise) }
            }
            Fail(failure, site) => Fail(failure, f(site)),
            Raise(exception) => Raise(f(exception)),
            Handle(body, arm) => Handle(f(body), arm.map(f)),
            CallCc(arm) => CallCc(arm.map(f)),
            Throw(target, value) => Throw(f(target), f(value)),
        }
    }
}

impl<'a> Arm<'a> {
    /// The same variable around another body.
    pub fn map(self, f: impl FnOnce(Expr<'a>) -> Expr<'a>) -> Self {
        Arm { body: f(self.body), ..self }
    }
}

impl<'a> Binding<'a> {
    pub(crate) fn for_each_value(self, mut visit: impl FnMut(Expr<'a>)) {
        match self {
            Binding::Let(_, value) | Binding::Unpack(_, _, value) => visit(value),
            Binding::Recursive(functions) => functions.iter().for_each(|&(_, value)| visit(value)),
        }
    }

    /// The same variables with other values.
    pub fn map_values(self, cx: Cx<'a>, mut f: impl FnMut(Expr<'a>) -> Expr<'a>) -> Self {
        match self {
            Binding::Let(var, value) => Binding::Let(var, f(value)),
            Binding::Unpack(hidden, var, value) => Binding::Unpack(hidden, var, f(value)),
            Binding::Recursive(functions) => {
                Binding::Recursive(cx.list(functions.iter().map(|&(var, value)| (var, f(value)))))
            }
        }
    }
}

impl Program<'_> {
    /// The number of expressions.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.body.for_each_expr(&mut |_| size += 1);
        size
    }
}
