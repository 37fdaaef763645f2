//! `fiplus diff` and `fiplus graph`.

use crate::{Folder, assert_has, has, workspace};

const COPYING: &str = "same (x: Int & Bool) = let y = x in (y : Int);\nsame (1 , true)\n";

#[test]
fn patch_turns_one_build_into_the_other() {
    if !has("patch") {
        return;
    }
    let program = std::fs::read_to_string(workspace().join("examples/expressions.cp")).unwrap();
    let folder = Folder::with(&[("a b.cp", &program)]);
    for (flags, built, old, new) in [
        ("", "a b.mjs", "-O0", "-O1"),
        ("-O2", "a b.mjs", "-O0", "-O2"),
        ("--from '-O1 --disable-pass saturate' --to=-O1", "a b.mjs", "-O1 --disable-pass saturate", "-O1"),
        (
            "--pass saturate",
            "a b.object",
            "-O1 --disable-pass saturate --stop-after workers",
            "-O1 --stop-after saturate",
        ),
    ] {
        folder.succeeds(&format!("fiplus build 'a b.cp' {old} -o '{built}'"));
        let (old, new) = (folder.read(built), folder.succeeds(&format!("fiplus build 'a b.cp' {new} -o -")));
        let ran = folder.run(&format!("fiplus diff 'a b.cp' {flags} | patch -p0 --fuzz=0"));
        assert_eq!(ran.status, 0, "{flags}: {ran:#?}");
        assert!(old != new && folder.read(built) == new, "{flags}");
        assert_has(&ran.stderr, &[&format!("lines {} -> {} (", old.lines().count(), new.lines().count())]);
    }
}

#[test]
fn the_summary_counts_what_the_javascript_does() {
    let folder = Folder::with(&[("a.cp", "twice (x: Int) = let y = x + x in y;\ntwice 2")]);
    let code = folder.succeeds("fiplus build a.cp -O0 --stop-after emit");
    let copies = code.matches("Object.assign").count();
    let allocations =
        code.matches("= {};").count() + code.matches("{ int:").count() + code.matches("{ fun").count();
    assert!(copies > 0);
    let summary = folder.run("fiplus diff a.cp").stderr;
    assert_has(&summary, &[&format!("copies {copies} -> 0 (-{copies}), allocations {allocations} -> ")]);
}

#[test]
fn equal_sides_give_only_the_summary() {
    let ran = Folder::with(&[("a.cp", COPYING)]).run("fiplus diff - --from=-O1 <a.cp");
    assert_eq!((ran.status, ran.stdout.as_str(), ran.stderr.matches("(+0)").count()), (0, "", 3));
}

#[test]
fn a_terminal_gets_the_changed_words_marked() {
    if !has("script") {
        return;
    }
    let folder = Folder::with(&[("a.cp", "add (x: Int) = x;\nadd 1\n")]);
    let on_terminal = |no_colour: &str| {
        folder.succeeds(&format!(
            "TERM=xterm NO_COLOR={no_colour} script -qec 'fiplus diff a.cp --pass parameters' /dev/null"
        ))
    };
    assert_has(
        &on_terminal(""),
        &["\x1b[31m-add ", "\x1b[32m+add \x1b[7m= \\\x1b[27m(x: Int) \x1b[7m->\x1b[27m x;"],
    );
    assert!(!on_terminal("1").contains('\x1b'));
}

#[test]
fn wrong_settings_are_refused() {
    let folder = Folder::with(&[("a.cp", COPYING), ("bad.cp", "1 + true")]);
    assert_has(&folder.fails("fiplus diff a.cp --to=--fast", 2), &["in `--to`", "--fast"]);
    assert_has(&folder.fails("fiplus diff a.cp --from \"'\"", 2), &["`--from` has an open quote"]);
    assert_has(&folder.fails("fiplus diff a.cp --pass saturat", 2), &["did you mean `saturate`"]);
    assert_has(&folder.fails("fiplus diff a.cp --pass saturate --to=-O2", 2), &["cannot be used with"]);
    for command in ["diff", "graph", "explore -o page.html"] {
        assert_has(&folder.fails(&format!("fiplus {command} bad.cp"), 1), &["bad.cp:1:"]);
    }
    for command in ["graph", "explore"] {
        assert_has(&folder.fails(&format!("fiplus {command} a.cp -o a.cp"), 2), &["it is an input"]);
    }
}

#[test]
fn the_graph_follows_scope_and_libraries() {
    let program = "open base;\nshadows (one: Int) = one;\nmaker = trait => { n = one + one };\n(new maker).n";
    let graph = Folder::with(&[("a.cp", program), ("base.lib", "one = 1;\n")]).succeeds("fiplus graph a.cp");
    assert_has(&graph, &[r#"0 [ label = "one" ]"#, r#"1 [ label = "shadows" style = dashed ]"#]);
    let edges: Vec<_> = graph.lines().filter(|line| line.contains("->")).map(str::trim).collect();
    assert_eq!(edges, ["2 -> 0 [ ]", "3 -> 2 [ ]"]);
}
