//! Each elaboration pass: `core` before and after it, and that none blows up.

use crate::support::{build, snapshot};

fn core_after(pass: &str, source: &str) -> String {
    build(source, &["--verify", "--stop-after", pass])
}

macro_rules! passes {
    ($($name:ident: $source:expr),* $(,)?) => {$(
        #[test]
        fn $name() {
            let pass = stringify!($name).replace('_', "-");
            let (before, after) = (core_after("check", $source), core_after(&pass, $source));
            snapshot!(stringify!($name), format!("{}\n\n----- check\n{before}\n----- {pass}\n{after}", $source));
        }
    )*};
}

passes! {
    lazy_fields: "fix o: {a: Int}. {a = 1; b = o.a; nested = {c = o.a}; method (x: Int) = x}",
    named_parameters: r"\{x: Int; y = 0} -> x + y",
    opens: "interface I {a: Int; b: Int};\nf (r: I & {c: Int; d: Int}) = open r in a + c;",
    aliases: r"\(a: [Int]) (i: Int) -> let x = a !! i in if i < #a then x else 0",
    sequences: r"\(r: Ref Int) -> r := 1 >> !r",
    exclusions: r"{a = 1; b = 2} \ a",
    updates: r"\(r: {a: Int; b: Int}) -> {r with a = 1}",
    renames: r"\(t: Trait<{a: Int} => {a: Int; c: Int}>) -> t [a <- b]",
    trait_merges: r"\(a: Trait<Int>) (b: Trait<Bool>) (c: Trait<Top => String>) -> a , (b , c)",
    traits: r"\(p: Trait<Top => {a: Int; b: Int}>) -> trait inherits p => {override a = super.a + 1}",
    new: r"\(t: Trait<Int>) (u: Trait<Top => Bool>) -> (new t) , (new u)",
}

#[test]
fn variables_that_share_a_name_print_apart() {
    let source = r"x = 1; f X (x: X) = /\X. \(alias: X) -> (\(x: Int) -> x) , {outer = x; inner = alias};";
    snapshot!("namesakes", format!("{source}\n\n-----\n{}", core_after("new", source)));
}

/// Ten times the program gives about ten times the `core`.
#[track_caller]
fn assert_linear(program: impl Fn(usize) -> String) {
    let [small, large] = [30, 300].map(|size| core_after("new", &program(size)).len());
    assert!(large < 15 * small, "{small} bytes grew to {large}");
}

fn each(size: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=size).map(piece).collect()
}

#[test]
fn chains_of_aliases_stay_linear() {
    assert_linear(|size| {
        let lets = each(size, |n| format!("let x{n} = a !! (x{0} + x{0}) in ", n - 1));
        format!("a = [0]; x0 = 0; {lets} [{}]", each(size, |n| format!("x{n};")))
    });
}

#[test]
fn opens_of_a_wide_record_stay_linear() {
    assert_linear(|size| {
        let fields = each(size, |n| format!("f{n} = {n};"));
        format!("r = {{{fields}}}; {}", each(size, |n| format!("d{n} = open r in f{n};")))
    });
}

#[test]
fn nested_trait_merges_stay_linear() {
    assert_linear(|size| {
        let traits = each(size, |n| format!("((trait [self: {{f{n}: Int}}] => {{f{n} = {n}}}) , "));
        format!("new {traits} (trait => {{}}) {}", ")".repeat(size))
    });
}
