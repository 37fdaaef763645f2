//! `indices`: final `core` to `object`, in the functional convention, with `Coerce` nodes.
//!
//! A value becomes an object with a slot for each component of its type, keyed by that component's index:
//!
//! ```text
//! 1          =>  { int: 1 }
//! \x -> e    =>  { |A -> B|: \x -> e }
//! f a        =>  f[|A -> B|](a)
//! e : T      =>  coerce e from S to T
//! ```
//!
//! These are the paper's J-rules without their destinations, which `destinations` adds. What a type abstraction
//! takes and a type application passes is up to the [`Specializer`].

mod distribute;
mod exports;
mod fuse;
mod result;
mod switch;

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{self, Arm, Binding, Builder, Definition, Dialect, Expr, ExprKind, Shape};
use fiplus_ir::types::{Type, TypeVar};
use fiplus_ir::{Cx, core};
use rustc_hash::FxHashMap;

use super::build::{Typed, malformed};
use crate::objects::specialization::{Specializer, keys};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("indices", "store each component of a value under its type index", Transform::Lower(run))
        .gives(Form::Coercions);

fn run<'a>(session: &Session<'a>, program: core::Program<'a>) -> object::Program<'a> {
    let program = fuse::direct_calls(session.cx, program);
    let specializer = keys::specializer(session.cx);
    let mut lowering = Lowering { cx: session.cx, specializer, vars: FxHashMap::default() };
    // J-Def
    let definitions: Vec<_> =
        program.definitions.iter().map(|each| lowering.define(each.var, each.value)).collect();
    let b = Builder::new(session.cx, program.result.span);
    let value = lowering.expr(program.result);
    let result = match program.result.ty.as_exporting() {
        Some(records) => exports::tuple(session, b, value, records),
        None => result::export(session, b, value, program.result.ty),
    };
    let mut dialect = Dialect::default();
    (dialect.coercions, dialect.fixes, dialect.tail_calls, dialect.early_reads) = (true, true, true, true);
    let result_type = object::ResultType::Cp(program.result.ty);
    object::Program { body: b.block(definitions, result), result_type, dialect }
}

struct Lowering<'a> {
    cx: Cx<'a>,
    specializer: Specializer<'a, keys::Cp>,
    vars: FxHashMap<core::Var<'a>, object::Var<'a>>,
}

impl<'a> Lowering<'a> {
    fn expr(&mut self, expr: core::Expr<'a>) -> Expr<'a> {
        use core::ExprKind::*;
        let (cx, ty) = (self.cx, expr.ty);
        let b = Builder::new(cx, expr.span);
        match expr.kind {
            // J-Base
            Literal(literal) => b.wrap(b.literal(literal), ty),
            // J-Var
            Var(var) => b.var(self.var(var)),
            // J-TopAbs, J-TopTAbs
            Lambda(..) | TypeLambda(..) | Record { lazy: true, .. } if ty.is_top_like => b.empty(),
            // J-TopRcd
            Record { value, .. } | Fold(value) | Unfold(value) if ty.is_top_like => {
                discard(b, [self.expr(value)])
            }
            // J-Abs
            Lambda(param, body) => {
                b.wrap(b.contents(ExprKind::Lambda(cx.list([self.var(param)]), self.expr(body)), ty), ty)
            }
            // J-TAbs
            TypeLambda(var, body) => {
                b.wrap(b.contents(self.abstraction(var, |this| this.expr(body)), ty), ty)
            }
            // J-Rcd
            Record { value, lazy: true, .. } => b.wrap(b.delay(self.expr(value)), ty),
            Record { value, .. } | Fold(value) => b.wrap(self.expr(value), ty),
            Unfold(value) => b.force(self.slot(value)),
            // J-App
            Apply(function, argument) => {
                distribute::apply(b, self.expr(function), function.ty, self.expr(argument), argument.ty)
            }
            // J-TApp
            TypeApply(function, argument) => {
                match self.specializer.arguments(b, [((), argument)]).as_deref() {
                    Some(&[keys]) => {
                        distribute::instantiate(b, self.expr(function), function.ty, argument, keys)
                    }
                    _ => malformed(b),
                }
            }
            // J-Proj
            Project(record, label) => distribute::project(b, self.projected(record), record.ty, label),
            // J-Merge
            Merge(parts) => b.merge(merged_parts(parts).into_iter().map(|part| self.expr(part))),
            Upcast(value) => upcast(b, self.expr(value), value.ty, ty),
            Let(..) => self.lets(b, expr),
            // J-Fix
            Fix(var, body) => {
                b.node(ExprKind::Fix(Arm { var: self.var(var), body: self.fused(body, ty) }), b.shape(ty))
            }
            If(condition, then, otherwise) => {
                b.node(ExprKind::If(self.slot(condition), self.expr(then), self.expr(otherwise)), b.shape(ty))
            }
            Switch(scrutinee, cases) => self.switch(b, scrutinee, cases, ty),
            Primitive(primitive, operands) => self.primitive(b, primitive, operands, ty),
            Sugar(_) => malformed(b),
        }
    }

    /// A type abstraction takes the attributes of its variable.
    fn abstraction(&mut self, var: TypeVar<'a>, body: impl FnOnce(&mut Self) -> Expr<'a>) -> ExprKind<'a> {
        let parameters = self.specializer.enter(&[var]);
        let body = body(self);
        self.specializer.leave(&parameters);
        match parameters[..] {
            [(_, keys)] => ExprKind::AttributeLambda(keys, body),
            _ => malformed(Builder::new(self.cx, body.span)).kind,
        }
    }

    fn var(&mut self, var: core::Var<'a>) -> object::Var<'a> {
        let cx = self.cx;
        *self.vars.entry(var).or_insert_with(|| cx.object_var(var.name, Shape::Object(cx.index(var.ty))))
    }

    fn define(&mut self, var: core::Var<'a>, value: core::Expr<'a>) -> Binding<'a> {
        Binding::Let(Definition { var: self.var(var), value: self.expr(value) })
    }

    /// A chain of `let`s is one block.
    fn lets(&mut self, b: Builder<'a>, mut expr: core::Expr<'a>) -> Expr<'a> {
        let mut bindings = Vec::new();
        loop {
            expr = match expr.kind {
                core::ExprKind::Let(var, value, body) => {
                    bindings.push(self.define(var, value));
                    body
                }
                core::ExprKind::Upcast(value) if self.cx.equivalent(value.ty, expr.ty) => value,
                _ => return b.block(bindings, self.expr(expr)),
            };
        }
    }

    /// The operand of a projection may be a merge of unfoldings, which need not be disjoint.
    fn projected(&mut self, record: core::Expr<'a>) -> Expr<'a> {
        let core::ExprKind::Merge(parts) = record.kind else { return self.expr(record) };
        let parts = parts.iter().map(|part| (self.expr(part), part.ty)).collect();
        super::build::merge_overlapping(Builder::new(self.cx, record.span), parts)
    }

    /// The contents of the one slot of an expression's value.
    fn slot(&mut self, expr: core::Expr<'a>) -> Expr<'a> {
        Builder::new(self.cx, expr.span).get(self.expr(expr), expr.ty)
    }

    /// Primitives work on the contents of slots, except for what arrays, references and libraries hold.
    fn primitive(
        &mut self,
        b: Builder<'a>,
        primitive: Primitive,
        operands: &[core::Expr<'a>],
        ty: Type<'a>,
    ) -> Expr<'a> {
        let operands =
            b.cx.list(operands.iter().enumerate().map(|(position, operand)| match (primitive, position) {
                (Primitive::Import | Primitive::Export, _)
                    if let core::ExprKind::Literal(name) = operand.kind =>
                {
                    b.literal(name)
                }
                (Primitive::Array | Primitive::NewRef, _) | (Primitive::Assign, 1) => self.expr(operand),
                (Primitive::Export, _) => self.expr(operand),
                _ => self.slot(operand),
            }));
        let kind = ExprKind::Primitive(primitive, operands);
        match primitive {
            Primitive::Element | Primitive::Deref | Primitive::Import => b.node(kind, b.shape(ty)),
            _ => b.wrap(b.contents(kind, ty), ty),
        }
    }
}

/// Sees through nested merges, each of which would need an index of its own.
fn merged_parts<'a>(parts: &[core::Expr<'a>]) -> Vec<core::Expr<'a>> {
    let (mut flat, mut pending) = (Vec::new(), Vec::from_iter(parts.iter().rev().copied()));
    while let Some(part) = pending.pop() {
        match part.kind {
            core::ExprKind::Merge(inner) => pending.extend(inner.iter().rev()),
            _ => flat.push(part),
        }
    }
    flat
}

/// J-Sub, or J-SubEq when the types have one index.
fn upcast<'a>(b: Builder<'a>, value: Expr<'a>, from: Type<'a>, to: Type<'a>) -> Expr<'a> {
    if b.cx.equivalent(from, to) { value } else { b.node(ExprKind::Coerce { value, from, to }, b.shape(to)) }
}

/// Runs the operands for their effects, and gives a top-like value.
fn discard<'a>(b: Builder<'a>, operands: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
    let mut bindings = Vec::new();
    for operand in operands {
        b.share(&mut bindings, operand);
    }
    b.block(bindings, b.empty())
}
