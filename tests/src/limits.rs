//! Programs of the sizes that the manual promises run, and those past a limit are refused.

use fiplus::internal::Source;

use crate::support::{assert_all_pass, assert_all_pass_on, at_every_level, both_engines, build, messages};

at_every_level!(large_programs_run);
at_every_level!(deep_functions_stay_shallow);

fn chain(count: usize, link: impl Fn(usize) -> String) -> String {
    (1..=count).map(link).collect()
}

fn case(name: &str, result: &str, source: &str) -> (String, Source) {
    (name.to_owned(), Source::new("main.cp", format!("--> {result}\none = !(ref 1);\n{source}")))
}

fn large_programs_run(level: &str) {
    let definitions = chain(20_000, |i| format!("x{i} = x{} + one;\n", i - 1));
    let fields = chain(2_000, |i| format!("a{i} = one + {i};"));
    let lets = "let x = x + one in\n".repeat(10_000);
    let counter =
        "Str (_: String) = trait => one; Endl = trait => one; Comp (a: Int) (b: Int) = trait => a + b";
    let cases = [
        case("definitions", "20000", &format!("x0 = 0;\n{definitions}x20000")),
        case("fields", "2007", &format!("r = {{{fields}}}; r.a2000 + (r : {{a5: Int}}).a5")),
        case(
            "pieces",
            "20000",
            &format!("open {{{counter}}} in `{}`", (r"\\a".to_owned() + &r"\one".repeat(98)).repeat(200)),
        ),
        case("lets", "10000", &format!("x = 0;\n{lets}x")),
        case("appends", "10001", &format!("a = [one]; #(a{})", " ++ a".repeat(10_000))),
        case("parentheses", "1001", &format!("{}1{}", "(one + ".repeat(1_000), ")".repeat(1_000))),
    ];
    // The verifiers double the time, and one level shows that they cope with these sizes.
    assert_all_pass_on(both_engines(), if level == "-O0" { "-O0 --verify" } else { level }, &cases);
}

/// More parameters than `uncurry` joins, and more functions than `flatten` leaves nested.
fn deep_functions_stay_shallow(level: &str) {
    let lambdas = chain(300, |i| format!(r"\(x{i}: Int) -> "));
    let arguments = chain(300, |i| format!(" {i}"));
    let source = format!("f = {lambdas} [x1; x33; x64; x65; x300]; (!(ref f)){arguments} ++ f{arguments}");
    assert_all_pass(level, &[case("lambdas", "[1; 33; 64; 65; 300; 1; 33; 64; 65; 300]", &source)]);
    let module = build(&source, &[level]);
    let functions = module.split("\nfunction ");
    assert!(functions.map(|function| function.matches("=> {").count()).all(|count| count < 200), "{module}");
}

/// `{name}20`, which has a million leaves.
fn doubling(name: &str, leaf: &str) -> String {
    let steps = chain(20, |i| format!("type {name}{i} = {{a: {name}{0}; b: {name}{0}}};\n", i - 1));
    format!("type {name}0 = {leaf};\n{steps}")
}

#[test]
fn a_type_that_is_small_enough_to_check_may_be_too_large_to_spell_out() {
    let types = doubling("T", "Int & Bool") + &doubling("U", "Int") + &doubling("V", "Bool");
    for (program, error) in [
        ("f (x: T20) : U20 = x; f", "error: this upcast is too large"),
        ("f (x: U20 & V20) : T20 = x; f", "error: this upcast is too large"),
        ("[] : [U20]", "error: the program's result is too large to print"),
        ("f (x: (U20 | U20 & Int) & V20) : T20 = x; f", "error: subtyping between unions splits types"),
    ] {
        let messages = messages(&format!("{types}{program}"));
        assert!(messages.contains(error) && messages.contains("main.cp:64:"), "{messages}");
    }
    assert_all_pass(
        "-O2",
        &[case("unconverted", "<function>", &format!("{types}f (x: T20 & Int) : T20 = x; f"))],
    );
}

#[test]
fn merges_that_are_checked_twice_nest_only_so_deep() {
    let nested = |depth| {
        let (open, close) = ("trait implements S<{m: Int}> => {z = 1} , {_.m = let t = ", " in 1}");
        format!("type S<E> = {{ C : E }};\n{}0{}", open.repeat(depth), close.repeat(depth))
    };
    assert_all_pass("-O2", &[case("shallow", "<trait>", &nested(3))]);
    assert!(
        messages(&nested(40)).contains("error: merges with default patterns are nested more than 10 deep")
    );
}
