//! From `cps` to `js`, for programs that use `callcc`.
//!
//! Input: `cps`, before closure conversion. Output: a module whose values are those of `untype`. No function calls
//! another: it returns the call to a loop in the support code, so the stack never grows.
//!
//! ```text
//! f(x, k)                 =>  return [f, [x, k]];
//! halt x                  =>  return [x];
//! join j(x) = b in … j(v) =>  let x; j: { … x = v; break j; } b
//! ```

use fiplus_ir::cps::{Arm, Atom, Binding, Block, End, Function, Program};
use fiplus_ir::direct::{Operation, Var};
use fiplus_ir::js::{self, StmtKind};
use fiplus_ir::{Name, Span};
use rustc_hash::FxHashMap;

use super::operations::{fail, has_tag};
use super::printed::run_by;
use crate::emit::control::Target;
use crate::emit::primitives::literal;
use crate::emit::{Emitter, Source};
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("trampoline", "erase types, and return each call to a loop", Transform::Trampoline(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> js::Program<'a> {
    let mut emitter = Emitter::new(session.cx, Cps::default());
    let body = emitter.block(|this| this.steps(program.body));
    let (entry, prints) = (run_by(emitter.at(Span::NONE), "$trampoline", body), emitter.source.prints);
    emitter.finish_printed(Vec::new(), entry, program.printed, prints)
}

/// What is kept while `cps` is emitted.
#[derive(Default)]
struct Cps<'a> {
    join_params: FxHashMap<Var<'a>, &'a [Var<'a>]>,
    prints: bool,
}

impl<'a> Source<'a> for Cps<'a> {
    type Var = Var<'a>;

    fn name(var: Var<'a>) -> Name<'a> {
        var.name
    }
}

impl<'a> Emitter<'a, Cps<'a>> {
    fn steps(&mut self, block: Block<'a>) {
        self.steps_from(block, 0);
    }

    fn steps_from(&mut self, block: Block<'a>, first: usize) {
        let js = self.at(block.span);
        for (position, binding) in block.bindings.iter().enumerate().skip(first) {
            match *binding {
                Binding::Let { var, operation, operands, span } => {
                    self.source.prints |= operation == Operation::Print;
                    let value = self.operation(self.at(span), operation, &self.atoms(js, operands));
                    self.name_value(var, value);
                }
                Binding::Unpack(_, var, package) => self.name_value(var, self.spell(js, package)),
                Binding::Functions(group) => {
                    let names: Vec<Name<'a>> = group.iter().map(|each| self.bind(each.var)).collect();
                    for (function, name) in group.iter().zip(names) {
                        let (body, params) = self.nested(|this| {
                            let params = Vec::from_iter(function.params.iter().map(|&var| this.bind(var)));
                            this.steps(function.body);
                            params
                        });
                        self.push(js.span, StmtKind::Const(name, js.arrow(params, self.cx.list(body))));
                    }
                }
                Binding::Join(join) => return self.join(js, join, block, position + 1),
                // Only later stages have these.
                Binding::Instantiate(..) | Binding::Object { .. } | Binding::Reserve { .. } => {}
            }
        }
        self.end(js, block.end);
    }

    /// The block goes on from its binding `next`, and then comes the join's body.
    fn join(&mut self, js: js::Builder<'a>, join: Function<'a>, block: Block<'a>, next: usize) {
        for &param in join.params {
            let name = self.bind(param);
            self.push(js.span, StmtKind::Let(name, None));
        }
        let label = self.bind(join.var);
        self.source.join_params.insert(join.var, join.params);
        let rest = self.block(|this| this.steps_from(block, next));
        self.push(js.span, StmtKind::Labelled(label, rest));
        self.steps(join.body);
    }

    fn end(&mut self, js: js::Builder<'a>, end: End<'a>) {
        let give = |this: &mut Self, value| this.push(js.span, StmtKind::Return(Some(value)));
        match end {
            End::Call { callee, arguments, .. } => {
                give(self, js.array([self.spell(js, callee), js.array(self.atoms(js, arguments))]))
            }
            End::Halt(result) => give(self, js.array([self.spell(js, result)])),
            End::Fail(failure, site) => give(self, fail(js, failure, self.spell(js, site))),
            End::Jump(var, arguments) => {
                let params = self.source.join_params.get(&var).copied().unwrap_or_default();
                for (&param, value) in params.iter().zip(self.atoms(js, arguments)) {
                    self.push(js.span, StmtKind::Assign(js.var(self.names.of(param)), value));
                }
                self.push(js.span, StmtKind::Break(Some(self.names.of(var))));
            }
            End::If(condition, then, otherwise) => {
                let test = self.spell(js, condition);
                self.branch(js, test, [then, otherwise], Target::RETURN, |this, block, _| this.steps(block));
            }
            End::Case(sum, arms) => {
                let sum = self.spell(js, sum);
                self.choose(js, sum, arms, Target::RETURN, |this, arm, _| this.take(arm, sum));
            }
            End::IfTag { exception, tag, arm, otherwise } => {
                let exception = self.spell(js, exception);
                let then = self.block(|this| this.take(arm, exception));
                self.push(js.span, StmtKind::If(has_tag(js, exception, self.spell(js, tag)), then, &[]));
                self.steps(otherwise);
            }
        }
    }

    fn take(&mut self, arm: Arm<'a>, carrier: js::Expr<'a>) {
        self.bind_payload(arm.var, carrier);
        self.steps(arm.body);
    }

    fn name_value(&mut self, var: Var<'a>, value: js::Expr<'a>) {
        let name = self.constant(var.name, value);
        self.names.bind(var, name);
    }

    fn spell(&self, js: js::Builder<'a>, atom: Atom<'a>) -> js::Expr<'a> {
        match atom {
            Atom::Var(var) => js.var(self.names.of(var)),
            Atom::Literal(value) => literal(js, value),
        }
    }

    fn atoms(&self, js: js::Builder<'a>, atoms: &[Atom<'a>]) -> Vec<js::Expr<'a>> {
        atoms.iter().map(|&atom| self.spell(js, atom)).collect()
    }
}
