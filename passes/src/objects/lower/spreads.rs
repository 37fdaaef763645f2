//! `spreads`: `object` with destinations back to `object` in which every expression returns its object.
//!
//! `--scheme spread` is *Compiling from λ_i^+ to JavaScript*: variables and projections share their objects,
//! and a merge is `{...x, ...y}`. That is the form that lowering gives anyway, so `-O0` needs no pass. `-O1`
//! borrows destinations to let the e-graph see each copy, and then drops them here.
//!
//! ```text
//! fresh w    =>  w
//! copy v     =>  v
//! ```

use fiplus_ir::object::{Convention, ExprKind, Program};

use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("spreads", "return objects in place of writing them", Transform::Object(run))
        .takes(&[Form::Destinations])
        .gives(Form::Functional);

fn run<'a>(session: &Session<'a>, mut program: Program<'a>) -> Program<'a> {
    program.dialect.convention = Convention::Functional;
    program.rewrite(session.cx, &mut |expr| match expr.kind {
        ExprKind::Fresh(inner) | ExprKind::Copy(inner) => inner,
        _ => expr,
    })
}
