//! `specialise`: copies each attribute abstraction for the type arguments that it can be given, so that its
//! keys are constants.
//!
//! ```text
//! /\X -> body    =>  { at Int = \() -> body[X := Int], at Bool = \() -> body[X := Bool] }
//! f @Int         =>  f.(at Int)()
//! ```
//!
//! Polymorphic recursion would need copies without end, so such a type keeps its attributes.

mod demands;

use std::cell::RefCell;

use fiplus_ir::object::{
    Binding, Builder, Convention, Definition, Expr, ExprKind, Loop, Program, Shape, Slot, Var,
};
use fiplus_ir::types::{Index, Key, Substitution, TypeKind, TypeVar};
use fiplus_ir::{Cx, Name};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use self::demands::Demands;
use super::effects::{binds_type, contains};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("specialise", "copy polymorphic code for its type arguments", Transform::Object(run))
        .optional()
        .takes(&[Form::Functional])
        .gives(Form::Specialised);

fn run<'a>(session: &Session<'a>, mut program: Program<'a>) -> Program<'a> {
    let is_polymorphic =
        |expr: Expr<'a>| binds_type(expr) || matches!(expr.kind, ExprKind::AttributeCall(..));
    // Later passes keep no exact shapes to specialise by.
    if program.dialect.convention != Convention::Functional || !contains(program.body, &is_polymorphic) {
        return program;
    }
    let Some(demands) = demands::find(session.cx, program.body) else { return program };
    session.count("instances", demands.arguments.values().map(|arguments| arguments.len()).sum());
    session.count("types left generic", demands.generic.len());
    let (types, shapes) = (Substitution::default(), FxHashMap::default());
    let mut copier = Copier {
        cx: session.cx,
        demands: &demands,
        vars: &RefCell::default(),
        types,
        shapes,
        name: Name::NONE,
    };
    program.body = copier.copy(program.body);
    program.dialect.convention = Convention::Bare;
    program.dialect.exact_shapes = true;
    program
}

/// Copies code under one substitution.
struct Copier<'c, 'a> {
    cx: Cx<'a>,
    demands: &'c Demands<'a>,
    vars: &'c RefCell<FxHashMap<Var<'a>, Var<'a>>>,
    types: Substitution<'a>,
    shapes: FxHashMap<Shape<'a>, Shape<'a>>,
    /// The definition being copied, after which its instances are named.
    name: Name<'a>,
}

impl<'c, 'a> Copier<'c, 'a> {
    fn copy(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let (cx, shape) = (self.cx, self.shape(expr.shape));
        let build = Builder::new(cx, expr.span);
        let kind = match expr.kind {
            ExprKind::Var(var) => ExprKind::Var(self.vars.borrow().get(&var).copied().unwrap_or(var)),
            ExprKind::Object(slots) if shape != expr.shape => return self.object(build, slots),
            ExprKind::Read(object, key) => match self.key(key) {
                Some(key) => ExprKind::Read(self.copy(object), key),
                None => return self.only_operands(expr),
            },
            ExprKind::Lambda(..) | ExprKind::AttributeLambda(..) if self.vanishes(expr) => {
                return build.empty();
            }
            ExprKind::Call(function, _) | ExprKind::AttributeCall(function, _) if self.vanishes(function) => {
                return self.only_operands(expr);
            }
            ExprKind::AttributeLambda(var, body) => match self.specialised(expr) {
                Some(key) => self.instances(build, key, var, body),
                None => {
                    let (fresh, mut inner) = self.under_fresh(var);
                    ExprKind::AttributeLambda(fresh, inner.copy(body))
                }
            },
            ExprKind::AttributeCall(function, argument) => {
                let (copied, argument) = (self.copy(function), self.index(argument));
                match self.specialised(function).and_then(|_| instance_key(cx, argument)) {
                    Some(key) => ExprKind::Call(build.read(copied, key), &[]),
                    None => ExprKind::AttributeCall(copied, argument),
                }
            }
            ExprKind::Loop(inner) if binds_type(expr) => self.generic_loop(inner),
            ExprKind::Continue(attributes, arguments) => ExprKind::Continue(
                cx.list(attributes.iter().map(|&index| self.index(index))),
                cx.list(arguments.iter().map(|argument| self.copy(argument))),
            ),
            kind => {
                expr.for_each_binder(&mut |var| _ = self.rename(var));
                let (vars, outer) = (self.vars, self.name);
                let mut names =
                    expr.as_block().0.iter().flat_map(Binding::definitions).map(|each| each.var.name);
                kind.map(cx, &|var| vars.borrow()[&var], &mut |child| {
                    self.name = names.next().filter(|&name| name != Name::NONE).unwrap_or(outer);
                    self.copy(child)
                })
            }
        };
        build.node(kind, shape)
    }

    fn instances(
        &mut self,
        build: Builder<'a>,
        key: Key<'a>,
        var: TypeVar<'a>,
        body: Expr<'a>,
    ) -> ExprKind<'a> {
        let (mut shared, mut slots) = (Vec::new(), Vec::new());
        for &argument in self.demands.arguments.get(&key).into_iter().flatten() {
            let mut instance = self.under(var, argument).copy(body);
            let mut named = |value: Expr<'a>| {
                let var = self.cx.object_var(self.name, value.shape);
                shared.push(Binding::Let(Definition { var, value }));
                build.var(var)
            };
            // One function for all the applications, where running the body again could make no difference.
            if is_function(body) {
                instance = named(instance);
            }
            let mut value = build.node(ExprKind::Lambda(&[], instance), Shape::Slot(key));
            if !is_function(body) {
                value = named(value);
            }
            slots.extend(instance_key(self.cx, argument).map(|key| Slot { key, value }));
        }
        build.block(shared, build.object(slots)).kind
    }

    /// An object whose keys may vanish or coincide. Every slot's value still runs.
    fn object(&mut self, build: Builder<'a>, slots: &[Slot<'a>]) -> Expr<'a> {
        let (mut bindings, mut kept) = (Vec::new(), IndexMap::new());
        let keys: Vec<Option<Key<'a>>> = slots.iter().map(|slot| self.key(slot.key)).collect();
        let all_stay = self.cx.index_of_keys(keys.iter().flatten().copied()).keys.len() == slots.len();
        for (slot, key) in slots.iter().zip(keys) {
            let value = self.copy(slot.value);
            let value = if all_stay { value } else { build.share(&mut bindings, value) };
            kept.extend(key.map(|key| (key, value)));
        }
        build.block(bindings, build.object(kept.into_iter().map(|(key, value)| Slot { key, value })))
    }

    /// An operation on a slot that has vanished.
    fn only_operands(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let (build, mut bindings) = (Builder::new(self.cx, expr.span), Vec::new());
        expr.for_each_child(&mut |operand| _ = build.share(&mut bindings, self.copy(operand)));
        build.block(bindings, build.empty())
    }

    fn generic_loop(&mut self, old: &Loop<'a>) -> ExprKind<'a> {
        let (mut inner, mut attributes) = (self.nested(), Vec::new());
        for &(var, first) in old.attributes {
            let fresh;
            (fresh, inner) = inner.under_fresh(var);
            attributes.push((fresh, self.index(first)));
        }
        let param =
            |old: &Definition<'a>| Definition { value: self.copy(old.value), var: inner.rename(old.var) };
        let params: Vec<Definition<'a>> = old.params.iter().map(param).collect();
        let (attributes, params) = (self.cx.list(attributes), self.cx.list(params));
        ExprKind::Loop(self.cx.alloc(Loop { attributes, params, body: inner.copy(old.body) }))
    }

    fn nested(&self) -> Self {
        Copier { types: self.types.clone(), shapes: FxHashMap::default(), ..*self }
    }

    fn under(&self, var: TypeVar<'a>, argument: Index<'a>) -> Self {
        let mut inner = self.nested();
        inner.types.insert(var, argument.ty);
        inner
    }

    fn under_fresh(&self, var: TypeVar<'a>) -> (TypeVar<'a>, Self) {
        let fresh = self.cx.type_var(var.name, self.cx.substitute(var.constraint, &self.types));
        (fresh, self.under(var, self.cx.index(self.cx.ty(TypeKind::Var(fresh)))))
    }

    fn rename(&mut self, var: Var<'a>) -> Var<'a> {
        let fresh = self.cx.object_var(var.name, self.shape(var.shape));
        self.vars.borrow_mut().insert(var, fresh);
        fresh
    }

    fn shape(&mut self, shape: Shape<'a>) -> Shape<'a> {
        if self.types.is_empty() {
            return shape;
        }
        *self.shapes.entry(shape).or_insert_with(|| shape.substitute(self.cx, &self.types))
    }

    fn index(&mut self, index: Index<'a>) -> Index<'a> {
        self.shape(Shape::Object(index)).index().unwrap_or(index)
    }

    /// `None` if the key vanishes.
    fn key(&mut self, key: Key<'a>) -> Option<Key<'a>> {
        if let Shape::Slot(key) = self.shape(Shape::Slot(key)) { Some(key) } else { None }
    }

    fn vanishes(&mut self, function: Expr<'a>) -> bool {
        matches!(function.shape, Shape::Slot(key) if self.key(key).is_none())
    }

    /// The type of a polymorphic value that becomes a table of instances.
    fn specialised(&mut self, function: Expr<'a>) -> Option<Key<'a>> {
        let Shape::Slot(key) = self.shape(function.shape) else { return None };
        (!self.demands.generic.contains(&key)).then_some(key)
    }
}

fn is_function(expr: Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Lambda(..) | ExprKind::AttributeLambda(..) => true,
        ExprKind::Object(slots) => slots.iter().all(|slot| is_function(slot.value)),
        _ => false,
    }
}

/// The argument is inside an array type so that a top-like one has a key too.
fn instance_key<'a>(cx: Cx<'a>, argument: Index<'a>) -> Option<Key<'a>> {
    cx.key(cx.record(cx.name("at"), cx.ty(TypeKind::Array(argument.ty))))
}
