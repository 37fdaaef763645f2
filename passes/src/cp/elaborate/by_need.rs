//! `by-need`: final `core` to final `core` that does by value what the program does by need.
//!
//! A lazy field runs once, at its first use, so a record of one is a thunk:
//!
//! ```text
//! A -> B    ⟶   {thunk: A} -> B          f a              ⟶   f {lazy thunk = a}
//! [A]       ⟶   [{thunk: A}]             let x = a in b   ⟶   let x = {lazy thunk = a} in b
//! {l = a}   ⟶   {lazy l = a}             x                ⟶   x.thunk
//! ```
//!
//! Types keep their subtyping, disjointness and splitting, so every upcast makes the choices that it made before.
//! The variable of a `fix` stays as it is, and so a tail call is still a function's call to itself.

use fiplus_ir::core::{Case, Definition, Expr, ExprKind, Program, Var};
use fiplus_ir::literal::Primitive;
use fiplus_ir::types::{Base, THUNK, Type, TypeKind, TypeVar};
use fiplus_ir::{Cx, Name};
use rustc_hash::FxHashMap;

use super::Build;
use super::lazy_fields::is_value;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("by-need", "delay arguments, definitions, fields and elements", Transform::Core(run));

fn run<'a>(session: &Session<'a>, mut program: Program<'a>) -> Program<'a> {
    if program.has_thunks() {
        return program;
    }
    let cx = session.cx;
    let mut pass = ByNeed {
        cx,
        label: cx.name(THUNK),
        vars: FxHashMap::default(),
        type_vars: FxHashMap::default(),
        types: FxHashMap::default(),
    };
    program.definitions = cx.list(program.definitions.iter().map(|old| pass.define(old.var, old.value)));
    program.result = pass.expr(program.result);
    program
}

struct ByNeed<'a> {
    cx: Cx<'a>,
    label: Name<'a>,
    vars: FxHashMap<Var<'a>, Bound<'a>>,
    type_vars: FxHashMap<TypeVar<'a>, TypeVar<'a>>,
    types: FxHashMap<Type<'a>, Type<'a>>,
}

/// What a variable has become.
#[derive(Clone, Copy)]
enum Bound<'a> {
    Value(Var<'a>),
    Thunk(Var<'a>),
}

impl<'a> ByNeed<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        use ExprKind::*;
        let (cx, build) = (self.cx, Build::at(self.cx, expr));
        let kind = match expr.kind {
            Var(var) => match self.vars.get(&var) {
                Some(&Bound::Thunk(thunk)) => Project(build.var(thunk), self.label),
                Some(&Bound::Value(var)) => Var(var),
                None => Var(var),
            },
            Lambda(var, body) => Lambda(self.bind_thunk(var), self.expr(body)),
            TypeLambda(var, body) => TypeLambda(self.type_var(var), self.expr(body)),
            Apply(function, argument) => Apply(self.expr(function), self.thunk(argument)),
            TypeApply(function, argument) => TypeApply(self.expr(function), self.ty(argument)),
            Record { label, value, .. } => Record { label, value: self.expr(value), lazy: !is_value(value) },
            Let(var, value, body) => {
                let Definition { var, value } = self.define(var, value);
                Let(var, value, self.expr(body))
            }
            Fix(var, body) => Fix(self.bind_value(var), self.expr(body)),
            Switch(scrutinee, cases) => Switch(
                self.expr(scrutinee),
                cx.list(
                    cases.iter().map(|old| Case { var: self.bind_value(old.var), body: self.expr(old.body) }),
                ),
            ),
            Primitive(self::Primitive::Array, elements) => {
                Primitive(self::Primitive::Array, cx.list(elements.iter().map(|element| self.thunk(element))))
            }
            Primitive(self::Primitive::Element, _) => {
                let element = expr.map_children(cx, &mut |operand| self.expr(operand));
                Project(build.typed(element.kind, self.thunk_type(expr.ty)), self.label)
            }
            // A client cannot tell which definitions are values, so all cross as thunks.
            Primitive(export @ self::Primitive::Export, operands) => {
                let pairs = operands.as_chunks().0.iter();
                Primitive(export, cx.list(pairs.flat_map(|&[name, value]| [name, self.thunk(value)])))
            }
            _ => expr.map_children(cx, &mut |child| self.expr(child)).kind,
        };
        build.typed(kind, self.ty(expr.ty))
    }

    /// A variable's own thunk is passed on, so that a loop builds no chain of them.
    fn thunk(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let (build, ty) = (Build::at(self.cx, expr), self.thunk_type(expr.ty));
        let mut inner = expr;
        while let ExprKind::Upcast(value) = inner.kind
            && self.cx.equivalent(value.ty, inner.ty)
        {
            inner = value;
        }
        if let ExprKind::Primitive(Primitive::Import, _) = expr.kind {
            return build.typed(expr.kind, ty);
        }
        if let ExprKind::Var(var) = inner.kind
            && let Some(&Bound::Thunk(thunk)) = self.vars.get(&var)
        {
            return build.upcast(build.var(thunk), ty);
        }
        build.typed(ExprKind::Record { label: self.label, value: self.expr(expr), lazy: !is_value(expr) }, ty)
    }

    /// The left of `>>` runs at once, and so may a function or literal, since no program can tell.
    fn define(&mut self, var: Var<'a>, value: Expr<'a>) -> Definition<'a> {
        let is_sequence = var.name == Name::NONE && var.ty.kind == TypeKind::Base(Base::Unit);
        let is_recursive_function = matches!(value.kind, ExprKind::Fix(_, body) if is_value(body));
        if is_sequence || is_recursive_function || is_value(value) {
            Definition { value: self.expr(value), var: self.bind_value(var) }
        } else {
            Definition { value: self.thunk(value), var: self.bind_thunk(var) }
        }
    }

    fn bind_value(&mut self, old: Var<'a>) -> Var<'a> {
        let var = self.cx.core_var(old.name, self.ty(old.ty));
        self.vars.insert(old, Bound::Value(var));
        var
    }

    fn bind_thunk(&mut self, old: Var<'a>) -> Var<'a> {
        let var = self.cx.core_var(old.name, self.thunk_type(old.ty));
        self.vars.insert(old, Bound::Thunk(var));
        var
    }

    fn thunk_type(&mut self, ty: Type<'a>) -> Type<'a> {
        self.cx.record(self.label, self.ty(ty))
    }

    fn ty(&mut self, ty: Type<'a>) -> Type<'a> {
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let delayed = self.cx.ty(match ty.kind {
            TypeKind::Var(var) => TypeKind::Var(self.type_var(var)),
            TypeKind::Array(element) => TypeKind::Array(self.thunk_type(element)),
            TypeKind::Arrow { param, result, is_trait } => {
                TypeKind::Arrow { param: self.thunk_type(param), result: self.ty(result), is_trait }
            }
            kind => kind.map(|child, _| self.ty(child)),
        });
        self.types.insert(ty, delayed);
        delayed
    }

    /// A type variable carries its constraint, which changes like any other type.
    fn type_var(&mut self, old: TypeVar<'a>) -> TypeVar<'a> {
        if let Some(&known) = self.type_vars.get(&old) {
            return known;
        }
        let var = self.cx.type_var(old.name, self.ty(old.constraint));
        self.type_vars.insert(old, var);
        var
    }
}
