//! The flags that come from the pass manager.

use crate::{Folder, assert_has};

fn folder() -> Folder {
    Folder::with(&[("a.cp", "f (x : Int) = { a = x } , { b = true }; (f 1).a")])
}

/// The number and name at the start of each row of a table.
fn rows(table: &str) -> Vec<String> {
    let rows = table.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_digit()));
    rows.map(|row| row.split_whitespace().take(2).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn times_and_statistics_have_a_row_for_each_pass() {
    let folder = folder();
    let passes = rows(&folder.succeeds("fiplus passes -O1"));
    assert_eq!(passes[0], "01 parse");
    for flag in ["--time-passes", "--stats"] {
        let ran = folder.run(&format!("fiplus run a.cp -O1 {flag}"));
        assert_eq!(ran.stdout, "1\n");
        assert_eq!(rows(&ran.stderr), passes);
    }
}

#[test]
fn dumps_go_to_standard_error() {
    let ran = folder().run("fiplus run --dump-ir=parse,core a.cp");
    assert_eq!(ran.stdout, "1\n");
    let banners: Vec<_> = ran.stderr.lines().filter(|line| line.contains(" after ")).collect();
    assert!(
        matches!(banners[..], ["-- 01 after parse (surface)", core] if core.ends_with("(core)")),
        "{banners:?}"
    );
}

#[test]
fn a_dump_folder_has_each_pass_that_changed_something() {
    let folder = folder();
    let ran = folder.run("fiplus build a.cp -O0 --dump-dir out/dumps");
    let dumps = folder.list("out/dumps");
    assert_eq!(dumps[0], "01-parse.surface");
    assert_has(&dumps.join(" "), &[".core", ".object", ".js"]);
    assert_has(&ran.stderr, &["-- 02 documents changed nothing\n"]);
    assert_eq!(
        dumps.len() + ran.stderr.lines().count(),
        folder.succeeds("fiplus passes -O0").lines().count()
    );
}

#[test]
fn stopping_prints_the_dump_and_writes_no_module() {
    let folder = folder();
    folder.succeeds("fiplus check a.cp --dump-ir=parse --dump-dir d");
    for command in ["run", "build", "check"] {
        let printed = folder.succeeds(&format!("fiplus {command} a.cp --stop-after parse"));
        assert_eq!(printed, folder.read("d/01-parse.surface"));
    }
    assert_eq!(folder.list("."), ["a.cp", "d"]);
}

#[test]
fn a_disabled_pass_does_not_run() {
    let folder = folder();
    assert_has(&folder.succeeds("fiplus passes -O1"), &["saturate"]);
    assert!(!folder.succeeds("fiplus passes -O1 --disable-pass saturate").contains("saturate"));
    let build = |flags| folder.succeeds(&format!("fiplus build a.cp -o - -O1 {flags}"));
    assert_ne!(build("--disable-pass saturate"), build(""));
}

#[test]
fn an_unknown_name_is_refused_with_the_real_ones() {
    let folder = folder();
    for flag in ["--dump-ir", "--disable-pass", "--stop-after"] {
        let message = folder.fails(&format!("fiplus run a.cp {flag}=prase"), 2);
        assert_has(&message, &["`prase`; did you mean `parse`?", "passes: parse, documents, "]);
    }
    assert_has(&folder.fails("fiplus run a.cp --dump-ir=x", 2), &["IRs: surface, core, object, js"]);
    assert_has(&folder.fails("fiplus passes -O0 --disable-pass saturate", 2), &["the schedule of -O0"]);
}

#[test]
fn commands_take_a_dump_by_its_header() {
    let folder = folder();
    folder.succeeds("fiplus build a.cp --stop-after check -o dump.txt");
    for (command, printed) in [("run", "1\n"), ("eval", "1\n"), ("check", "Int\n")] {
        assert_eq!(folder.succeeds(&format!("fiplus {command} dump.txt")), printed);
    }
    let dumps = folder.run("fiplus run dump.txt --dump-ir=all").stderr;
    assert!(dumps.starts_with("-- 09 lazy-fields changed nothing\n"), "{dumps}");
    let refusal = folder.fails("fiplus run dump.txt --stop-after parse", 1);
    assert_has(&refusal, &["a dump of `core`", "end earlier, in `surface`", "dump.txt:1:1"]);
}
