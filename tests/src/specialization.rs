//! What the `specialization` pass passes, on the examples of Ohori's paper.

use std::io;

use fiplus::internal::Source;

use crate::support::{compiler, snapshot};

const OFFSETS: &str = r#"let f = \x -> x.l in (f {l = "a"; m = 2}, f {a = true; l = "b"})"#;
const SIZES: &str = r"let f = \x -> x in (f 3, f 3.14)";

fn after(pass: &str, source: &str) -> String {
    let compiler = compiler(&["--language=lml", "-O0", "--verify", &format!("--stop-after={pass}")]);
    let dump = compiler.build(&Source::new("main.lml", source), &mut io::sink());
    dump.unwrap_or_else(|failure| panic!("{}", failure.render(false))).text
}

#[track_caller]
fn assert_shows(dump: &str, parts: &[&str]) {
    for part in parts {
        assert!(dump.contains(part), "no `{part}` in\n{dump}");
    }
}

#[test]
fn a_selection_is_passed_the_offsets_0_and_1() {
    let offsets = ["0 : index(l, {l : String; m : Int})", "1 : index(l, {a : Bool; l : String})"];
    assert_shows(&after("specialization", OFFSETS), &offsets);
    assert_shows(&after("erase", OFFSETS), &["f(0)", "f(1)"]);
}

#[test]
fn the_identity_is_passed_the_sizes_1_and_2() {
    assert_shows(&after("specialization", SIZES), &["f(1 : size(Int))(3)", "f(2 : size(Double))(3.14)"]);
}

/// `test_name: "source"` snapshots the program's typed `object`.
macro_rules! specialized {
    ($($name:ident: $source:expr),* $(,)?) => {$(
        #[test]
        fn $name() {
            snapshot!(stringify!($name), format!("{}\n\n-----\n\n{}", $source, after("specialization", $source)));
        }
    )*};
}

specialized! {
    offsets: OFFSETS,
    sizes: SIZES,
    attributes_are_passed_on: "get r = r.l;\nboth r = (get r, r.m);\nboth {l = 1; m = 2.0}",
    recursion_passes_nothing: r"letrec f = \r -> if r.n == 0 then r else f {r with n = r.n - 1} in f {n = 3}",
    variants: "some x = Some x;\ncase some 1.5 of None -> 0.0 | Some x -> x",
    fields_run_as_written: "{b = 1 / 0; c = 3; a = 2 / 0}",
}
