//! Reads named parameters from the record of arguments.
//!
//! ```text
//! \{x: Int; y = 0} -> b   ⟶   \r -> alias x = r.x in let y = switch r.y case Int => it case () => 0 in b
//! ```
//!
//! A required parameter is an alias, so that passing an object forces none of its fields. Defaults run at the
//! call, from left to right.

use fiplus_ir::core::{Case, Expr, ExprKind, Form, Parameter, Program, Sugar};
use fiplus_ir::types::{Base, TypeKind};

use super::{Build, eliminate};
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("named-parameters", "read named parameters from their record", Transform::Core(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    eliminate(session, program, Form::Parameters, |build, _, sugar| {
        let Sugar::Parameters { record, fields, body } = sugar else { return None };
        Some(fields.iter().rfold(body, |body, field| bind(build, build.var(record), *field, body)))
    })
}

fn bind<'a>(build: Build<'a>, record: Expr<'a>, field: Parameter<'a>, body: Expr<'a>) -> Expr<'a> {
    let (cx, var) = (build.cx, field.var);
    let Some(default) = field.default else {
        return build.node(ExprKind::Sugar(Sugar::Alias(
            var,
            build.project_as(record, var.name, var.ty),
            body,
        )));
    };
    let (given, absent) = (build.temporary(var.ty), build.temporary(cx.base(Base::Unit)));
    let argument = build.project_as(record, var.name, cx.ty(TypeKind::Or(given.ty, absent.ty)));
    let cases = [Case { var: given, body: build.var(given) }, Case { var: absent, body: default }];
    build.let_in(var, build.node(ExprKind::Switch(argument, cx.list(cases))), body)
}
