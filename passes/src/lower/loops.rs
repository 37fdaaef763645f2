//! `loops`: `object` to `object`. A function's saturated calls to itself in tail position become a loop.
//!
//! ```text
//! rec f = \x -> \y -> .. f a b   =>   rec f = \x' -> \y' -> loop (x = x', y = y') .. continue (a, b)
//! ```
//!
//! The language promises that such calls take no stack, so this runs at every level. Type arguments go round
//! the loop too, if any call changes them.

use fiplus_ir::Cx;
use fiplus_ir::object::{Arm, Binding, Builder, Definition, Expr, ExprKind, Loop, Program, Slot, Var};
use fiplus_ir::types::{Index, Substitution, TypeKind, TypeVar};

use super::build::Typed;
use crate::Session;

pub(super) fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    let define = |old: &Definition<'a>| {
        let looping = Function::new(cx, *old).looping().inspect(|_| session.count("loops", 1));
        Definition { value: looping.unwrap_or(old.value), ..*old }
    };
    program.rewrite(cx, &mut |expr| {
        let ExprKind::Block(bindings, result) = expr.kind else { return expr };
        let bindings = bindings.iter().map(|binding| match binding {
            Binding::Rec(group) => Binding::Rec(cx.list(group.iter().map(define))),
            _ => *binding,
        });
        expr.with_kind(cx, ExprKind::Block(cx.list(bindings), result))
    })
}

/// A curried function, taken apart.
struct Function<'a> {
    cx: Cx<'a>,
    name: Var<'a>,
    /// The nested `Lambda`s and `AttributeLambda`s, outermost first.
    layers: Vec<Layer<'a>>,
    body: Expr<'a>,
}

#[derive(Clone, Copy)]
struct Layer<'a> {
    slot: Slot<'a>,
    param: Param<'a>,
}

#[derive(Clone, Copy)]
enum Param<'a> {
    Value(Var<'a>),
    Type(TypeVar<'a>),
}

#[derive(Default)]
struct Arguments<'a> {
    types: Vec<Index<'a>>,
    values: Vec<Expr<'a>>,
    changes_types: bool,
}

impl<'a> Function<'a> {
    fn new(cx: Cx<'a>, definition: Definition<'a>) -> Self {
        let (mut layers, mut body) = (Vec::new(), definition.value);
        while let ExprKind::Object(&[slot]) = body.kind {
            let (param, inner) = match slot.value.kind {
                ExprKind::Lambda(&[var], inner) => (Param::Value(var), inner),
                ExprKind::AttributeLambda(var, inner) => (Param::Type(var), inner),
                _ => break,
            };
            layers.push(Layer { slot, param });
            body = inner;
        }
        Function { cx, name: definition.var, layers, body }
    }

    /// The function around a loop, if it makes a tail call to itself.
    fn looping(&self) -> Option<Expr<'a>> {
        let (cx, b) = (self.cx, Builder::new(self.cx, self.body.span));
        let mut changes_types = None;
        map_tails(cx, self.body, &mut |tail| {
            changes_types = changes_types.max(self.self_call(tail).map(|call| call.changes_types));
            tail
        });
        let changes_types = changes_types.filter(|_| !self.layers.is_empty())?;
        let body = map_tails(cx, self.body, &mut |tail| {
            let Some(call) = self.self_call(tail) else { return tail };
            let types = if changes_types { cx.list(call.types) } else { &[] };
            tail.with_kind(cx, ExprKind::Continue(types, cx.list(call.values)))
        });

        // The loop takes over the parameters, and the function gets new ones that give their first values.
        let (mut attributes, mut params, mut outside) = (Vec::new(), Vec::new(), Substitution::default());
        let renamed = self.layers.iter().map(|layer| match layer.param {
            Param::Value(var) => {
                let first = cx.object_var(var.name, var.shape.substitute(cx, &outside));
                params.push(Definition { var, value: b.var(first) });
                Param::Value(first)
            }
            Param::Type(var) if changes_types => {
                let first = cx.type_var(var.name, cx.substitute(var.constraint, &outside));
                attributes.push((var, variable_index(cx, first)));
                outside.insert(var, cx.ty(TypeKind::Var(first)));
                Param::Type(first)
            }
            unchanged => unchanged,
        });
        let renamed: Vec<_> = renamed.collect();
        let inner = cx.alloc(Loop { attributes: cx.list(attributes), params: cx.list(params), body });
        let inner = b.node(ExprKind::Loop(inner), body.shape.substitute(cx, &outside));
        Some(self.layers.iter().zip(renamed).rev().fold(inner, |inner, (layer, param)| {
            let (b, ty) =
                (Builder::new(cx, layer.slot.value.span), cx.substitute(layer.slot.key.ty, &outside));
            let kind = match param {
                Param::Value(var) => ExprKind::Lambda(cx.list([var]), inner),
                Param::Type(var) => ExprKind::AttributeLambda(var, inner),
            };
            b.wrap(b.contents(kind, ty), ty)
        }))
    }

    /// The arguments of a call that gives this function one for each layer.
    fn self_call(&self, mut call: Expr<'a>) -> Option<Arguments<'a>> {
        let mut arguments = Arguments::default();
        for layer in self.layers.iter().rev() {
            let callee = match (call.kind, layer.param) {
                (ExprKind::Call(callee, &[argument]), Param::Value(_)) => {
                    arguments.values.push(argument);
                    callee
                }
                (ExprKind::AttributeCall(callee, index), Param::Type(var)) => {
                    arguments.types.push(index);
                    arguments.changes_types |= index != variable_index(self.cx, var);
                    callee
                }
                _ => return None,
            };
            let ExprKind::Read(function, _) = callee.kind else { return None };
            call = function;
        }
        arguments.types.reverse();
        arguments.values.reverse();
        (call.as_var() == Some(self.name)).then_some(arguments)
    }
}

fn variable_index<'a>(cx: Cx<'a>, var: TypeVar<'a>) -> Index<'a> {
    cx.index(cx.ty(TypeKind::Var(var)))
}

/// Applies `f` to each expression in tail position.
fn map_tails<'a>(cx: Cx<'a>, expr: Expr<'a>, f: &mut dyn FnMut(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
    let kind = match expr.kind {
        ExprKind::Block(bindings, result) => ExprKind::Block(bindings, map_tails(cx, result, f)),
        ExprKind::If(condition, then, otherwise) => {
            ExprKind::If(condition, map_tails(cx, then, f), map_tails(cx, otherwise, f))
        }
        ExprKind::Case(union, arms) => {
            ExprKind::Case(union, cx.alloc(arms.map(|arm| Arm { body: map_tails(cx, arm.body, f), ..arm })))
        }
        _ => return f(expr),
    };
    expr.with_kind(cx, kind)
}
