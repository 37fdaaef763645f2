//! Turns renaming into a merge with a lazy field, so that the field moves unforced, even out of an unfinished self.
//!
//! ```text
//! e [a <- b]   ⟶   let r = e in (r : E \ a) , {lazy b = r.a}
//! t [a <- b]   ⟶   let f = t in \self -> f (self [b <- a]) [a <- b]
//! ```
//!
//! A trait's self is renamed back only if its input type has the label.

use fiplus_ir::Name;
use fiplus_ir::core::{Expr, Form, Program, Sugar};
use fiplus_ir::types::Type;

use super::{Build, eliminate};
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("renames", "turn renaming into a merge with a lazy field", Transform::Core(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    eliminate(session, program, Form::Rename, |build, expr, sugar| {
        let Sugar::Rename { value, from, to } = sugar else { return None };
        if build.cx.field_type(value.ty, from).is_some() {
            return Some(rename(build, value, from, to));
        }
        let (input, _) = build.sides(value.ty);
        Some(build.sharing(&[value], |shared| {
            build.function_of_self(expr.ty, |this| {
                rename(build, build.apply(shared[0], rename_back(build, this, input, from, to)), from, to)
            })
        }))
    })
}

fn rename<'a>(build: Build<'a>, record: Expr<'a>, from: Name<'a>, to: Name<'a>) -> Expr<'a> {
    build.sharing(&[record], |shared| {
        let rest = build.upcast(shared[0], build.cx.without_labels(record.ty, &|label| label == from));
        build.merge([rest, build.lazy_field(to, build.project(shared[0], from))])
    })
}

/// The self that the original trait expects. Any field `to` that it has of its own stays where it is.
fn rename_back<'a>(
    build: Build<'a>,
    this: Expr<'a>,
    input: Type<'a>,
    from: Name<'a>,
    to: Name<'a>,
) -> Expr<'a> {
    let Some(field) = build.cx.field_type(input, from) else { return this };
    let rest = build.upcast(this, build.cx.without_labels(input, &|label| label == from));
    build.merge([rest, build.lazy_field(from, build.project_as(this, to, field))])
}
