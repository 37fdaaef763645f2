//! The JavaScript that is emitted: its names, its arithmetic, its stability and its depth.

use fiplus::internal::Source;

use crate::support::{assert_all_pass, at_every_level, build};

at_every_level!(names_and_strings_stay_data);
at_every_level!(division_is_euclidean_whatever_the_divisor);
at_every_level!(run_time_keys_are_the_compilers);
at_every_level!(loop_variables_change_together_and_closures_keep_theirs);
at_every_level!(long_chains_stay_shallow);

fn assert_prints(level: &str, source: &str, result: &str) {
    assert_all_pass(
        level,
        &[("main.cp".to_owned(), Source::new("main.cp", format!("--> {result}\n{source}")))],
    );
}

fn names_and_strings_stay_data(level: &str) {
    let source = r#"
        class (program: Int) (x': Int) = program + x';
        main = "{{ code }} {% if %} {# ${x} `";
        show = open { Math = 3; Object = 4 } in $Math * $Object;
        { constructor = class show 1; ᚠ = main }"#;
    assert_prints(level, source, r#"({ constructor = 13 } , { ᚠ = "{{ code }} {% if %} {# ${x} `" })"#);
}

fn division_is_euclidean_whatever_the_divisor(level: &str) {
    let dividends = [i32::MIN, -15, -14, -1, 0, 1, 14, 15, i32::MAX];
    let (mut calls, mut expected) = (Vec::new(), Vec::new());
    for b in [i32::MIN, -7, -1, 1, 2, 7, 1 << 30, i32::MAX] {
        calls.push(format!("each (\\(a: Int) -> [a / ({b}); a % ({b}); a / hide ({b}); a % hide ({b})]) 0"));
        let results = dividends.map(|a| [a.wrapping_div_euclid(b), a.wrapping_rem_euclid(b)].repeat(2));
        expected.extend(results.concat());
    }
    let list = |numbers: &[i32]| format!("{numbers:?}").replace(',', ";");
    let source = format!(
        "all = {};
        hide (n: Int) = let r = ref n in !r;
        each (f: Int -> [Int]) (i: Int) : [Int] = if i == #all then [] else f (all !! i) ++ each f (i + 1);
        {}",
        list(&dividends),
        calls.join(" ++ ")
    );
    assert_prints(level, &source, &list(&expected));
}

/// Polymorphic recursion builds slots under computed keys, which code with constant keys then reads.
fn run_time_keys_are_the_compilers(level: &str) {
    let source = r#"
        wrap X (n: Int) (x: X) : { größe: X; f: X -> X; a: [X]; r: Ref X; u: X | Int; p: forall Y. Y -> X } =
          if n > 0 then (wrap @{ deeper: X } 0 { deeper = x } : Top) , wrap @X (n - 1) x
          else { größe = x; f (y: X) = y; a = [x]; r = ref x; u = x : X | Int; p = /\Y. \(_: Y) -> x };
        both = wrap @(String & Bool) 1 (true , "s");
        none = wrap @Top 1 ();
        [both.größe : String; both.f ("t" , false) : String; both.a !! 0 : String; !(both.r) : String
        ; both.p @Int 1 : String; switch both.u as v case String => v case Int => "int"; toString (#none.a)]"#;
    assert_prints(level, source, r#"["s"; "t"; "s"; "s"; "s"; "s"; "1"]"#);
}

fn loop_variables_change_together_and_closures_keep_theirs(level: &str) {
    let source = r"
        turn (n: Int) (a: Int) (b: Int) (c: Int) : [Int] = if n == 0 then [a; b; c] else turn (n - 1) b c a;
        keep (i: Int) (fs: [() -> Int]) : [() -> Int] = if i == 2 then fs else keep (i + 1) (fs ++ [\(_: ()) -> i]);
        kept = keep 0 [];
        turn 4 1 2 3 ++ [(kept !! 0) (); (kept !! 1) ()]";
    assert_prints(level, source, "[2; 3; 1; 0; 1]");
}

/// Each chain is longer than the nesting that Node parses on its default stack.
fn long_chains_stay_shallow(level: &str) {
    const LENGTH: usize = 2100;
    let chain = |piece: &dyn Fn(usize) -> String| (0..LENGTH).map(piece).collect::<String>();
    let source = format!(
        "r = ref 1; one = !r;
        lets (x: Int) = {} x;
        choose (n: Int) = 1 + ({} 0);
        [lets one; {} 0; choose (one * 2000); if {} true then 1 else 0]",
        chain(&|_| "let x = x + !r in ".to_owned()),
        chain(&|i| format!("if n == {i} then {i} else ")),
        chain(&|_| "one + ".to_owned()),
        chain(&|i| format!("one != {} && ", i + 2)),
    );
    assert_prints(level, &source, "[2101; 2100; 2001; 1]");
    let (mut depth, mut deepest) = (0, 0);
    for c in build(&source, &[level]).chars() {
        depth += i32::from(matches!(c, '(' | '{')) - i32::from(matches!(c, ')' | '}'));
        deepest = deepest.max(depth);
    }
    assert!(deepest < 200, "nested {deepest} deep");
}

#[test]
fn a_new_definition_changes_no_other_lines() {
    let source = "half (x: Int) = 10 / x;\ntotal = let y = half 2 in half y + y;\n[total; half 1]";
    for level in ["-O0", "-O1"] {
        let code = |source: &str| build(source, &[level, "--stop-after", "emit"]);
        let (before, after) = (code(source), code(&format!("x = let y = [1] !! 0 in y / y;\n{source}")));
        let mut later = after.lines();
        for line in before.lines() {
            assert!(later.any(|kept| kept == line), "{level} loses `{line}`:\n{after}");
        }
    }
}

#[test]
fn a_module_has_only_the_support_code_that_it_uses() {
    let helpers = |source: &str| {
        let module = build(source, &["-O0"]);
        ["$Cell", "$divide", "$digest"].map(|helper| module.contains(helper))
    };
    assert_eq!(helpers("1 + 2"), [false; 3]);
    assert_eq!(helpers("1 / 2"), [false, true, false]);
}
