//! What does not change is not built again, and a pass with nothing left to do does not run.

use std::ops::ControlFlow;

use fiplus_ir::literal::Literal;
use fiplus_ir::object::{self, ExprKind};
use fiplus_ir::{Context, Cx};
use fiplus_passes::{
    Controls, Loader, Options, Pass, Pipeline, Program, Report, Session, Transform, schedule,
};

const LOOK: Pass = Pass::new(
    "look",
    "change nothing",
    Transform::Object(|session, program| {
        session.count("looks", 1);
        program.rewrite(session.cx, &mut |expr| expr.with_kind(session.cx, expr.kind))
    }),
);
const BUMP: Pass =
    Pass::new("bump", "add one", Transform::Object(|session, program| bump(session.cx, program)));

struct NoFiles;

impl Loader for NoFiles {
    fn read(&self, _: &str) -> Result<Vec<u8>, String> {
        Err("there are no files".to_owned())
    }
}

fn bump<'a>(cx: Cx<'a>, program: object::Program<'a>) -> object::Program<'a> {
    program.rewrite(cx, &mut |expr| match expr.kind {
        ExprKind::Literal(Literal::Int(n)) => expr.with_kind(cx, ExprKind::Literal(Literal::Int(n + 1))),
        _ => expr,
    })
}

/// Lowers `source` and runs `more`. Also gives the steps that counted looks.
fn lower<'a>(cx: Cx<'a>, source: &str, more: &[Pass]) -> (object::Program<'a>, Vec<String>) {
    let mut passes = schedule(&Options::default());
    passes.truncate(passes.iter().position(|pass| pass.name == "early-reads").unwrap() + 1);
    passes.extend(more);
    let session = Session::new(cx, Options::default(), Box::new(NoFiles));
    let source = Program::Source(cx.sources.add("a.cp".to_owned(), source.to_owned()));
    let mut looked = Vec::new();
    let mut observer = |report: Report| {
        looked.extend(
            report.counters.iter().filter(|(name, _)| name == "looks").map(|_| report.step.label.clone()),
        );
        ControlFlow::Continue(())
    };
    let pipeline = Pipeline::new(&passes, &Controls::default()).unwrap();
    let Ok(Program::Object(program)) = pipeline.run(&session, source, &mut observer) else {
        panic!("not lowered")
    };
    (program, looked)
}

#[test]
fn a_rewrite_keeps_the_definitions_that_it_does_not_change() {
    let cx = &Context::default();
    let (old, _) = lower(cx, "f (x: Int) = x * x; g (x: Int) = f x + 1; g", &[]);
    assert!(old.rewrite(cx, &mut |expr| expr).is(&old));
    let new = bump(cx, old);
    let pairs = new.body.as_block().0.iter().zip(old.body.as_block().0);
    assert_eq!(pairs.map(|(new, old)| new.is(old)).take(2).collect::<Vec<_>>(), [true, false]);
    assert!(!new.is_copy_of(&old));
}

#[test]
fn an_idle_pass_runs_again_only_after_a_change() {
    let cx = &Context::default();
    let (_, looked) = lower(cx, "1", &[LOOK, LOOK, BUMP, LOOK, LOOK]);
    assert_eq!(looked, ["look#1", "look#3"]);
}
