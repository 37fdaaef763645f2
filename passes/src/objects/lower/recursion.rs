//! `recursion`: `object` to `object`. A `Fix` around a function becomes a recursive definition.
//!
//! ```text
//! let f = fix g. { k: \x -> .. g .. }   =>   rec f = { k: \x -> .. f .. }
//! ```
//!
//! Making a function runs none of it, so nothing can meet it unfinished, and it needs no forwarder.

use fiplus_ir::Cx;
use fiplus_ir::object::{Arm, Binding, Builder, Definition, Expr, ExprKind, Program, Slot, Var};
use rustc_hash::FxHashMap;

use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("recursion", "define recursive functions by name", Transform::Object(run))
        .takes(&[Form::Fixes])
        .gives(Form::TailCalls);

fn run<'a>(session: &Session<'a>, mut program: Program<'a>) -> Program<'a> {
    program.dialect.fixes = false;
    let mut recursion = Recursion { cx: session.cx, renamed: FxHashMap::default() };
    Program { body: recursion.expr(program.body), ..program }
}

struct Recursion<'a> {
    cx: Cx<'a>,
    /// From the variable of a `Fix` to that of the `let` around it.
    renamed: FxHashMap<Var<'a>, Var<'a>>,
}

impl<'a> Recursion<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let (cx, b) = (self.cx, Builder::new(self.cx, expr.span));
        if let Some(function) = recursive_function(expr) {
            return b.block([self.define(function.var, function)], b.var(function.var));
        }
        match expr.kind {
            ExprKind::Var(var) => self.renamed.get(&var).map_or(expr, |&var| b.var(var)),
            ExprKind::Block(bindings, result) if bindings.iter().any(names_function) => {
                let bindings = cx.list(bindings.iter().map(|binding| self.binding(*binding)));
                expr.with_kind(cx, ExprKind::Block(bindings, self.expr(result)))
            }
            _ => expr.map_children(cx, &mut |child| self.expr(child)),
        }
    }

    fn binding(&mut self, binding: Binding<'a>) -> Binding<'a> {
        match binding {
            Binding::Let(Definition { var, value }) => match recursive_function(value) {
                Some(function) => self.define(var, function),
                None => Binding::Let(Definition { var, value: self.expr(value) }),
            },
            Binding::Rec(group) => Binding::Rec(
                self.cx.list(group.iter().map(|each| Definition { value: self.expr(each.value), ..*each })),
            ),
            Binding::Attribute(_) => binding,
        }
    }

    fn define(&mut self, var: Var<'a>, function: Arm<'a>) -> Binding<'a> {
        self.renamed.insert(function.var, var);
        Binding::Rec(self.cx.list([Definition { var, value: self.expr(function.body) }]))
    }
}

fn names_function(binding: &Binding<'_>) -> bool {
    binding.definitions().iter().any(|definition| recursive_function(definition.value).is_some())
}

fn recursive_function(expr: Expr<'_>) -> Option<Arm<'_>> {
    let ExprKind::Fix(arm) = expr.kind else { return None };
    let ExprKind::Object([Slot { value, .. }]) = arm.body.kind else { return None };
    matches!(value.kind, ExprKind::Lambda(..) | ExprKind::AttributeLambda(..)).then_some(arm)
}
