//! The code that the pass `cps` writes.

use crate::support::{build, snapshot};

fn cps(source: &str) -> String {
    build(source, &["--language=fw --trampoline -O0 --verify --stop-after=cps"])
}

macro_rules! conversions {
    ($($name:ident: $source:expr),* $(,)?) => {$(
        #[test]
        fn $name() {
            snapshot!(stringify!($name), format!("{}\n\n-----\n\n{}", $source, cps($source)));
        }
    )*};
}

conversions! {
    only_a_call_that_returns_makes_a_continuation:
        "let rec f(n: Int): Int = if n < 2 then f(n + 1) else f(n - 2) * 3;\nf(1)",
    branches_without_calls_meet_at_a_join_point:
        "let f(n: Int) = n;\n(if f(1) < 2 then 3 else 4) + (if true then f(5) else 6)",
    a_handler_is_a_join_point_unless_a_call_needs_it:
        "let e = #exception(#newTag[Int](), 1);\nlet f(n: Int): Int = raise e;\n\
         (try (if true then raise e else 1) handle x => 2) + (try f(3) handle y => 4)",
    without_a_handler_no_function_takes_one:
        "let f(n: Int): Int = raise #exception(#newTag[Int](), n);\nf(1)",
    callcc_names_the_continuation:
        "1 + (callcc k: Cont Int => 2 + (throw k with 3 : Int))",
    singleton_kinds_are_translated:
        "let f[a : S(Int -> Int)](g: a) = g(1);\nf[Int -> Int](fun (n: Int) => n)",
}

#[test]
fn what_follows_a_branch_or_a_handler_is_not_copied() {
    let lines = |count: usize| {
        let step = "let x = if x < 1 then f(x) else (try (if x < 2 then 1 else f(2)) handle e => 3);\n";
        cps(&format!("let f(n: Int) = n;\nlet x = 0;\n{}x", step.repeat(count))).lines().count()
    };
    assert_eq!(lines(201) - lines(1), 200 * (lines(2) - lines(1)));
}
