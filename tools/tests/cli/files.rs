//! What is read and written, and what happens when it cannot be.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::{Folder, assert_has};

#[test]
fn build_writes_beside_the_file_or_where_it_is_told() {
    let folder = Folder::with(&[("a.b.cp", "1")]);
    let module = folder.succeeds("fiplus build a.b.cp -o -");
    assert_has(&module, &["export"]);
    assert_eq!(folder.succeeds("fiplus build a.b.cp && fiplus build a.b.cp -o c.js"), "");
    assert_has(&folder.succeeds("fiplus build - < a.b.cp"), &["export"]);
    assert_eq!(folder.list("."), ["a.b.cp", "a.b.mjs", "c.js"]);
    assert_eq!([folder.read("a.b.mjs"), folder.read("c.js")], [module.as_str(); 2]);
}

#[test]
fn build_replaces_a_file_that_it_did_not_write_only_when_told_to() {
    let folder = Folder::with(&[("a.cp", "1"), ("a.mjs", "// Mine")]);
    assert_has(
        &folder.fails("fiplus build a.cp", 2),
        &["`a.mjs` exists, and fiplus did not write it", "`-o`"],
    );
    assert_eq!(folder.read("a.mjs"), "// Mine");
    folder.succeeds("fiplus build a.cp -o a.mjs && echo 4242 > a.cp && fiplus build a.cp");
    assert_has(&folder.read("a.mjs"), &["4242"]);
}

#[test]
fn a_syntax_error_hides_no_other_error_and_causes_none() {
    let main = "type T = {a: Int, b: Int};\nf (x: Int) = x +;\ng (t: T) = f 1;\nh = 1 + true;\ni = nope;\nj = let k = 1;\n  k;\ng h";
    let user = "open broken;\nopen absent;\na = b + c;\nd = !1;";
    let folder = Folder::with(&[("a.cp", main), ("b.cp", user), ("broken.lib", "b = (;\ne = 1 2;")]);
    let places = |file| {
        let messages = folder.fails(&format!("fiplus run {file}"), 1);
        let places = messages.lines().filter_map(|line| line.trim().strip_prefix("--> ")?.rsplit_once(':'));
        places.map(|(line, _)| line).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(places("a.cp"), "a.cp:1 a.cp:2 a.cp:6 a.cp:4 a.cp:5");
    assert_eq!(places("b.cp"), "broken.lib:1 b.cp:2 broken.lib:2 b.cp:4");
}

#[cfg(target_os = "linux")]
#[test]
fn a_cap_on_addresses_makes_the_stacks_smaller() {
    let folder = Folder::with(&[("a.cp", "1 + 1"), ("b.cp", "f (n: Int) : Int = f n * f n; f 0")]);
    let run = "ulimit -v 800000; fiplus run --engine embedded";
    assert_eq!(folder.succeeds(&format!("{run} a.cp")), "2\n");
    assert_has(&folder.fails(&format!("{run} b.cp"), 3), &["ran out of stack"]);
}

#[test]
fn a_failed_build_leaves_the_old_output() {
    let folder = Folder::with(&[("a.cp", "1 + true"), ("a.mjs", "old")]);
    folder.fails("fiplus build a.cp", 1);
    assert_eq!(folder.read("a.mjs"), "old");
}

#[test]
fn a_write_that_fails_half_way_leaves_the_old_output_and_no_draft() {
    let folder = Folder::with(&[("a.cp", &format!("\"{}\"", "x".repeat(5000))), ("a.mjs", "old")]);
    let message = folder.fails("trap '' XFSZ; ulimit -f 1; fiplus build a.cp -o a.mjs", 2);
    assert_eq!(message, "error: cannot write `a.mjs`: file too large\n");
    assert_eq!(folder.read("a.mjs"), "old");
    assert_eq!(folder.list("."), ["a.cp", "a.mjs"]);
}

#[test]
fn a_signal_in_the_middle_of_a_write_leaves_no_draft() {
    let folder = Folder::with(&[("a.cp", &format!("\"{}\"", "x".repeat(5000)))]);
    for flags in ["", "--dump-dir ."] {
        // Passing the limit on file size is the one signal that comes at a known moment.
        let ran = folder.run(&format!("ulimit -c 0; ulimit -f 1; fiplus build a.cp {flags}; kill -l $?"));
        assert_eq!(ran.stdout, "XFSZ\n");
        assert_eq!(folder.list("."), ["a.cp"]);
    }
}

#[test]
fn output_never_overwrites_an_input() {
    let files = [("a.cp", "open b; n"), ("b.lib", "n = 1;"), ("c.mjs", "1"), ("d/01-parse.surface", "1")];
    let folder = Folder::with(&files);
    folder.succeeds("ln -s a.cp link");
    for arguments in [
        "a.cp -o a.cp",
        "a.cp -o d/../b.lib",
        "a.cp -o link",
        "link -o a.cp",
        "c.mjs",
        "d/01-parse.surface --dump-dir d",
        #[cfg(target_os = "linux")]
        "- -o a.cp < a.cp",
    ] {
        assert_has(&folder.fails(&format!("fiplus build {arguments}"), 2), &["it is an input"]);
    }
    for (name, text) in files {
        assert_eq!(folder.read(name), text);
    }
}

#[test]
fn replacing_a_file_keeps_its_links_and_permissions() {
    let folder = Folder::with(&[("a.cp", "1"), ("real.mjs", "old")]);
    folder.succeeds("chmod 750 real.mjs; ln -s real.mjs a.mjs");
    folder.succeeds("umask 022; fiplus build a.cp -o a.mjs && fiplus build a.cp -o new.mjs");
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    assert!(folder.path("a.mjs").is_symlink());
    assert_eq!(folder.read("real.mjs"), folder.read("new.mjs"));
    assert_eq!((mode("real.mjs"), mode("new.mjs")), (0o750, 0o644));
}

#[test]
fn a_path_that_cannot_be_used_gets_a_plain_message() {
    let folder = Folder::with(&[("a.cp", "1"), ("d/x", "")]);
    for (arguments, message) in [
        ("run b.cp", "cannot read `b.cp`: no such file or directory"),
        ("run d", "cannot read `d`: is a directory"),
        ("build a.cp -o d", "cannot write `d`: is a directory"),
        ("build a.cp -o e/a.mjs", "cannot write `e/a.mjs`: no such file or directory"),
        ("build a.cp --dump-dir d/x/y", "cannot write in `d/x/y`: not a directory"),
        #[cfg(target_os = "linux")]
        ("run a.cp > /dev/full", "cannot write to standard output: no space left on device"),
    ] {
        assert_eq!(folder.fails(&format!("fiplus {arguments}"), 2), format!("error: {message}\n"));
    }
}

#[test]
fn output_to_a_pipe_with_a_name_goes_through_it() {
    let folder = Folder::with(&[("a.cp", "1")]);
    assert_has(&folder.succeeds("fiplus build a.cp -o /dev/stdout | cat"), &["export"]);
}

#[test]
fn input_without_an_end_is_refused() {
    assert_has(&Folder::with(&[]).fails("fiplus check - < /dev/zero", 1), &["larger than the limit"]);
}

#[test]
fn a_closed_pipe_is_silent() {
    let folder = Folder::with(&[("a.cp", "1")]);
    for line in ["fiplus run a.cp", "fiplus build a.cp -o -", "fiplus passes", "fiplus --help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(line).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}: {output:?}");
    }
}

#[test]
fn a_build_finishes_when_nobody_reads_its_dumps() {
    let folder = Folder::with(&[("a.cp", "1")]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert!(folder.command("fiplus build a.cp --dump-ir").stderr(writer).status().unwrap().success());
    assert_has(&folder.read("a.mjs"), &["export"]);
}
