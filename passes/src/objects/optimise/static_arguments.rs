//! `static-arguments`: a recursive function that passes code on unchanged, such as a family of constructors,
//! takes it once and then recurs without it. It can then be inlined where that code is known.
//!
//! ```text
//! rec tree = \make, n -> .. tree(make, m) ..    =>  let tree = \make, n -> rec go = \n -> .. go(m) .. in go(n)
//! ```

use fiplus_ir::Cx;
use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Program, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::objects::uses::Uses;
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("static-arguments", "take unchanging functions out of a recursion", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare]);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    let uses = Uses::count(program.body);
    let code = sources_of_code(program.body);
    program.rewrite(cx, &mut |expr| {
        let ExprKind::Block(bindings, result) = expr.kind else { return expr };
        let changed = |binding: &Binding<'a>| match binding {
            Binding::Rec([only]) => transform(cx, *only, uses.of(only.var).total, &code),
            _ => None,
        };
        let changes: Vec<Option<Definition<'a>>> = bindings.iter().map(changed).collect();
        if changes.iter().all(Option::is_none) {
            return expr;
        }
        session.count("functions", changes.iter().flatten().count());
        let bindings = bindings.iter().zip(changes).map(|(&old, new)| new.map_or(old, Binding::Let));
        expr.with_kind(cx, ExprKind::Block(cx.list(bindings), result))
    })
}

/// `None` unless the function has one use outside itself: with more it would not be inlined, and each call would
/// make a closure for nothing.
fn transform<'a>(
    cx: Cx<'a>,
    Definition { var, value }: Definition<'a>,
    uses: usize,
    code: &FxHashSet<Var<'a>>,
) -> Option<Definition<'a>> {
    let ExprKind::Lambda(params, body) = value.kind else { return None };
    let mut is_static: Vec<bool> = params.iter().map(|param| code.contains(param)).collect();
    is_static.contains(&true).then_some(())?;
    let (mut calls, mut mentions) = (0, 0);
    body.walk(&mut |expr| match expr.kind {
        ExprKind::Call(callee, arguments)
            if callee.as_var() == Some(var) && arguments.len() == params.len() =>
        {
            calls += 1;
            for ((is_static, &param), argument) in is_static.iter_mut().zip(params).zip(arguments) {
                *is_static &= argument.as_var() == Some(param);
            }
        }
        _ => mentions += usize::from(expr.as_var() == Some(var)),
    });
    (calls == mentions && uses == calls + 1 && is_static.contains(&true)).then_some(())?;

    fn changing<T: Copy>(all: &[T], is_static: &[bool]) -> Vec<T> {
        all.iter().zip(is_static).filter(|(_, is_static)| !**is_static).map(|(&each, _)| each).collect()
    }
    let (build, inner) = (Builder::new(cx, value.span), cx.object_var(var.name, var.shape));
    let call = |like: Expr<'a>, arguments: &[Expr<'a>]| {
        like.with_kind(cx, ExprKind::Call(build.var(inner), cx.list(changing(arguments, &is_static))))
    };
    let recursion = body.rewrite(cx, &mut |expr| match expr.kind {
        ExprKind::Call(callee, arguments) if callee.as_var() == Some(var) => call(expr, arguments),
        _ => expr,
    });
    let recursion = value.with_kind(cx, ExprKind::Lambda(cx.list(changing(params, &is_static)), recursion));
    let outer = |(&param, &is_static): (&Var<'a>, &bool)| {
        if is_static { param } else { cx.object_var(param.name, param.shape) }
    };
    let params = cx.list(params.iter().zip(&is_static).map(outer));
    let start = call(body, &Vec::from_iter(params.iter().map(|&param| build.var(param))));
    let body = build.block([Binding::Rec(cx.list([Definition { var: inner, value: recursion }]))], start);
    Some(Definition { var, value: value.with_kind(cx, ExprKind::Lambda(params, body)) })
}

/// The variables that are called, or from which something that is called was read or forced.
fn sources_of_code<'a>(program: Expr<'a>) -> FxHashSet<Var<'a>> {
    let (mut values, mut callees) = (FxHashMap::default(), Vec::new());
    program.walk(&mut |expr| match expr.kind {
        ExprKind::Call(callee, _) => callees.push(callee),
        _ => values.extend(
            expr.as_block().0.iter().flat_map(Binding::definitions).map(|each| (each.var, each.value)),
        ),
    });
    let mut found = FxHashSet::default();
    while let Some(callee) = callees.pop() {
        match callee.kind {
            ExprKind::Var(var) if found.insert(var) => callees.extend(values.get(&var)),
            ExprKind::Read(source, _) | ExprKind::Force(source) => callees.push(source),
            ExprKind::Primitive(Primitive::Select, [source, _]) => callees.push(source),
            _ => {}
        }
    }
    found
}
