//! Turns a record update into a merge of what is kept with the new fields. It forces no field.
//!
//! ```text
//! {e with l = v}   ⟶   ((e : Kept) , {l = v}) : E
//! ```

use fiplus_ir::core::{Form, Program, Sugar};

use super::eliminate;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new("updates", "turn record update into a merge", Transform::Core(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    eliminate(session, program, Form::Update, |build, expr, sugar| {
        let Sugar::Update { record, kept, fields } = sugar else { return None };
        Some(build.upcast(build.merge([build.upcast(record, kept), fields]), expr.ty))
    })
}
