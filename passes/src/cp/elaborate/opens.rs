//! Turns `open` into an alias for each name that its body uses.
//!
//! ```text
//! open r in a + b   ⟶   alias it = r in alias a = it.a in alias b = it.b in a + b
//! ```
//!
//! A label that only `fix` components have is read through their unfoldings.

use fiplus_ir::Name;
use fiplus_ir::core::{Expr, ExprKind, Form, Program, Sugar};
use rustc_hash::FxHashSet;

use super::{Build, without};
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("opens", "turn open into aliases for the names that are used", Transform::Core(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    // Children come first, so an `open` is reached after every use of its names.
    let mut used = FxHashSet::default();
    let program = program.rewrite(session.cx, &mut |expr| match expr.kind {
        ExprKind::Var(var) => {
            used.insert(var);
            expr
        }
        ExprKind::Sugar(Sugar::Open { record, fields, body }) => {
            let build = Build::at(session.cx, expr);
            let alias = |var, path, body| build.node(ExprKind::Sugar(Sugar::Alias(var, path, body)));
            let opened = build.temporary(record.ty);
            let body = fields.iter().filter(|field| used.contains(*field)).rfold(body, |body, &field| {
                session.count("names bound", 1);
                alias(field, read(build, build.var(opened), field.name), body)
            });
            build.upcast(alias(opened, record, body), expr.ty)
        }
        _ => expr,
    });
    without(program, Form::Open)
}

fn read<'a>(build: Build<'a>, record: Expr<'a>, label: Name<'a>) -> Expr<'a> {
    let holders = build.cx.holders(record.ty, label);
    let unfold = |record, &(recursive, _): &_| build.node(ExprKind::Unfold(build.upcast(record, recursive)));
    let unfolded = holders.iter().map(|path| path.iter().fold(record, unfold));
    build.project(if holders.is_empty() { record } else { build.merge(unfolded) }, label)
}
