//! The front end of `.fw` files.
//!
//! In: the text of a program. Out: `direct`, of which that is the text, so the IR's own reader does the work.

use fiplus_ir::direct;
use fiplus_ir::source::FileId;

use crate::{Outcome, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("read", "parse the program, and check its kinds and types", Transform::Elaborate(run));

fn run<'a>(session: &Session<'a>, file: FileId) -> Outcome<direct::Program<'a>> {
    direct::Program::parse(session.cx, file).map_err(|error| vec![error])
}
