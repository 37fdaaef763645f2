//! Turns `a >> b` into `let _ = a in b`.

use fiplus_ir::core::{Form, Program, Sugar};

use super::eliminate;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new("sequences", "turn >> into let", Transform::Core(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    eliminate(session, program, Form::Sequence, |build, _, sugar| {
        let Sugar::Sequence(first, second) = sugar else { return None };
        Some(build.let_in(build.temporary(first.ty), first, second))
    })
}
