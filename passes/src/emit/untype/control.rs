//! Branches, handlers and tail calls, as statements that put their value somewhere.

use fiplus_ir::direct::{Arm, Expr, ExprKind, Operation, Var};
use fiplus_ir::js::{self, StmtKind};
use fiplus_ir::literal::Primitive;

use super::Direct;
use super::operations::has_tag;
use crate::emit::Emitter;
use crate::emit::control::{Sink, Target, negate};
use crate::emit::values::Expressions;

impl<'a> Emitter<'a, Direct<'a>> {
    pub(super) fn deliver(&mut self, expr: Expr<'a>, target: Target<'a>) {
        use ExprKind::*;
        let js = self.at(expr.span);
        match expr.kind {
            Block(bindings, result) => {
                self.bindings(bindings);
                self.deliver(result, target);
            }
            If(..) | Case(..) | IfTag { .. } if self.is_too_deep_for_else(target) => {
                self.labelled(js, target, |this, target| this.deliver(expr, target))
            }
            If(condition, then, otherwise) => {
                let (mut test, mut branches) = (self.value(condition), [then, otherwise]);
                // The short way out comes first, so that the long way is not indented.
                if !target.falls_through() && is_straight(otherwise) && !is_straight(then) {
                    test = negate(js, Direct::is_ordered(condition), test);
                    branches.reverse();
                }
                self.branch(js, test, branches, target, Self::deliver);
            }
            Case(sum, arms) => {
                let sum = self.atom(sum);
                self.choose(js, sum, arms, target, |this, arm, target| this.take(arm, sum, target));
            }
            IfTag { exception, tag, arm, otherwise } => {
                let exception = self.atom(exception);
                let test = has_tag(js, exception, self.value(tag));
                self.branch(js, test, [Some(arm), None], target, |this, arm, target| match arm {
                    Some(arm) => this.take(arm, exception, target),
                    None => this.deliver(otherwise, target),
                });
            }
            Handle(body, arm) => {
                // The handler stays in place during a call, so none is a tail call.
                let looping = self.source.looping.take();
                let body = self.block(|this| this.deliver(body, target));
                self.source.looping = looping;
                let handler = self.block(|this| {
                    let name = this.constant(arm.var.name, caught(js));
                    this.names.bind(arm.var, name);
                    this.deliver(arm.body, target);
                });
                self.push(expr.span, StmtKind::Try(body, handler));
            }
            Call { arguments, .. }
                if target.sink == Sink::Return
                    && self.source.looping.is_some_and(|it| calls_last(expr, it)) =>
            {
                let values = self.operands(arguments.iter().copied());
                self.assign_all(js, &self.innermost_loop.clone(), &values);
                self.push(expr.span, StmtKind::Continue);
            }
            _ => {
                let value = self.value(expr);
                self.put(js, value, target.sink);
                target.exit.into_iter().for_each(|exit| self.push(expr.span, exit));
            }
        }
    }

    fn take(&mut self, arm: Arm<'a>, carrier: js::Expr<'a>, target: Target<'a>) {
        if self.source.used.contains(&arm.var) {
            self.bind_payload(arm.var, carrier);
        }
        self.deliver(arm.body, target);
    }
}

/// The exception that reached this handler.
pub(super) fn caught(js: js::Builder<'_>) -> js::Expr<'_> {
    js.call_global("$caught", [js.node(js::ExprKind::Thrown)])
}

/// Whether `expr` can end in a call of `function`.
pub(super) fn calls_last<'a>(expr: Expr<'a>, function: Var<'a>) -> bool {
    use ExprKind::*;
    let within = |tail| calls_last(tail, function);
    match expr.kind {
        Call { callee, .. } => matches!(callee.kind, Var(var) if var == function),
        Block(_, tail) | Handle(_, Arm { body: tail, .. }) => within(tail),
        If(_, then, otherwise) | IfTag { arm: Arm { body: then, .. }, otherwise, .. } => {
            within(then) || within(otherwise)
        }
        Case(_, arms) => arms.iter().any(|arm| within(arm.body)),
        _ => false,
    }
}

/// Whether it is neither a branch nor a form that always takes statements.
fn is_straight(expr: Expr<'_>) -> bool {
    use ExprKind::{Block, Case, Handle, If, IfTag};
    match expr.kind {
        ExprKind::Operation(operation, _) => operation != Operation::Primitive(Primitive::Assign),
        kind => !matches!(kind, If(..) | Block(..) | Case(..) | IfTag { .. } | Handle(..)),
    }
}

/// Whether it is a small tree of conditions, with nothing at its leaves that is sure to take statements.
pub(super) fn fits_expression(expr: Expr<'_>) -> bool {
    fn fits(expr: Expr<'_>, depth: usize) -> bool {
        let ExprKind::If(_, then, otherwise) = expr.kind else { return is_straight(expr) };
        depth > 0 && fits(then, depth - 1) && fits(otherwise, depth - 1)
    }
    fits(expr, 4)
}
