//! The reference evaluator, on its own and as the oracle for run-time errors and for call-by-need.

use std::io;

use fiplus::internal::{Compiler, Failure, Source, Tester};
use fiplus_eval::Budget;
use fiplus_passes::{Language, schedule};
use fiplus_runtime::engine::{self, Engine, Outcome};
use rayon::prelude::*;

use crate::programs::cases;
use crate::support::{LEVELS, compiler, flags, runner};

const CP: &[&str] = &["tests/conformance", "tests/programs", "examples"];
const ML: &[&str] = &["tests/ml"];
/// Enough steps to run out of stack, if calls take any.
const OVERFLOW: u64 = 10_000_000;

/// Those in a language that has an evaluator.
fn all_cases(folders: &[&str]) -> Vec<(String, Source)> {
    let evaluated = |name: &str| name.rsplit('.').next().and_then(Language::named)?.evaluated();
    folders.iter().copied().flat_map(cases).filter(|(name, _)| evaluated(name).is_some()).collect()
}

/// `None` if the program is rejected.
pub fn evaluate(source: &Source, eval: &str, fuel: u64) -> Option<Outcome> {
    let evaluator = Compiler::evaluator(schedule, &flags(&[eval])).unwrap();
    match evaluator.evaluate(source, Budget::default().fuel(fuel), &mut io::sink()) {
        Ok(evaluation) => Some(evaluation.outcome),
        Err(Failure::Rejected(_)) => None,
        Err(fault) => panic!("{}", fault.render(false)),
    }
}

fn by_value(source: &str, fuel: u64) -> Outcome {
    evaluate(&Source::new("main.cp", source), "--eval=value", fuel).unwrap()
}

/// Compiled code must give each outcome of the evaluator that `is_compared` picks. Each program takes that many
/// `levels`, in turn.
fn assert_agreement(folders: &[&str], eval: &str, levels: usize, is_compared: fn(&Outcome) -> bool) {
    let runner = runner(Engine::Auto);
    let disagreements = |(number, (name, source)): (usize, &(String, Source))| {
        let expected = evaluate(source, eval, 1_000_000).filter(is_compared)?;
        let report = |level| {
            let module = compiler(&[level, eval, "--verify"]).build(source, &mut io::sink());
            let actual =
                module.map(|module| runner.run(&module.text)).map_err(|failure| failure.render(false));
            let agrees = actual == Ok(Ok(expected.clone()));
            if agrees { String::new() } else { format!("{name} {level}\n{expected:?}\n{actual:?}\n\n") }
        };
        Some(String::from_iter(LEVELS.into_iter().cycle().skip(number).take(levels).map(report)))
    };
    let reports: Vec<_> = all_cases(folders).par_iter().enumerate().filter_map(disagreements).collect();
    assert!(reports.len() > 20, "only {} programs were compared", reports.len());
    let report = reports.concat();
    assert!(report.is_empty(), "\n{report}");
}

#[test]
fn every_test_file_passes() {
    let (tester, flags) = (Tester::evaluating(schedule, Budget::default().fuel(2_000_000_000)), flags(&[]));
    let failure = |(name, source): &(String, Source)| {
        tester.test(source, &flags, &mut io::sink()).err().map(|why| format!("FAIL {name}\n{why}\n"))
    };
    let report: String = all_cases(&[CP, ML].concat()).par_iter().filter_map(failure).collect();
    assert!(report.is_empty(), "\n{report}");
}

#[test]
fn compiled_code_fails_with_the_same_message_at_the_same_place() {
    let fails = |outcome: &Outcome| matches!(outcome, Err(engine::Failure::Error { .. }));
    assert_agreement(&[CP, ML].concat(), "--eval=value", LEVELS.len(), fails);
}

#[test]
fn compiled_code_agrees_by_need() {
    assert_agreement(CP, "--eval=need", 1, |outcome| {
        matches!(outcome, Ok(_) | Err(engine::Failure::Error { .. }))
    });
}

#[test]
fn recursion_is_deep_but_not_endless() {
    let sum = "sum (n: Int) : Int = if n == 0 then 0 else 1 + sum (n - 1); sum 100000";
    assert_eq!(by_value(sum, u64::MAX), Ok("100000".into()));
    assert_eq!(by_value("up (n: Int) : Int = 1 + up n; up 0", OVERFLOW), Err(engine::Failure::OutOfStack));
}

#[test]
fn an_endless_loop_runs_out_of_fuel_and_not_of_stack() {
    assert_eq!(by_value("spin (n: Int) : Int = spin n; spin 0", OVERFLOW), Err(engine::Failure::OutOfTime));
}
