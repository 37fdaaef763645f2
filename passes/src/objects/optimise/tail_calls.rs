//! `tail-calls`: makes loops of the tail calls that a function is only now seen to make to itself, such as those of a
//! method through `self`, and those that `push-arrays` leaves. `loops` has taken the ones that the language promises.
//!
//! ```text
//! rec f = \x, y -> .. f(a, b)    =>  rec f = \x', y' -> loop (x = x', y = y') .. continue(a, b)
//! ```

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Builder, Convention, Definition, Expr, ExprKind, Loop, Program};

use super::tails::{map_own_tails, own_tails};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("tail-calls", "turn the self tail calls of methods into loops", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare, Form::Attributes]);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    if program.dialect.convention != Convention::Bare {
        return program;
    }
    let member = |&old: &Definition<'a>| {
        let value = looping(cx, old).inspect(|_| session.count("loops", 1));
        Definition { value: value.unwrap_or(old.value), ..old }
    };
    program.rewrite(cx, &mut |expr| match expr.kind {
        ExprKind::Block(bindings, result) if bindings.iter().any(|each| matches!(each, Binding::Rec(_))) => {
            let bindings = cx.list(bindings.iter().map(|binding| match binding {
                Binding::Rec(group) => Binding::Rec(cx.list(group.iter().map(member))),
                _ => *binding,
            }));
            expr.with_kind(cx, ExprKind::Block(bindings, result))
        }
        _ => expr,
    })
}

fn looping<'a>(cx: Cx<'a>, Definition { var, value }: Definition<'a>) -> Option<Expr<'a>> {
    let ExprKind::Lambda(params, body) = value.kind else { return None };
    let next_round = |tail: Expr<'a>| match tail.kind {
        ExprKind::Call(callee, arguments)
            if callee.as_var() == Some(var) && arguments.len() == params.len() =>
        {
            Some(tail.with_kind(cx, ExprKind::Continue(&[], arguments)))
        }
        _ => None,
    };
    own_tails(body).into_iter().find_map(next_round)?;
    let body = map_own_tails(cx, body, &mut |tail| next_round(tail).unwrap_or(tail));
    let build = Builder::new(cx, body.span);
    let firsts = cx.list(params.iter().map(|param| cx.object_var(param.name, param.shape)));
    let params =
        cx.list(params.iter().zip(firsts).map(|(&var, &first)| Definition { var, value: build.var(first) }));
    let inner = ExprKind::Loop(cx.alloc(Loop { attributes: &[], params, body }));
    Some(value.with_kind(cx, ExprKind::Lambda(firsts, body.with_kind(cx, inner))))
}
