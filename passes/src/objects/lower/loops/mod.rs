//! `loops`: `object` to `object`. A function's saturated calls to itself in tail position become a loop.
//!
//! ```text
//! rec f = \x -> \y -> .. f a b   =>   rec f = \x' -> \y' -> loop (x = x', y = y') .. continue (a, b)
//! ```
//!
//! The language promises that such calls take no stack, so this runs at every level. Type arguments go round
//! the loop too, if any call changes them. So does whatever is defined between two parameters, such as a named
//! parameter's default: each call computes it again. A function that needs both is left as it is.

mod copy;
mod function;

use fiplus_ir::Cx;
use fiplus_ir::object::{Arm, Binding, Builder, Definition, Expr, ExprKind, Loop, Program};
use fiplus_ir::types::{Substitution, TypeKind};

use super::build::Typed;
use crate::{Form, Pass, Session, Transform};
use copy::Copier;
use function::{Argument, Function, Param, variable_index};

pub(crate) const PASS: Pass = Pass::new("loops", "turn self tail calls into loops", Transform::Object(run))
    .takes(&[Form::TailCalls])
    .gives(Form::EarlyReads);

/// The same for a program that is bare from the start.
pub(crate) const BARE: Pass = PASS.gives(Form::Bare);

fn run<'a>(session: &Session<'a>, mut program: Program<'a>) -> Program<'a> {
    program.dialect.tail_calls = false;
    let cx = session.cx;
    // Whichever function the definition ends in is the one that its variable names.
    let define = |var, value| {
        map_tails(cx, value, &mut |value| {
            let function = Function::new(Definition { var, value });
            looping(cx, &function).inspect(|_| session.count("loops", 1)).unwrap_or(value)
        })
    };
    program.rewrite(cx, &mut |expr| match expr.kind {
        ExprKind::Fix(arm) => expr.map_children(cx, &mut |body| define(arm.var, body)),
        ExprKind::Block(bindings, result) if bindings.iter().any(|each| matches!(each, Binding::Rec(_))) => {
            let bindings = bindings.iter().map(|binding| match binding {
                Binding::Rec(group) => Binding::Rec(
                    cx.list(group.iter().map(|old| Definition { value: define(old.var, old.value), ..*old })),
                ),
                _ => *binding,
            });
            expr.with_kind(cx, ExprKind::Block(cx.list(bindings), result))
        }
        _ => expr,
    })
}

/// The function around a loop, if it makes a tail call to itself.
fn looping<'a>(cx: Cx<'a>, function: &Function<'a>) -> Option<Expr<'a>> {
    let mut calls = Vec::new();
    map_tails(cx, function.body, &mut |tail| {
        calls.extend(function.self_call(tail));
        tail
    });
    let changes_types = calls.iter().any(|call| function.changes_types(cx, call));
    if calls.is_empty() || (changes_types && function.works_between_parameters()) {
        return None;
    }
    let body = map_tails(cx, function.body, &mut |tail| {
        function.self_call(tail).map_or(tail, |call| go_round(cx, function, tail, &call, changes_types))
    });
    Some(enter(cx, function, body, changes_types))
}

/// The loop takes over the function's variables, and the function gets new ones that give their first values.
fn enter<'a>(cx: Cx<'a>, function: &Function<'a>, body: Expr<'a>, changes_types: bool) -> Expr<'a> {
    let b = Builder::new(cx, body.span);
    let (mut attributes, mut types) = (Vec::new(), Substitution::default());
    for var in function.type_params().filter(|_| changes_types) {
        let first = cx.type_var(var.name, cx.substitute(var.constraint, &types));
        attributes.push((var, variable_index(cx, first)));
        types.insert(var, cx.ty(TypeKind::Var(first)));
    }
    let copier = Copier::new(cx, types);
    let params = cx.list(function.variables().map(|var| Definition { var, value: b.var(copier.bind(var)) }));
    let inner = ExprKind::Loop(cx.alloc(Loop { attributes: cx.list(attributes), params, body }));
    function.layers.iter().rfold(b.node(inner, copier.shape(body.shape)), |inner, layer| {
        let b = Builder::new(cx, layer.function.span);
        let inner = b.block(copier.bindings(layer.between), inner);
        let kind = match layer.param {
            Param::Value(var) => ExprKind::Lambda(cx.list([copier.bind(var)]), inner),
            Param::Type(var) => ExprKind::AttributeLambda(copier.type_var(var), inner),
        };
        let Some(key) = layer.key else { return layer.function.with_kind(cx, kind) };
        let ty = copier.ty(key.ty);
        b.wrap(b.contents(kind, ty), ty)
    })
}

fn go_round<'a>(
    cx: Cx<'a>,
    function: &Function<'a>,
    tail: Expr<'a>,
    call: &[Argument<'a>],
    changes_types: bool,
) -> Expr<'a> {
    let b = Builder::new(cx, tail.span);
    let types = cx.list(call.iter().filter_map(Argument::index).filter(|_| changes_types));
    let values = call.iter().filter_map(Argument::value);
    if !function.works_between_parameters() {
        return tail.with_kind(cx, ExprKind::Continue(types, cx.list(values)));
    }
    let copier = Copier::new(cx, Substitution::default());
    let mut bindings = Vec::new();
    for (layer, argument) in function.layers.iter().zip(call) {
        if let (Param::Value(var), &Argument::Value(value)) = (layer.param, argument) {
            bindings.push(Binding::Let(Definition { var: copier.bind(var), value }));
        }
        bindings.extend(copier.bindings(layer.between));
    }
    let values = cx.list(function.variables().map(|var| b.var(copier.bind(var))));
    b.block(bindings, tail.with_kind(cx, ExprKind::Continue(types, values)))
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
