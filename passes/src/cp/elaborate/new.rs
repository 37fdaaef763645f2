//! Turns `new` into the fixed point of its trait.
//!
//! ```text
//! new t   ⟶   let f = t in fix self: O. f self
//! new t   ⟶   t {}      when the self type is top-like, so that there is no knot to tie
//! ```

use fiplus_ir::core::{ExprKind, Form, Program, Sugar};

use super::eliminate;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new("new", "turn new into fix", Transform::Core(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    eliminate(session, program, Form::New, |build, expr, sugar| {
        let Sugar::New(value) = sugar else { return None };
        if build.sides(value.ty).0.is_top_like {
            return Some(build.apply(value, build.merge([])));
        }
        let this = build.self_var(expr.ty);
        Some(build.sharing(&[value], |shared| {
            build.node(ExprKind::Fix(this, build.upcast(build.apply(shared[0], build.var(this)), expr.ty)))
        }))
    })
}
