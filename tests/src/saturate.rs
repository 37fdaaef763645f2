//! What `-O1` removes. That it keeps every result is checked with the other levels, in `programs`.

use std::fs;

use fiplus::internal::Source;
use rayon::prelude::*;

use crate::support::{build, compiler, files, snapshot};

/// The module, and the counters that `--stats` shows.
fn build_with_stats(source: &str, words: &[&str]) -> (String, String) {
    let mut log = Vec::new();
    let module = compiler(&[words, &["--stats"]].concat()).build(&Source::new("main.cp", source), &mut log);
    let module = module.unwrap_or_else(|failure| panic!("{}", failure.render(false)));
    (module.text, String::from_utf8(log).unwrap())
}

fn counter(stats: &str, name: &str) -> usize {
    let count = stats.lines().find_map(|line| line.trim().strip_prefix(name)?.strip_prefix(": "));
    count.map_or(0, |count| count.parse().unwrap())
}

#[test]
fn the_e_graph_removes_most_copies() {
    let paths = [files("tests/conformance/programs", "cp"), files("bench", "cp")].concat();
    let copies = |words: &[&str]| -> usize {
        let in_one = |path: &std::path::PathBuf| {
            let (module, stats) = build_with_stats(&fs::read_to_string(path).unwrap(), words);
            // A copy that is spelt as a store has not been removed.
            module.matches("Object.assign(").count() + counter(&stats, "copies kept as stores")
        };
        paths.par_iter().map(in_one).sum()
    };
    let (before, after) = (copies(&["-O0"]), copies(&["-O1"]));
    let without = copies(&["-O1", "--disable-pass", "saturate"]);
    assert!(before > 0 && 2 * after <= before, "{before} copies became {after}");
    assert!(
        2 * before.saturating_sub(without) < before - after,
        "{without} of {before} are left without the pass"
    );
}

/// Snapshots a program's IR before and after, having checked that these rules took part.
macro_rules! rewrites {
    ($($name:ident [$($rule:literal),+]: $source:expr),* $(,)?) => {$(
        #[test]
        fn $name() {
            let (after, stats) = build_with_stats($source, &["-O1", "--verify", "--stop-after", "saturate"]);
            for rule in [$($rule),+] {
                assert!(counter(&stats, &format!("rule {rule}")) > 0, "{rule} was not used:\n{stats}\n{after}");
            }
            let before = build($source, &["-O1", "--stop-after", "workers"]);
            snapshot!(stringify!($name), format!("{}\n\n----- before\n\n{before}\n----- after\n\n{after}", $source));
        }
    )*};
}

rewrites! {
    boxes_of_numbers ["read-slot"]: "f (n: Int) = let m = n + 1 in m * m;",
    copy_into_a_fresh_object ["fresh-copy"]: "f (r: { a : Int }) = r.a + 1;",
    copy_of_a_fresh_object ["copy-fresh"]: "f (g: Int -> Int) = let n = g 1 in n , true;",
    reads_from_a_merge ["read-left", "read-right"]: "f (n: Int) = let r = { a = n; b = 2 } in r.a + r.b;",
    object_that_is_also_passed ["definition"]: "f (g: { a : Int } -> Int) = let r = { a = 1 } in g r + r.a;",
    read_through_an_upcast ["read-pick"]: "f (r: { a : Int; b : Int; c : Int }) = (r : { a : Int; b : Int }).a;",
    slots_never_read ["pick-merge", "pick-none", "merge-empty"]:
        "f (n: Int) = { a = n; b = n + 1; c = n + 2 } : { a : Int; b : Int };",
    chain_of_upcasts ["pick-pick"]:
        "f (r: { a : Int; b : Int; c : Int }) = (r : { a : Int; b : Int }) : { a : Int };",
    upcasts_that_add_up_to_the_identity ["merge-picks", "pick-all", "fresh-copy"]:
        "f (r: { a : Int; b : Int }) = [(r : { a : Int }) , (r : { b : Int })];",
    upcast_of_a_function_that_is_called_at_once ["call-lambda"]:
        "f (g: Int -> Int & Bool) = (g : Int & String -> Int) (1 , \"s\");",
    loop_over_numbers ["unbox-loop"]: "sum (n: Int) (all: Int) : Int = if n == 0 then all else sum (n - 1) (all + n);",
}

#[test]
fn a_deep_record_takes_a_small_graph_for_each_projection() {
    let source = format!("f (n: Int) = {}n{}{};", "{ a = ".repeat(300), " }".repeat(300), ".a".repeat(300));
    let (after, stats) = build_with_stats(&source, &["-O1", "--stop-after", "saturate"]);
    assert!(after.contains("fun (n: Int) => {<Int> = n.<Int>}"), "{after}");
    assert!(!stats.contains("limit"), "{stats}");
}

#[test]
fn code_that_repeats_is_spelt_for_speed() {
    let source = "type R = { a : Int; b : Int };
        same (r : R) = r;
        make (n : Int) = new (trait [self : R] => { a = n; b = self.a });
        add (m : Int) (n : Int) = m + n;
        f (n : Int) = add (same { a = n; b = 2 }).a (make n).b;
        f 1";
    let [plain, spelt] = ["-O0", "-O1"].map(|level| {
        let module = build(source, &[level]);
        module[..module.find("function program").unwrap()].to_owned()
    });
    for slow in ["Object.assign(", "new $Knot(", " = {};"] {
        assert!(plain.contains(slow) && !spelt.contains(slow), "{slow} in {spelt}");
    }
    let stores_closure =
        |line: &str| line.trim().starts_with('_') && line.contains(" = (") && line.ends_with("=> {");
    assert!(plain.lines().any(stores_closure) && !spelt.lines().any(stores_closure), "{spelt}");
}
