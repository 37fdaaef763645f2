//! `untie`: an object that only stores its self in functions and cells while it is built needs no
//! forwarders. It becomes a recursive definition, through which `simplify` can see.
//!
//! ```text
//! fix self -> let f = \x -> self.g in { f, g }    =>  rec f = \x -> self.g; self = { f, g } in self
//! ```

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Program, Shape, Var};
use rustc_hash::FxHashSet;

use super::effects::{contains, is_suspension};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("untie", "replace the forwarders of self with recursion", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare]);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    if !contains(program.body, &|expr| matches!(expr.kind, ExprKind::Fix(_))) {
        return program;
    }
    program.rewrite(cx, &mut |expr| {
        let ExprKind::Fix(arm) = expr.kind else { return expr };
        untie(cx, arm.var, arm.body).inspect(|_| session.count("selves untied", 1)).unwrap_or(expr)
    })
}

/// `None` if running `body` may use `this`.
pub(super) fn untie<'a>(cx: Cx<'a>, this: Var<'a>, body: Expr<'a>) -> Option<Expr<'a>> {
    let build = Builder::new(cx, body.span);
    let (bindings, result) = body.as_block();
    let (mut before, mut group) = (Vec::new(), Vec::new());
    let mut tied = FxHashSet::from_iter([this]);
    let mentions = |tied: &FxHashSet<Var<'a>>, expr| {
        contains(expr, &|node| node.as_var().is_some_and(|var| tied.contains(&var)))
    };
    for binding in bindings {
        if !binding.definitions().iter().any(|definition| mentions(&tied, definition.value)) {
            before.push(*binding);
            continue;
        }
        for &Definition { var, value } in binding.definitions() {
            tied.insert(var);
            group.push(Definition { var, value: without_early_use(cx, this, value)? });
        }
    }
    let result = if mentions(&tied, result) {
        Some(result).filter(|result| is_member(this, result))?
    } else {
        build.share(&mut before, result)
    };
    group.push(Definition { var: this, value: result });
    before.push(Binding::Rec(cx.list(group)));
    Some(build.block(before, build.var(this)))
}

fn without_early_use<'a>(cx: Cx<'a>, this: Var<'a>, value: Expr<'a>) -> Option<Expr<'a>> {
    let build = Builder::new(cx, value.span);
    match value.kind {
        // The forwarder that this would have read.
        ExprKind::Read(object, key) if object.as_var() == Some(this) => {
            let shape = Some(Shape::contents(cx, key)).filter(|shape| matches!(shape, Shape::Lazy(_)))?;
            Some(build.node(ExprKind::Delay(build.force(value)), shape))
        }
        _ => is_member(this, value).then_some(value),
    }
}

/// An object of the group may also hold `this`, which is stored last.
fn is_member<'a>(this: Var<'a>, value: Expr<'a>) -> bool {
    let ExprKind::Object(slots) = value.kind else { return is_inert(this, value) };
    slots
        .iter()
        .all(|slot| is_inert(this, slot.value) || slot.value.as_var() == Some(this) && !slot.key.ty.is_open)
}

/// Whether an expression only allocates, and needs `this` for nothing yet.
fn is_inert<'a>(this: Var<'a>, expr: Expr<'a>) -> bool {
    match expr.kind {
        ExprKind::Var(var) => var != this,
        ExprKind::Literal(_) => true,
        ExprKind::Object(slots) => slots.iter().all(|slot| is_inert(this, slot.value)),
        ExprKind::Inject(_, value) => is_inert(this, value),
        _ => is_suspension(expr),
    }
}
