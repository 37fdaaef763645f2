//! `direct` and `cps` as JavaScript: loops, handlers, printing, and the limits of engines.

use fiplus::internal::Source;
use fiplus_runtime::engine::Engine;

use crate::modules::assert_node;
use crate::support::{assert_all_pass, build, has_node, runner, snapshot};

const ROUTES: [&str; 2] = ["-O0 --language=fw", "-O0 --language=fw --trampoline"];

/// Loops of 200,000 rounds, one for each form that tail position passes through.
const LOOPS: &str = "
let rounds = 200000;
let next = #newTag[Int]();
let rec curried(n : Int) : Int -> Int = fun (sum : Int) => if n == 0 then sum else curried(n - 1)(sum + 1);
let rec swap(n : Int, a : Int, b : Int) : Int = if n == 0 then a - b else swap(n - 1, b, a);
type Step = <Int | Int | Unit>;
let rec viaCase(step : Step) : Int = case step {
  n => viaCase(#inject[1, Step](n - 1));
  n => viaCase(if n == 0 then #inject[2, Step](()) else #inject[0, Step](n));
  _ => 3
};
let rec viaHandler(n : Int) : Int =
  try (if n == 0 then 4 else raise #exception(next, n - 1))
  handle e => iftag e is next as m then viaHandler(m) else 0;
let rec polymorphic[a](n : Int, x : a) : a = if n == 0 then x else polymorphic[a](n - 1, x);
[curried(rounds)(0), swap(rounds + 1, 1, 3), viaCase(#inject[0, Step](rounds)), viaHandler(rounds), polymorphic[Int](rounds, 5)]
";

#[test]
fn self_tail_calls_take_no_stack() {
    for route in ROUTES.into_iter().chain(["-O2 --language=fw"]) {
        assert_node(LOOPS, route, &["main.mjs"], (0, "[200000; 2; 3; 4; 5]\n", ""));
    }
}

#[test]
fn no_call_takes_stack_on_the_trampoline() {
    let source = "let rec deep(n : Int) : Int = if n == 0 then 0 else 1 + deep(n - 1); deep(200000)";
    assert_node(source, ROUTES[1], &["main.mjs"], (0, "200000\n", ""));
}

#[test]
fn both_routes_read_well() {
    let source = "let stop = #newTag[Int]();
let rec count(n : Int) : Int = if n > 9 then raise #exception(stop, n) else count(n + 1);
1 + (try count(0) handle e => iftag e is stop as n then n else raise e)";
    let texts = ROUTES.map(|route| build(source, &[route, "--verify --stop-after=flatten"]));
    snapshot!("routes", format!("{source}\n\n-----\n\n{}", texts.join("\n-----\n\n")));
}

fn assert_both_routes_pass(cases: &[(&str, &str)]) {
    let cases = Vec::from_iter(cases.iter().map(|&(name, text)| (name.into(), Source::new("main.fw", text))));
    ROUTES.into_iter().for_each(|route| assert_all_pass(route, &cases));
}

#[test]
fn loops_and_handlers_keep_their_meaning() {
    let closures = "--> 321
        let rec go(n : Int, f : () -> Int) : Int = if n == 0 then f() else go(n - 1, fun () => f() * 10 + n);
        go(3, fun () => 0)";
    let in_handled_body = "--> 3
        let up = #newTag[Int]();
        let rec go(n : Int) : Int =
          if n == 0 then raise #exception(up, 0)
          else try go(n - 1) handle e => iftag e is up as m then (if n == 3 then m + 1 else raise #exception(up, m + 1)) else 0;
        go(3)";
    let order = "--> (1, 2, 2)
        let r = #newRef(1);
        {!r, try (r := 2; !r) handle _ => 0, !r}";
    let failure = "--| Error at 2\ntry 1 / 0 handle _ => 0";
    let store = "--| Error at 2\n#store(#replicate(0 - 1, 0), 0, 1)";
    assert_both_routes_pass(&[
        ("closures", closures),
        ("a call in a handled body", in_handled_body),
        ("order", order),
        ("a failure is not an exception", failure),
        ("store", store),
    ]);
}

#[test]
fn long_and_wide_programs_run() {
    let calls = "let x = step(if x > 0 then x else 0);\n".repeat(1_000);
    let calls = format!("--> 1000\nlet step(n : Int) = n + 1; let x = 0;\n{calls}x");
    let arms = String::from_iter((0..1_000).map(|n| format!("if x == {n} then {n} else ")));
    let branches = format!("--> 1000\nlet x = !#newRef(999); 1 + ({arms}0)");
    let items = Vec::from_iter((0..30).map(|n| n.to_string())).join(", ");
    let wide = format!("--> (({items}), 29)\nlet wide = {{{items}}}; {{wide, wide.29}}");
    assert_both_routes_pass(&[("calls", &calls), ("branches", &branches), ("wide", &wide)]);
}

#[test]
fn printed_lines_come_first_even_if_the_program_fails() {
    let (fine, failing) = (r#"#print("a"); #print("b"); 1"#, "#print(\"a\");\n1 / 0");
    let engines = [Engine::Embedded].into_iter().chain(has_node().then_some(Engine::Node));
    let runners = Vec::from_iter(engines.map(runner));
    for route in ROUTES {
        assert_node(fine, route, &["main.mjs"], (0, "a\nb\n1\n", ""));
        assert_node(failing, route, &["main.mjs"], (3, "a\n", "main.cp:2:1: division by zero"));
        for runner in &runners {
            let mut printed = String::new();
            let outcome = runner.run_printing(&build(failing, &[route]), &mut printed).unwrap();
            assert_eq!((&*printed, outcome.unwrap_err().message()), ("a\n", "division by zero"));
        }
    }
    let endless = r#"let rec up(n : Int) : Int = 1 + up(n); #print("a"); up(0)"#;
    assert_node(endless, ROUTES[0], &["main.mjs"], (3, "a\n", "stack"));
}

#[test]
fn imported_it_gives_plain_values_and_each_run_its_own_lines() {
    let source = r#"printed (("n" = Int & "s" = String) & "all" = [Bool]); #print("a"); {{1, "x"}, [true]}"#;
    let script = r#"import { main, show } from './main.mjs'; import { deepStrictEqual } from 'node:assert';
        deepStrictEqual(main(), { n: 1, s: 'x', all: [true] });
        deepStrictEqual(show(), 'a\n(({ n = 1 } , { s = "x" }) , { all = [true] })');"#;
    assert_node(source, ROUTES[0], &["--input-type=module", "--eval", script], (0, "", ""));
}
