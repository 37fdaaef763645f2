//! `fill-selves`: where traits are chosen at run time, self needs no forwarders so long as nothing copies a
//! slot out of it. It starts with one failing cell in every slot, and is filled in when the object is finished.
//!
//! ```text
//! fix self -> t(self)    =>  let early = unfinished(); self = { a = early, b = early }; o = t(self) in fill(self, { a = o.a, b = o.b })
//! ```
//!
//! It comes last, since every other pass takes objects to be immutable.

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{
    Arm, Binding, Builder, Convention, Definition, Expr, ExprKind, Program, Shape, Slot,
};
use fiplus_ir::types::{Key, TypeKind};

use super::effects::contains;
use super::flow::{Flow, Place};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("fill-selves", "fill self in place where nothing copies from it", Transform::Object(run))
        .optional()
        .takes(&[Form::Attributes]);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    if program.dialect.convention != Convention::Bare
        || !contains(program.body, &|expr| candidate(expr).is_some())
    {
        return program;
    }
    let flow = Flow::of(program.body);
    let mut copied_from = Vec::new();
    find_copies(&flow, program.body, &mut copied_from);
    let backwards = flow.classes.moves.iter().map(|&(from, to)| (to, from));
    let may_be_copied = flow.classes.reach(copied_from, backwards);
    let can_fill = |expr, arm: Arm<'a>| {
        let this = flow.place(Builder::new(session.cx, arm.body.span).var(arm.var));
        !flow.escapes(flow.place(expr)) && !may_be_copied.contains(this)
    };
    Program { body: rewrite(session, program.body, &can_fill), ..program }
}

/// A `Fix` whose forwarders would all be cells, with its keys.
fn candidate<'a>(expr: Expr<'a>) -> Option<(Arm<'a>, &'a [Key<'a>])> {
    let (ExprKind::Fix(arm), Shape::Object(index)) = (expr.kind, expr.shape) else { return None };
    let is_cell = |key: &Key<'a>| matches!(key.ty.kind, TypeKind::Record { .. } | TypeKind::Fix { .. });
    (!index.ty.is_open && !index.keys.is_empty() && index.keys.iter().all(is_cell))
        .then_some((arm, index.keys))
}

/// The objects from which a slot is taken without being forced at once. Finishing a self takes them all.
fn find_copies<'a>(flow: &Flow<'a>, expr: Expr<'a>, found: &mut Vec<Place>) {
    match expr.kind {
        ExprKind::Force(read) if let ExprKind::Read(object, _) = read.kind => {
            return find_copies(flow, object, found);
        }
        ExprKind::Read(object, _) | ExprKind::Fix(Arm { body: object, .. }) => found.push(flow.place(object)),
        _ => {}
    }
    expr.for_each_child(&mut |child| find_copies(flow, child, found));
}

fn rewrite<'a>(
    session: &Session<'a>,
    expr: Expr<'a>,
    can_fill: &dyn Fn(Expr<'a>, Arm<'a>) -> bool,
) -> Expr<'a> {
    let cx = session.cx;
    let Some((arm, keys)) = candidate(expr).filter(|&(arm, _)| can_fill(expr, arm)) else {
        return expr.map_children(cx, &mut |child| rewrite(session, child, can_fill));
    };
    session.count("selves", 1);
    let (build, mut bindings) = (Builder::new(cx, expr.span), Vec::new());
    let early =
        build.share(&mut bindings, expr.with_kind(cx, ExprKind::Primitive(Primitive::Unfinished, &[])));
    let blank = build.object(keys.iter().map(|&key| Slot { key, value: early }));
    bindings.push(Binding::Let(Definition { var: arm.var, value: blank }));
    let (inner, mut finished) = rewrite(session, arm.body, can_fill).as_block();
    bindings.extend(inner);
    if !matches!(finished.kind, ExprKind::Object(_)) {
        let object = build.share(&mut bindings, finished);
        finished = build.object(keys.iter().map(|&key| Slot { key, value: build.read(object, key) }));
    }
    let fill = ExprKind::Primitive(Primitive::Fill, cx.list([build.var(arm.var), finished]));
    build.block(bindings, expr.with_kind(cx, fill))
}
