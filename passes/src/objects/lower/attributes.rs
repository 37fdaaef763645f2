//! `attributes`: `object` to `object` in which every open key is computed before it is used.
//!
//! A key that mentions a type variable depends on the keys that were passed for that variable (Ohori,
//! *Type-Directed Specialization of Polymorphism*). Each is computed once for an instantiation, directly under
//! the innermost binder that it depends on:
//!
//! ```text
//! /\X -> \r -> r[|{l: X}|]   =>   /\X -> attribute |{l: X}|; \r -> r[|{l: X}|]
//! ```

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Loop, Program};
use fiplus_ir::types::{Index, TypeVar};
use rustc_hash::FxHashSet;

use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("attributes", "compute open keys once for each instantiation", Transform::Object(run))
        .takes(Form::OPTIMISABLE)
        .gives(Form::Attributes);

fn run<'a>(session: &Session<'a>, mut program: Program<'a>) -> Program<'a> {
    let mut placer = Placer { cx: session.cx, binders: Vec::new(), placed: FxHashSet::default() };
    program.body = placer.expr(program.body);
    program.dialect.attributes = true;
    program
}

struct Placer<'a> {
    cx: Cx<'a>,
    /// Innermost last.
    binders: Vec<Binder<'a>>,
    /// The indices that the enclosing binders compute.
    placed: FxHashSet<Index<'a>>,
}

struct Binder<'a> {
    vars: Vec<TypeVar<'a>>,
    /// In order of first use.
    computes: Vec<Index<'a>>,
}

impl<'a> Placer<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        use ExprKind::*;
        let cx = self.cx;
        match expr.kind {
            Object(slots) => slots.iter().for_each(|slot| self.need(cx.index(slot.key.ty))),
            Read(_, key) => self.need(cx.index(key.ty)),
            Pick(_) | Fix(_) => expr.shape.index().into_iter().for_each(|it| self.need(it)),
            AttributeCall(_, index) => self.need(index),
            Continue(indices, _) => indices.iter().for_each(|&index| self.need(index)),
            AttributeLambda(var, body) => {
                return expr.with_kind(cx, AttributeLambda(var, self.under(vec![var], body)));
            }
            Loop(inner) => return expr.with_kind(cx, Loop(self.repeat(inner))),
            _ => {}
        }
        expr.map_children(cx, &mut |child| self.expr(child))
    }

    fn repeat(&mut self, inner: &Loop<'a>) -> &'a Loop<'a> {
        let cx = self.cx;
        inner.attributes.iter().for_each(|&(_, first)| self.need(first));
        let params =
            cx.list(inner.params.iter().map(|old| Definition { value: self.expr(old.value), ..*old }));
        let body = self.under(inner.attributes.iter().map(|&(var, _)| var).collect(), inner.body);
        cx.alloc(Loop { params, body, ..*inner })
    }

    fn under(&mut self, vars: Vec<TypeVar<'a>>, body: Expr<'a>) -> Expr<'a> {
        self.binders.push(Binder { vars, computes: Vec::new() });
        let body = self.expr(body);
        let computes = self.binders.pop().map(|binder| binder.computes).unwrap_or_default();
        for index in &computes {
            self.placed.remove(index);
        }
        Builder::new(self.cx, body.span).block(computes.into_iter().map(Binding::Attribute), body)
    }

    fn need(&mut self, index: Index<'a>) {
        let is_passed = index.single().is_some_and(|key| key.is_variable());
        if !index.ty.is_open || is_passed || !self.placed.insert(index) {
            return;
        }
        let free = index.ty.free_variables();
        let binds_one = |binder: &&mut Binder<'a>| binder.vars.iter().any(|var| free.contains(var));
        if let Some(binder) = self.binders.iter_mut().rev().find(binds_one) {
            binder.computes.push(index);
        }
    }
}
