//! Turns `e \\ T`, `e \ l` and `a \- b` into upcasts to the difference, which the checker has computed.

use fiplus_ir::core::{Form, Program, Sugar};

use super::eliminate;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new("exclusions", "turn exclusion into an upcast", Transform::Core(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    eliminate(session, program, Form::Exclude, |build, expr, sugar| {
        let Sugar::Exclude(value) = sugar else { return None };
        Some(build.upcast(value, expr.ty))
    })
}
