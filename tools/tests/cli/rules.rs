//! `--rules` and `--explain`.

use crate::{Folder, assert_has, workspace};

/// Its two picks from `r` can only be joined once they are side by side.
const SCATTERED: &str =
    "f (r : { a : Int; b : Int; c : Int }) (n : Int) = (r : { a : Int }) , n , (r : { b : Int });
f { a = 1; b = 2; c = 3 } 4";
const RESULT: &str = "(({ a = 1 } , 4) , { b = 2 })\n";

fn with_rules(rules: &str) -> Folder {
    Folder::with(&[("main.cp", SCATTERED), ("my.rules", &format!("fiplus rules 1\n{rules}\n"))])
}

#[test]
fn a_stored_file_of_version_1_adds_rewrites() {
    let folder = Folder::with(&[("main.cp", SCATTERED)]);
    folder.write("v1.rules", &std::fs::read_to_string(workspace().join("tests/formats/v1.rules")).unwrap());
    assert!(!folder.run("fiplus run main.cp -O1 --stats").stderr.contains("merge-picks"));
    let ran = folder.run("fiplus run main.cp -O1 --verify --stats --rules v1.rules");
    assert_eq!(ran.stdout, folder.succeeds("fiplus eval main.cp"), "{ran:#?}");
    assert_has(
        &ran.stderr,
        &["rule swap: ", "rule merge-picks: ", "rule empty_first: 0", "stopped: saturated"],
    );
    assert!(!ran.stderr.contains("rule swap: 0"));
}

#[test]
fn a_wrong_file_is_rejected_at_its_place() {
    let deep = format!("rule r: {}", "(copy (fresh ".repeat(100_000));
    for (rule, message, column) in [
        ("rule r (copy ?v) => empty", "expected `:`, found `(`", 8),
        ("rule r: (cpoy ?v) => empty", "did you mean `copy`?", 10),
        ("rule r: (copy ?v ?w) => empty", "`copy` takes 1 operand, not 2", 9),
        ("rule r: (copy ?v) => ?w", "`?w` is not on the left", 22),
        ("rule r: (copy ?v) => ?v", "expected a writer, found a value", 22),
        ("rule r: (copy ?v) => empty", "drops `?v`, which may have an effect", 15),
        ("rule r: (merge ?a ?b) => (merge ?b ?a)", "moves `?a`", 16),
        ("rule r: (fresh ?a) => (fresh (merge ?a ?a))", "repeats `?a`", 40),
        ("rule r: (copy ?v) => empty if (nice ?v)", "expected a guard", 32),
        ("rule r: ?v => ?v", "cannot be only a variable", 9),
        ("rule pick-all: empty => empty", "already a built-in rule", 6),
        (&deep, "at most 100", 659),
    ] {
        let error = with_rules(rule).fails("fiplus build main.cp -O1 --rules my.rules", 1);
        assert_has(&error, &[message, &format!("my.rules:2:{column}")]);
    }
    let folder = with_rules("");
    folder.write("new.rules", "fiplus rules 2");
    assert_has(&folder.fails("fiplus run main.cp -O1 --rules new.rules", 1), &["not version 2"]);
    assert_has(&folder.fails("fiplus run main.cp -O1 --rules main.cp", 1), &["starts with `fiplus rules 1`"]);
    assert_has(&folder.fails("fiplus run main.cp -O1 --rules none", 2), &["cannot read `none`"]);
    assert_has(&folder.run("fiplus run main.cp --rules my.rules").stderr, &["`--rules` has no effect"]);
}

#[test]
fn rules_that_never_end_stop_at_a_limit() {
    let nest = (0..12).fold("(slot ?k (read ?v ?k))".to_owned(), |inner, n| format!("(merge {inner} ?a{n})"));
    let folder = with_rules(&format!(
        "rule pad: (merge ?a ?b) => (merge (merge ?a empty) (merge empty ?b))
         rule rotate: (merge ?a (merge ?b ?c)) => (merge (merge ?a ?b) ?c)
         rule swap: (merge ?a ?b) => (merge ?b ?a) if (pure ?a) (pure ?b)
         rule deep: {nest} => {nest}"
    ));
    let ran = folder.run("fiplus run main.cp -O1 --verify --stats --explain --rules my.rules");
    assert_eq!(ran.stdout, RESULT, "{ran:#?}");
    assert_has(&ran.stderr, &[" limit: "]);
}

#[test]
fn a_rule_that_changes_keys_is_skipped() {
    let ran = with_rules("rule lose: (merge ?a ?b) => ?a if (pure ?b)")
        .run("fiplus run main.cp -O1 --rules my.rules");
    assert_eq!(ran.stdout, RESULT, "{ran:#?}");
    assert_has(&ran.stderr, &["`lose` equates terms with different keys", "my.rules:2:6"]);
}

#[test]
fn a_rule_that_breaks_the_program_is_blamed() {
    let folder = with_rules(
        "rule elsewhere: (merge (pick ?v ?k) (pick ?w ?j)) => (pick ?v (both ?k ?j)) if (pure ?w)",
    );
    folder.write(
        "two.cp",
        "f (r : { a : Int; c : Int }) (s : { b : Int; c : Int }) = (r : { a : Int }) , (s : { b : Int }); 0",
    );
    let error = folder.fails("fiplus build two.cp -O1 --rules my.rules", 1);
    assert_has(&error, &["a rule made the program invalid", "rule elsewhere", "two.cp"]);
}

#[test]
fn explain_tells_of_each_copy_and_changes_nothing() {
    let source =
        "f (r : { a : Int; b : Int; c : Int }) =\n  (r : { a : Int; b : Int }).a + 1;\nsame (n : Int) = n;";
    let folder = Folder::with(&[("main.cp", source)]);
    let ran = folder.run("fiplus build main.cp -O1 --explain -o -");
    assert_eq!(ran.stdout, folder.succeeds("fiplus build main.cp -O1 -o -"));
    let has_line =
        |parts: &[&str]| ran.stderr.lines().any(|line| parts.iter().all(|part| line.contains(part)));
    assert!(has_line(&["main.cp:2:", "removed a copy", "read-pick"]), "{ran:#?}");
    assert!(has_line(&["main.cp:3:18: `n`: kept a copy of `Int`"]), "{ran:#?}");
}
