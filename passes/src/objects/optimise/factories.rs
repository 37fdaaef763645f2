//! `factories`: gives a trait that `new` is applied to one function that builds the finished object, in
//! place of forwarders at every `new`.
//!
//! ```text
//! let Add = \a, b, self -> e in .. fix s -> Add(x, y, s) ..
//! =>
//! let Add = \a, b, self -> e; newAdd = \a, b -> (fix self -> e, untied) in .. newAdd(x, y) ..
//! ```

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Program, Var};
use rustc_hash::FxHashMap;

use super::copy::copy;
use super::effects::{binds_type, contains};
use super::untie::untie;
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("factories", "give each instantiated trait one constructor", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare]);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    let mut wanted: FxHashMap<Var<'a>, Option<Var<'a>>> = FxHashMap::default();
    program.body.walk(&mut |expr| wanted.extend(instantiation(expr).map(|(callee, _)| (callee, None))));
    if wanted.is_empty() {
        return program;
    }
    program.body.walk(&mut |expr| {
        for &Definition { var, value } in expr.as_block().0.iter().flat_map(Binding::definitions) {
            if let Some(name) = wanted.get_mut(&var)
                && constructor(cx, value).is_some()
            {
                session.count("factories", 1);
                *name = Some(
                    cx.object_var(cx.name(&format!("new{}", capitalised(var.name.as_str()))), var.shape),
                );
            }
        }
    });
    let constructor_of = |var: Var<'a>| wanted.get(&var).copied().flatten();
    let extend = |definition: &Definition<'a>| {
        let new = constructor_of(definition.var)
            .and_then(|var| Some(Definition { var, value: constructor(cx, copy(cx, definition.value))? }));
        [*definition].into_iter().chain(new)
    };
    program.rewrite(cx, &mut |expr| {
        let build = Builder::new(cx, expr.span);
        if let Some((callee, arguments)) = instantiation(expr)
            && let Some(new) = constructor_of(callee)
        {
            return expr.with_kind(cx, ExprKind::Call(build.var(new), arguments));
        }
        let ExprKind::Block(old, result) = expr.kind else { return expr };
        let mut bindings = Vec::new();
        for binding in old {
            match binding {
                Binding::Let(definition) => bindings.extend(extend(definition).map(Binding::Let)),
                Binding::Rec(group) => bindings.push(Binding::Rec(cx.list(group.iter().flat_map(extend)))),
                Binding::Attribute(_) => bindings.push(*binding),
            }
        }
        build.block(bindings, result)
    })
}

/// The trait and the other arguments of `fix s -> trait(.., s)`.
fn instantiation<'a>(expr: Expr<'a>) -> Option<(Var<'a>, &'a [Expr<'a>])> {
    let ExprKind::Fix(arm) = expr.kind else { return None };
    let ExprKind::Call(callee, [arguments @ .., last]) = arm.body.kind else { return None };
    let is_self = |expr: Expr<'a>| expr.as_var() == Some(arm.var);
    (is_self(last) && !arguments.iter().any(|argument| contains(argument, &is_self)))
        .then_some((callee.as_var()?, arguments))
}

/// `None` if the trait may use its self early, which must fail at the position of each `new`.
fn constructor<'a>(cx: Cx<'a>, function: Expr<'a>) -> Option<Expr<'a>> {
    let ExprKind::Lambda([params @ .., this], body) = function.kind else { return None };
    let body = untie(cx, *this, body).filter(|_| !contains(body, &binds_type))?;
    Some(function.with_kind(cx, ExprKind::Lambda(params, body)))
}

fn capitalised(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().map_or_else(|| "Object".to_owned(), |first| first.to_uppercase().chain(letters).collect())
}
