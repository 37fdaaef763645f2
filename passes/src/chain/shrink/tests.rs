//! What the optimisers make of small `.fw` programs. The programs in `tests/` check their results at every level.

use fiplus_ir::Context;
use fiplus_ir::direct::Program;

use super::optimise;

/// The optimised program, which must verify, on one line.
fn optimised(source: &str, duplicates: bool) -> String {
    let cx = &Context::default();
    let program = Program::parse(cx, cx.sources.add("test.fw".to_owned(), source.to_owned())).unwrap();
    let program = optimise(cx, program, duplicates, |_, _| {});
    program.verify(cx).unwrap();
    program.print(cx).split_whitespace().skip(2).collect::<Vec<_>>().join(" ")
}

/// `before` shrinks to `after`, which stays as it is.
#[track_caller]
fn shrinks(before: &str, after: &str) {
    let cx = &Context::default();
    let expected = Program::parse(cx, cx.sources.add("test.fw".to_owned(), after.to_owned())).unwrap();
    let expected = expected.print(cx).split_whitespace().skip(2).collect::<Vec<_>>().join(" ");
    assert_eq!(optimised(before, false), expected);
}

#[test]
fn known_values_are_taken_apart() {
    shrinks("let t = {1, {2, 3}}; t.0 + (t.1).1", "4");
    shrinks("case #inject[1, <Bool | Int>](2) { _ => 0; n => if n < 3 then n else 9 }", "2");
    shrinks("#unroll(#roll[rec r. Int](5))", "5");
    shrinks(r#"#toString("a") ++ #toString(1)"#, r#""a1""#);
}

#[test]
fn only_inline_copies_a_function() {
    let twice = "let double(n : Int) = n + n; double(double(1))";
    shrinks(twice, twice);
    assert_eq!(optimised(twice, true), "4");
    shrinks("let first[a](x : a) = fun [b](y : b) => x; first[Int](1)[Bool](true)", "1");
}

#[test]
fn effects_and_failures_stay_in_order() {
    shrinks(
        r#"let t = {#print("a"), 1 / 0, 2 / 1, #print("b")}; let unused = #newRef(0); t.2"#,
        r#"#print("a"); 1 / 0; #print("b"); 2"#,
    );
    let swapped = "fun (r : Ref Int) => (let old = !r; r := 1; old + !r)";
    shrinks(swapped, swapped);
    let guarded = "fun (f : () -> Int) => try (let x = f(); x + x) handle _ => 0";
    shrinks(guarded, guarded);
}

#[test]
fn a_tail_call_stays_one() {
    shrinks(
        "let rec loop(n : Int) : Int = (let next(m : Int) = loop(m - 1); if n == 0 then 0 else next(n)); loop(5)",
        "let rec loop(n : Int) : Int = if n == 0 then 0 else loop(n - 1); loop(5)",
    );
}

#[test]
fn a_recursive_group_keeps_only_its_live_cycles() {
    shrinks(
        "let rec dead(n : Int) : Int = dead(f(n)) and f(n : Int) : Int = g(n) and g(n : Int) : Int = g(n + 1); f(1)",
        "let rec g(n : Int) : Int = g(n + 1); g(1)",
    );
}

#[test]
fn copies_have_their_own_type_variables() {
    let source = "let open[a](p : exists (t : S(a)). {t, t -> a}) : a = (unpack [t] x = p; x.1(x.0));
        fun (p : exists (t : S(Int)). {t, t -> Int}) => open[Int](p) + open[Int](p)";
    assert_eq!(optimised(source, true).matches("unpack").count(), 2);
}

#[test]
fn inlining_ends_and_growth_is_bounded() {
    let endless =
        "type Self = rec s. s -> Int; let f(x : Self) = #unroll(x)(x) + #unroll(x)(x); f(#roll[Self](f))";
    assert!(optimised(endless, true).len() < 200_000);
}
