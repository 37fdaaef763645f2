//! Expressions, bindings and functions.

use fiplus_ir::direct::{Binding, Expr, ExprKind, Lambda, Operation, Var};
use fiplus_ir::js::{self, StmtKind};
use fiplus_ir::literal::Primitive;
use fiplus_ir::types::Base;
use fiplus_ir::{Name, Span};

use super::Direct;
use super::control::{calls_last, fits_expression};
use super::operations::fail;
use crate::emit::Emitter;
use crate::emit::control::{Sink, Target};
use crate::emit::primitives::literal;
use crate::emit::values::{Evaluated, Expressions, Namer};

impl<'a> Expressions<'a> for Direct<'a> {
    type Expr = Expr<'a>;

    fn span(expr: Expr<'a>) -> Span {
        expr.span
    }

    fn evaluate(this: &mut Emitter<'a, Self>, expr: Expr<'a>, namer: Namer<'_, 'a, Self>) -> Evaluated<'a> {
        use ExprKind::*;
        let js = this.at(expr.span);
        Evaluated::Inline(match expr.kind {
            Literal(value) => literal(js, value),
            Var(var) => js.var(this.names.of(var)),
            Lambda(lambda) => js.node(js::ExprKind::Arrow(this.function(lambda, None))),
            Call { callee, arguments, .. } => {
                let operands = this.operands([callee].iter().chain(arguments).copied());
                js.call(operands[0], operands[1..].iter().copied())
            }
            Block(bindings, result) => {
                this.bindings(bindings);
                return Self::evaluate(this, result, namer);
            }
            Operation(operation, operands) => {
                let operands = this.operands(operands.iter().copied());
                this.operation(js, operation, &operands)
            }
            Fail(failure, site) => fail(js, failure, this.value(site)),
            Raise(exception) => js.call_global("$raise", [this.value(exception)]),
            // There is no such helper, so a schedule that brings one here is reported as our fault.
            CallCc(_) => js.global("$callccWithNoTrampoline"),
            // With no `callcc` there are no continuations, so this operand never gives a value.
            Throw(continuation, _) => this.value(continuation),
            If(condition, then, otherwise) if fits_expression(expr) => {
                return this.conditional(js, condition, [then, otherwise], namer);
            }
            If(..) | Case(..) | IfTag { .. } | Handle(..) => {
                let name = namer(this);
                this.push(expr.span, StmtKind::Let(name, None));
                this.deliver(expr, Target::new(Sink::Assign(name)));
                return Evaluated::Declared(name);
            }
        })
    }

    fn is_ordered(condition: Expr<'a>) -> bool {
        let ExprKind::Operation(Operation::Primitive(primitive), _) = condition.kind else { return false };
        matches!(primitive, Primitive::Base(_, base) if base != Base::Double)
    }
}

impl<'a> Emitter<'a, Direct<'a>> {
    pub(super) fn bindings(&mut self, bindings: &[Binding<'a>]) {
        for binding in bindings {
            match *binding {
                Binding::Let(var, value) if var.name == Name::NONE && !self.source.used.contains(&var) => {
                    self.deliver(value, Target::new(Sink::Discard))
                }
                Binding::Let(var, value) | Binding::Unpack(_, var, value) => self.define(var, value),
                Binding::Recursive(group) => {
                    let names: Vec<Name<'a>> = group.iter().map(|&(var, _)| self.bind(var)).collect();
                    for (&(var, value), name) in group.iter().zip(names) {
                        let ExprKind::Lambda(lambda) = value.kind else { continue };
                        let function = js::ExprKind::Arrow(self.function(lambda, Some(var)));
                        self.push(value.span, StmtKind::Const(name, self.at(value.span).node(function)));
                    }
                }
            }
        }
    }

    /// `itself` is the variable that holds it, if it has one.
    pub(super) fn function(&mut self, lambda: Lambda<'a>, itself: Option<Var<'a>>) -> js::Function<'a> {
        let looping = itself.filter(|&var| calls_last(lambda.body, var));
        let outer = std::mem::replace(&mut self.source.looping, looping);
        let (body, params) = self.nested(|this| {
            let params: Vec<Name<'a>> = lambda.params.iter().map(|&var| this.bind(var)).collect();
            match looping {
                Some(_) => this.repeat(lambda, params.clone()),
                None => this.deliver(lambda.body, Target::RETURN),
            }
            params
        });
        self.source.looping = outer;
        js::Function { params: self.cx.list(params.into_iter().map(js::Param)), body: self.cx.list(body) }
    }

    fn repeat(&mut self, lambda: Lambda<'a>, carriers: Vec<Name<'a>>) {
        let js = self.at(lambda.body.span);
        let outer = std::mem::replace(&mut self.innermost_loop, carriers);
        let (mut body, ()) = self.nested(|this| {
            // A closure must keep this turn's value.
            for &param in lambda.params {
                if this.source.captured.contains(&param) {
                    let name = this.constant(param.name, js.var(this.names.of(param)));
                    this.names.bind(param, name);
                }
            }
            this.deliver(lambda.body, Target::RETURN);
        });
        self.innermost_loop = outer;
        body.pop_if(|last| matches!(last.kind, StmtKind::Continue));
        self.push(js.span, StmtKind::Loop(self.cx.list(body)));
    }
}
