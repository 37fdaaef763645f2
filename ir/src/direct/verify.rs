//! Checks that binders are distinct and in scope, types are well kinded, and each node has the type that it claims.

use super::{Arm, Binding, Expr, ExprKind, ExprNode, InScope, Program, TypeError};
use crate::{Cx, Diagnostic, Span};

type Checked = Result<(), Box<Diagnostic>>;

impl<'a> Program<'a> {
    pub fn verify(&self, cx: Cx<'a>) -> Result<(), Diagnostic> {
        Verifier { cx, scope: InScope::new(cx) }.expr(self.body).map_err(|error| *error)?;
        self.check_printed(cx, self.body.as_block().1.span).map_err(|error| *error)
    }

    pub(super) fn check_printed(&self, cx: Cx<'a>, span: Span) -> Checked {
        if self.printed.fits(cx, self.body.ty) {
            return Ok(());
        }
        let message = format!("a result of type `{}` cannot be printed as `{}`", self.body.ty, self.printed);
        at(span, Err(message))
    }
}

impl<'a> TypeError<'a> {
    /// The error, at the child of `node` that is at fault.
    pub(super) fn in_node(self, node: &ExprNode<'a>) -> Box<Diagnostic> {
        let mut children = Vec::new();
        node.for_each_child(|child| children.push(child.as_block().1.span));
        self.among(&children, node.span)
    }

    pub(super) fn in_binding(self, binding: Binding<'a>) -> Box<Diagnostic> {
        let mut values = Vec::new();
        binding.for_each_value(|value| values.push(value.as_block().1.span));
        self.among(&values, Span::NONE)
    }

    pub(super) fn among(self, children: &[Span], whole: Span) -> Box<Diagnostic> {
        let span = self.child.and_then(|at| children.get(at)).unwrap_or(&whole);
        Box::new(Diagnostic::error(*span, self.message))
    }
}

fn at(span: Span, checked: Result<(), String>) -> Checked {
    checked.map_err(|message| Box::new(Diagnostic::error(span, message)))
}

struct Verifier<'a> {
    cx: Cx<'a>,
    scope: InScope<'a>,
}

impl<'a> Verifier<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Checked {
        let mark = self.scope.mark();
        self.parts(expr)?;
        self.scope.leave(mark);
        let implied = expr.kind.infer(self.cx).map_err(|error| error.in_node(expr))?;
        // An implied type is made of sound ones, but a block's may mention what the block unpacks.
        if implied != Some(expr.ty) || matches!(expr.kind, ExprKind::Block(..)) {
            at(expr.span, self.scope.ty(expr.ty))?;
        }
        match implied {
            Some(ty) if !self.cx.same_type(ty, expr.ty) => {
                at(expr.span, Err(format!("this has type `{ty}`, but is marked `{}`", expr.ty)))
            }
            _ => Ok(()),
        }
    }

    fn parts(&mut self, expr: Expr<'a>) -> Checked {
        let span = expr.span;
        match expr.kind {
            ExprKind::Literal(_) => Ok(()),
            ExprKind::Var(var) => at(span, self.scope.var(var)),
            ExprKind::Lambda(lambda) => {
                at(span, lambda.type_params.iter().try_for_each(|&var| self.scope.bind_con(var)))?;
                at(span, lambda.params.iter().try_for_each(|&var| self.scope.bind(var)))?;
                self.expr(lambda.body)
            }
            ExprKind::Call { callee, types, arguments } => {
                at(span, types.iter().try_for_each(|&con| self.scope.con(con)))?;
                self.expr(callee).and_then(|()| self.each(arguments))
            }
            ExprKind::Block(bindings, result) => {
                bindings.iter().try_for_each(|&binding| self.binding(binding))?;
                self.expr(result)
            }
            ExprKind::Operation(operation, operands) => {
                at(span, self.scope.operation(operation)).and_then(|()| self.each(operands))
            }
            ExprKind::If(condition, yes, no) => self.each(&[condition, yes, no]),
            ExprKind::Case(scrutinee, arms) => {
                self.expr(scrutinee)?;
                arms.iter().try_for_each(|&arm| self.arm(arm))
            }
            ExprKind::IfTag { exception, tag, arm, otherwise } => {
                self.each(&[exception, tag])?;
                self.arm(arm).and_then(|()| self.expr(otherwise))
            }
            ExprKind::Fail(_, only) | ExprKind::Raise(only) => self.expr(only),
            ExprKind::Handle(body, arm) => self.expr(body).and_then(|()| self.arm(arm)),
            ExprKind::CallCc(arm) => self.arm(arm),
            ExprKind::Throw(target, value) => self.each(&[target, value]),
        }
    }

    fn each(&mut self, exprs: &[Expr<'a>]) -> Checked {
        exprs.iter().try_for_each(|expr| self.expr(expr))
    }

    fn arm(&mut self, arm: Arm<'a>) -> Checked {
        let mark = self.scope.mark();
        at(arm.body.span, self.scope.bind(arm.var))?;
        self.expr(arm.body).map(|()| self.scope.leave(mark))
    }

    fn binding(&mut self, binding: Binding<'a>) -> Checked {
        match binding {
            Binding::Let(var, value) => {
                self.expr(value).and_then(|()| at(value.span, self.scope.bind(var)))?
            }
            Binding::Unpack(hidden, var, value) => {
                self.expr(value)?;
                at(value.span, self.scope.bind_con(hidden).and_then(|()| self.scope.bind(var)))?;
            }
            Binding::Recursive(functions) => {
                functions.iter().try_for_each(|&(var, value)| at(value.span, self.scope.bind(var)))?;
                functions.iter().try_for_each(|&(_, value)| self.expr(value))?;
            }
        }
        binding.check(self.cx).map_err(|error| error.in_binding(binding))
    }
}
