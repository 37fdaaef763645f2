//! Results, messages and exit statuses.

use crate::{Folder, assert_has, has};

#[test]
fn run_prints_the_result_at_every_level() {
    let folder = Folder::with(&[("a.cp", "{ x = 6 * 7 } , \"é\"")]);
    for flags in ["", "-O0 --engine embedded", "-O1 --verify", "-O0 -O2"] {
        assert_eq!(folder.succeeds(&format!("fiplus run a.cp {flags}")), "({ x = 42 } , \"é\")\n");
    }
}

#[test]
fn check_prints_the_type_and_runs_nothing() {
    assert_eq!(Folder::with(&[("a.cp", "[1 / 0]")]).succeeds("fiplus check a.cp"), "[Int]\n");
}

#[test]
fn a_built_module_prints_what_run_prints() {
    if has("node") {
        let folder = Folder::with(&[("a.cp", "[1.0; 2.5]")]);
        assert_eq!(folder.succeeds("fiplus build a.cp && node a.mjs"), "[1.0; 2.5]\n");
    }
}

#[test]
fn libraries_are_beside_the_file_or_in_the_current_folder() {
    let folder = Folder::with(&[("ü x/a.cp", "open b; n"), ("ü x/b.lib", "n = 1;"), ("b.lib", "n = 2;")]);
    assert_eq!(folder.succeeds("fiplus run 'ü x/a.cp'"), "1\n");
    assert_eq!(folder.succeeds("fiplus run - < 'ü x/a.cp'"), "2\n");
}

#[test]
fn a_rejected_program_exits_1_with_its_line_underlined() {
    let folder = Folder::with(&[("a.cp", "open b; n"), ("b.lib", "count = 1;\nn = coutn;\n")]);
    for command in ["run", "build", "check"] {
        let message = folder.fails(&format!("fiplus {command} a.cp"), 1);
        assert_has(&message, &["--> b.lib:2:5", "2 | n = coutn;\n  |     ^^^^^", "did you mean `count`?"]);
    }
}

#[test]
fn an_error_at_the_end_of_the_file_shows_the_last_line() {
    for text in ["x = 1;\ny = 1 +", "x = 1;\ny = 1 +\n"] {
        assert_has(
            &Folder::with(&[("a.cp", text)]).fails("fiplus check a.cp", 1),
            &["a.cp:2:", "2 | y = 1 +"],
        );
    }
}

#[test]
fn a_flood_of_messages_is_cut_short() {
    let text: String = (0..150).map(|n| format!("x{n} = switch 1 case Int => 2 case Bool => 3;\n")).collect();
    let messages = Folder::with(&[("a.cp", &text)]).run("fiplus check a.cp").stderr;
    assert_eq!(messages.matches("warning: ").count(), 100);
    assert_has(&messages, &["\nand 50 more\n"]);
}

#[test]
fn a_warning_leaves_the_result_alone() {
    let ran = Folder::with(&[("a.cp", "switch 1 case Int => 2 case Bool => 3")]).run("fiplus run a.cp");
    assert_eq!((ran.status, ran.stdout.as_str()), (0, "2\n"));
    assert_has(&ran.stderr, &["warning: ", "--> a.cp:1:"]);
}

#[test]
fn a_run_time_error_exits_3_and_points_into_the_source() {
    let folder = Folder::with(&[("a.cp", "open b; f 1"), ("b.lib", "\nf (é : Int) : Int = undefined;")]);
    for engine in ["auto", "embedded"] {
        let message = folder.fails(&format!("fiplus run a.cp --engine {engine}"), 3);
        assert_has(&message, &["--> b.lib:2:21", "2 | f (é : Int) : Int = undefined;", " ^^^^^^^^^ the"]);
    }
}

#[test]
fn without_node_the_embedded_engine_runs_unless_node_is_asked_for() {
    let folder = Folder::with(&[("a.cp", "1 + 1")]);
    let bare = "env PATH=nowhere \"$(command -v fiplus)\" run a.cp";
    assert_eq!(folder.succeeds(bare), "2\n");
    assert_has(&folder.fails(&format!("{bare} --engine node"), 2), &["no `node`", "--engine embedded"]);
}

#[test]
fn bad_usage_exits_2() {
    let folder = Folder::with(&[("a.cp", "1")]);
    for arguments in ["", "frobnicate", "run", "run a.cp -O3", "run a.cp --engine v8", "check a.cp -o b"] {
        assert_has(&folder.fails(&format!("fiplus {arguments}"), 2), &["--help"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn colour_is_only_for_a_terminal_without_no_color() {
    let folder = Folder::with(&[("a.cp", "1 +")]);
    let is_coloured = |line: &str| {
        let ran = folder.run(&format!("unset NO_COLOR; export TERM=xterm; {line} 2>&1"));
        assert_has(&ran.stdout, &["a.cp:1:"]);
        ran.stdout.contains('\x1b')
    };
    assert!(!is_coloured("fiplus check a.cp"));
    if has("script") {
        assert!(is_coloured("script -qc 'fiplus check a.cp' /dev/null"));
        assert!(!is_coloured("NO_COLOR=1 script -qc 'fiplus check a.cp' /dev/null"));
    }
}
