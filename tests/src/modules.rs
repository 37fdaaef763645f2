//! Built modules under a plain `node`, with its default stack.

use std::fs;
use std::process::Command;

use crate::support::{at_every_level, build, has_node};

at_every_level!(self_tail_calls_take_no_stack);
at_every_level!(run_directly_it_prints_its_result);
at_every_level!(run_directly_it_reports_a_failure);
at_every_level!(imported_it_gives_plain_values_and_prints_nothing);

/// Loops of 200,000 rounds, one for each form that tail position passes through. Node's stack holds 11,000 calls.
const LOOPS: &str = r#"
viaIf (n: Int) (sum: Int) : Int = if n == 0 then sum else viaIf (n - 1) (sum + 1);
viaLet (n: Int) : Int = let m = n - 1 in if m < 0 then 2 else viaLet m;
viaOpen (r: { n : Int }) : Int = open r in if n == 0 then 3 else viaOpen { n = n - 1 };
viaAnnotation (n: Int) : Int = if n == 0 then 4 else (viaAnnotation (n - 1) : Int);
viaSwitch (u: Int | String) : Int =
  switch u as v case Int => viaSwitch (if v == 0 then ("end" : Int | String) else (v - 1 : Int | String)) case String => 5;
viaAnd (n: Int) : Bool = n == 0 || (n > 0 && viaAnd (n - 1));
counter = ref 0;
viaSequence (n: Int) : Int = if n == 0 then !counter else (counter := !counter + 1) >> viaSequence (n - 1);
polymorphic A (n: Int) (x: A) : A = if n == 0 then x else polymorphic @A (n - 1) x;
rounds = 200000;
[ viaIf rounds 0; viaLet rounds; viaOpen { n = rounds }; viaAnnotation rounds; viaSwitch rounds
; if viaAnd rounds then 6 else 0; viaSequence rounds; polymorphic @Int rounds 8
; letrec local (n: Int) : Int = if n == 0 then 9 else local (n - 1) in local rounds
]
"#;

fn self_tail_calls_take_no_stack(level: &str) {
    assert_node(LOOPS, level, &["main.mjs"], (0, "[200000; 2; 3; 4; 5; 6; 200000; 8; 9]\n", ""));
}

#[test]
fn self_tail_calls_take_no_stack_with_spreads() {
    self_tail_calls_take_no_stack("-O0 --scheme spread");
    self_tail_calls_take_no_stack("-O1 --scheme spread");
}

#[test]
fn self_tail_calls_take_no_stack_with_pairs() {
    self_tail_calls_take_no_stack("-O0 --scheme pairs");
    self_tail_calls_take_no_stack("-O2 --scheme pairs");
}

fn run_directly_it_prints_its_result(level: &str) {
    assert_node(r#"{ a = [1; 2] } , "é\n""#, level, &["main.mjs"], (0, "({ a = [1; 2] } , \"é\\n\")\n", ""));
}

fn run_directly_it_reports_a_failure(level: &str) {
    assert_node("zero = 0;\n7 / zero", level, &["main.mjs"], (3, "", "main.cp:2:"));
    let endless = "deep (n: Int) : Int = if n < 0 then 0 else deep (n + 1) * deep n;\ndeep 0";
    assert_node(endless, level, &["main.mjs"], (3, "", "stack"));
}

fn imported_it_gives_plain_values_and_prints_nothing(level: &str) {
    let source = r#"{ n = 1; s = "x"; inner = { all = [true; false]; half = 0.5 } }"#;
    let script = "import { main } from './main.mjs'; import { deepStrictEqual } from 'node:assert';
        deepStrictEqual(main(), { n: 1, s: 'x', inner: { all: [true, false], half: 0.5 } });";
    assert_node(source, level, &["--input-type=module", "--eval", script], (0, "", ""));
}

/// Builds `main.mjs` and runs Node beside it. Expects a status, the output, and part of a one-line error.
pub fn assert_node(
    source: &str,
    level: &str,
    arguments: &[&str],
    (status, stdout, error): (i32, &str, &str),
) {
    if !has_node() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("main.mjs"), build(source, &[level, "--verify"])).unwrap();
    let output = Command::new("node").args(arguments).current_dir(&folder).output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(
        (output.status.code(), &*String::from_utf8_lossy(&output.stdout)),
        (Some(status), stdout),
        "{stderr}"
    );
    assert!(stderr.contains(error) && stderr.lines().count() == usize::from(!error.is_empty()), "{stderr}");
}
