//! `--target c`: the file, the C compiler, and the limits.

use crate::{Folder, assert_has, has};

const ENDLESS_RECURSION: &str = "deep (n: Int) : Int = deep (n + 1) * deep n;\ndeep 0";

#[test]
fn the_file_stands_alone_and_fails_as_a_module_does() {
    let folder = Folder::with(&[("good.cp", "\"a\" ++ toString 1.5"), ("bad.cp", "zero = 0;\n7 / zero")]);
    folder.succeeds("export CC=absent; fiplus build good.cp --target c && fiplus build bad.cp --target c");
    if !has("cc") {
        return;
    }
    assert_eq!(folder.succeeds("cc good.c -lm && ./a.out"), "\"a1.5\"\n");
    assert_eq!(folder.fails("cc bad.c -lm && ./a.out", 3), "error: bad.cp:2:1: division by zero\n");
    assert_eq!(folder.fails("fiplus run bad.cp --target c", 3), folder.fails("fiplus run bad.cp", 3));
}

#[test]
fn lines_printed_before_a_failure_are_kept() {
    if !has("cc") {
        return;
    }
    let folder = Folder::with(&[("main.fw", "#print(\"first\");\n[1] !! 2")]);
    let ran = folder.run("fiplus run main.fw --target c");
    assert_eq!((ran.status, ran.stdout.as_str()), (3, "first\n"));
    assert_has(&ran.stderr, &["index 2 is out of range for an array of length 1", "main.fw:2:1"]);
}

#[test]
fn a_missing_or_broken_c_compiler_gets_a_plain_message() {
    let folder = Folder::with(&[("main.cp", "1 + 1")]);
    let run = |cc: &str| folder.fails(&format!("CC={cc} fiplus run main.cp --target c"), 2);
    assert_has(&run("absent"), &["there is no C compiler", "`absent`", "set CC"]);
    assert_has(&run("false"), &["`false` cannot compile C"]);
    assert_has(&run("\"'cc\""), &["is not a command"]);
}

#[test]
fn a_hundred_million_tail_calls_that_allocate_fit_in_a_hundred_megabytes() {
    if !has("cc") {
        return;
    }
    // Each call is through an unknown function, and passes on a new array.
    let program = "type Step = fix S. { go : S -> Int -> [Int] -> Int };
        go (step: Step) (n: Int) (last: [Int]) : Int =
          if n == 0 then last !! 0 else (unfold @Step step).go step (n - 1) [last !! 0 + 1];
        go (fold @Step { go = go }) 100000000 [0]";
    let folder = Folder::with(&[("main.cp", program)]);
    let line = "fiplus build main.cp --target c && cc -O1 main.c -lm && ulimit -v 97000 && ./a.out";
    assert_eq!(folder.succeeds(line), "100000000\n");
}

#[test]
fn running_out_of_memory_or_time_is_a_clear_error() {
    if !has("cc") {
        return;
    }
    let folder = Folder::with(&[
        ("deep.cp", ENDLESS_RECURSION),
        ("array.cp", "grow (a: [Int]) : Int = grow (a ++ a);\ngrow [1]"),
        ("string.cp", "grow (s: String) : Int = grow (s ++ s);\ngrow \"a\""),
        ("spin.cp", "--| Pass\nspin (n: Int) : Int = spin (n + 1);\nspin 0"),
    ]);
    for name in ["deep", "array", "string"] {
        let line = format!("CC='cc -O0 -DFIPLUS_HEAP_MEGABYTES=16' fiplus run {name}.cp --target c");
        assert_has(&folder.fails(&line, 3), &["the program ran out of memory"]);
    }
    let line = "fiplus build deep.cp --target c && cc deep.c -lm && ulimit -v 50000 && ./a.out";
    assert_has(&folder.fails(line, 3), &["error: deep.cp: out of memory"]);
    let late = folder.run("mkdir tmp && TMPDIR=$PWD/tmp fiplus test spin.cp --target c --timeout 1");
    assert_has(&late.stdout, &["ran out of time"]);
    assert!(folder.list("tmp").is_empty());
}

#[test]
fn a_template_can_replace_main() {
    if !has("cc") {
        return;
    }
    let main = "int main(void) { puts({{ source }}); fi_make_room(0, 0); fi_trampoline({{ entry }}); }";
    let folder = Folder::with(&[("main.cp", "1 + 2"), ("own/main.c", main)]);
    let line = "fiplus run main.cp --target c --templates own";
    assert_eq!(folder.succeeds(line), "main.cp\n3\n");
    folder.write("own/main.c", "not C");
    assert_has(&folder.fails(line, 3), &["refused the generated C", "`--templates`"]);
    folder.write("own/main.c", "{{ missing }}");
    assert_has(&folder.fails(line, 1), &["a template in `own` is wrong"]);
}
