//! `Loop` and `Continue` as `while (true)` and assignments.

use fiplus_ir::Name;
use fiplus_ir::js::{self, StmtKind, Visit};
use fiplus_ir::object::{self, Expr, Var};
use fiplus_ir::types::Index;
use rustc_hash::FxHashSet;

use super::control::{Sink, Target};
use super::{Emitter, Source};

impl<'a> Emitter<'a> {
    /// A function's parameter that does nothing but start the loop is itself the loop's variable.
    pub(super) fn repeat(&mut self, js: js::Builder<'a>, inner: &object::Loop<'a>, target: Target<'a>) {
        let mut carriers = Vec::new();
        for &(var, index) in inner.attributes {
            let first = self.attribute(js, index);
            carriers.push(self.mutable(var.name, first));
        }
        for param in inner.params {
            let is_spare = |&var: &Var<'a>| {
                self.source.uses.get(var).is_parameter && self.source.uses.get(var).is_single()
            };
            carriers.push(match param.value.as_var().filter(is_spare) {
                Some(var) => self.names.of(var),
                None => {
                    let first = self.value(param.value);
                    self.mutable(param.var.name, first)
                }
            });
        }
        let exit = (target.sink != Sink::Return).then_some(StmtKind::Break(None));
        let outer = std::mem::replace(&mut self.innermost_loop, carriers.clone());
        let (mut body, ()) = self.nested(|this| {
            for (&(var, _), &carrier) in inner.attributes.iter().zip(&carriers) {
                let name = this.bind_attribute(var);
                this.push(js.span, StmtKind::Const(name, js.var(carrier)));
            }
            for (param, &carrier) in inner.params.iter().zip(&carriers[inner.attributes.len()..]) {
                // A closure must keep this turn's value.
                let is_captured = this.source.uses.get(param.var).is_captured;
                let name = if is_captured { this.constant(param.var.name, js.var(carrier)) } else { carrier };
                this.names.bind(param.var, name);
            }
            this.deliver(inner.body, Target { exit, ..target });
        });
        self.innermost_loop = outer;
        body.pop_if(|last| matches!(last.kind, StmtKind::Continue));
        self.push(js.span, StmtKind::Loop(self.cx.list(body)));
        target.exit.into_iter().for_each(|exit| self.push(js.span, exit));
    }

    fn mutable(&mut self, source: Name<'a>, first: js::Expr<'a>) -> Name<'a> {
        let name = self.declare(source);
        self.push(first.span, StmtKind::Let(name, Some(first)));
        name
    }

    pub(super) fn go_round(&mut self, js: js::Builder<'a>, attributes: &[Index<'a>], arguments: &[Expr<'a>]) {
        let mut values: Vec<js::Expr<'a>> =
            attributes.iter().map(|&index| self.attribute(js, index)).collect();
        values.extend(self.operands(arguments.iter().copied()));
        self.assign_all(js, &self.innermost_loop.clone(), &values);
        self.push(js.span, StmtKind::Continue);
    }
}

impl<'a, S: Source<'a>> Emitter<'a, S> {
    /// Assigns the variables all at once: a value waits in a temporary if a later one reads the old.
    pub(super) fn assign_all(&mut self, js: js::Builder<'a>, carriers: &[Name<'a>], values: &[js::Expr<'a>]) {
        let (mut read_later, mut steps) = (Reads::default(), Vec::new());
        for (&carrier, &value) in carriers.iter().zip(values).rev() {
            if !matches!(value.kind, js::ExprKind::Var(same) if same == carrier) {
                steps.push((carrier, value, read_later.0.contains(&carrier)));
                read_later.expr(value);
            }
        }
        let mut waiting = Vec::new();
        for (carrier, value, must_wait) in steps.into_iter().rev() {
            if must_wait {
                waiting.push(StmtKind::Assign(js.var(carrier), js.var(self.constant(Name::NONE, value))));
            } else {
                self.push(js.span, StmtKind::Assign(js.var(carrier), value));
            }
        }
        waiting.into_iter().for_each(|kind| self.push(js.span, kind));
    }
}

/// The variables that expressions read at once. Closures never mention a loop's own variables.
#[derive(Default)]
struct Reads<'a>(FxHashSet<Name<'a>>);

impl<'a> Visit<'a> for Reads<'a> {
    fn expr(&mut self, expr: js::Expr<'a>) {
        match expr.kind {
            js::ExprKind::Var(name) => self.0.extend([name]),
            js::ExprKind::Arrow(_) => {}
            _ => expr.visit_children(self),
        }
    }
}
