//! What the lowering passes make of each construct, and the tail calls that are hardest to see.

use crate::support::{build, snapshot};

/// `test_name after "pass": "source"` snapshots the program's `object` after that pass.
macro_rules! lowered {
    ($($name:ident after $pass:literal: $source:expr),* $(,)?) => {$(
        #[test]
        fn $name() {
            snapshot!(stringify!($name), format!("{}\n\n-----\n\n{}", $source, after($pass, $source)));
        }
    )*};
}

lowered! {
    merge_and_projection after "indices": "r = {a = 1; b = true};\nr.a",
    distributive_call after "indices": "f (n: Int) = n;\ng (n: Int) = n > 0;\n(f , g) 1",
    shared_case after "indices": "f (u: Int | Bool | ()) = switch u case () => 0 case Top => 1;\n()",
    split_function after "coercions": "f (g: (Int -> Int) & (Int -> Bool)) = g : Int -> Int & Bool;\n()",
    field_stays_unforced after "coercions": "f (r: {a: Int & Bool; b: Int}) = r : {a: Int};\n()",
    undefined_function after "coercions": "f = undefined : Int -> Int;\n()",
    reference_view after "coercions": "f (r: Ref (Int | Bool)) = r : Ref (Bool | Int);\n()",
    recursive_coercion after "coercions": "f (s: fix S. {n: Int; next: S}) = s : fix S. {n: Top | Int; next: S};\n()",
    tail_call after "loops": "last (n: Int) (b: Bool) : Bool = if b then b else last n true;\n()",
    copies after "destinations": "f (x: Int) (r: {a: Bool}) = let y = r.a in x , y;\n()",
    open_keys after "attributes": "get X (r: {a: X}) = r.a;\nget @Int {a = 1}",
}

#[test]
fn indirect_tail_calls_become_loops() {
    let functions = [
        "f : Int -> Int = let k = 1 in \\(n: Int) -> if n == 0 then 0 else f (n - k);",
        "f : Int & Bool -> Int -> Int = \\(a: Int) (n: Int) -> if n == 0 then a else f (a , true) (n - 1);",
        "f : forall (X * Int). X -> Int = /\\X. \\(x: Top) -> f @Top ();",
        "g = fix f: Int & Bool -> Int -> Int. \\(a: Int) (n: Int) -> if n == 0 then a else f (a , true) 0;",
        "f {step = 1} (n: Int) : Int = if n == 0 then 0 else f {} (n - step);",
        "f (u: Int | Bool | ()) : Int = switch u case () => 0 case Top => f ();",
    ];
    for function in functions {
        assert!(after("loops", function).contains("continue"), "no loop in {function}");
    }
}

fn after(pass: &str, source: &str) -> String {
    build(source, &["-O0", "--verify", "--stop-after", pass])
}
