//! What the results of `tests/ml` cannot show about the machine that evaluates ML programs.

use fiplus::internal::Source;
use fiplus_runtime::engine::{Failure, Outcome};

use crate::evaluator::evaluate;

fn run(source: &str, fuel: u64) -> Outcome {
    evaluate(&Source::new("main.lml", source), "--eval=value", fuel).unwrap()
}

#[test]
fn a_polymorphic_let_runs_once() {
    let slow = "wait n x = if n == 0 then x else wait (n - 1) x; get = wait 1000 (\\r -> r.l);";
    // Enough for one wait, but not for two.
    let fuel = 20_000;
    let uses = "(get {l = 1}, get {a = 0; l = 2.5}, get {a = 0; b = 0; l = true})";
    assert_eq!(run(&format!("{slow} {uses}"), fuel), Ok("(1, 2.5, true)".into()));
    assert_eq!(run(&format!("{slow} wait 1000 1"), fuel), Err(Failure::OutOfTime));
}

#[test]
fn a_polymorphic_let_that_never_ends_is_not_put_off() {
    assert_eq!(run("spin x = spin x; let get = spin () in 1", 100_000), Err(Failure::OutOfTime));
}

#[test]
fn endless_recursion_runs_out_of_stack() {
    assert_eq!(run("up n = 1 + up n; up 0", u64::MAX), Err(Failure::OutOfStack));
}
