//! Passes from outside that are wrong.

use fiplus::Schedule;
use fiplus::internal::{Compiler, Flags, Source};
use fiplus_passes::{Ir, Options, Pass, Transform, schedule};

use crate::assert_has;

/// Our schedule with one more pass, straight after the checker.
fn with(options: &Options, pass: Pass) -> Vec<Pass> {
    let mut passes = schedule(options);
    let first = passes.iter().position(|pass| pass.transform.signature().0 == Ir::Core).unwrap();
    passes.insert(first, pass);
    passes
}

/// The message of the fault that these flags lead to, and the log.
fn fault(schedule: Schedule, flags: &[&str]) -> (String, String) {
    let compiler = Compiler::new(schedule, &Flags::default().with(flags).unwrap()).unwrap();
    let mut log = Vec::new();
    let failure = compiler.build(&Source::new("my file.cp", "one = 1;\none + 1"), &mut log).unwrap_err();
    assert_eq!(failure.status(), 70);
    (failure.render(false), String::from_utf8(log).unwrap())
}

#[test]
fn a_panic_names_the_pass_and_the_command() {
    const BOOM: Pass = Pass::new("boom", "", Transform::Core(|_, _| panic!("no luck")));
    let (message, _) = fault(|options| with(options, BOOM), &["-O1", "--dump-ir=parse"]);
    let command = " build 'my file.cp' -o - -O1 --verify --stop-after=boom\n";
    assert_has(&message, &["the pass `boom` panicked: no luck", "not in your program", command]);
}

#[test]
fn bad_output_is_dumped_and_then_blamed_on_its_pass() {
    const FORGET: Pass = Pass::new(
        "forget",
        "",
        Transform::Core(|_, program| fiplus_ir::core::Program { definitions: &[], ..program }),
    );
    let (message, log) = fault(|options| with(options, FORGET), &["--verify", "--dump-ir=forget"]);
    assert_has(&message, &["the pass `forget` gave invalid core", "2 | one + 1", "--stop-after=forget"]);
    assert_has(&log, &["after forget (core)"]);
}
