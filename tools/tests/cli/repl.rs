//! `fiplus repl` on piped input.

use crate::{Folder, Ran, assert_has};

fn piped(folder: &Folder, flags: &str, entries: &str) -> Ran {
    folder.write("entries", entries);
    folder.run(&format!("cat entries | fiplus repl {flags}"))
}

#[track_caller]
fn answers(entries: &str) -> String {
    let ran = piped(&Folder::with(&[]), "", entries);
    assert!(ran.status == 0 && ran.stderr.is_empty(), "{ran:#?}");
    ran.stdout
}

#[test]
fn a_new_definition_hides_an_old_one_from_later_entries_only() {
    let entries = "x = 1;\nold (n : Int) = x + n\nx = toString (x + 1) -- no semicolon\nx , old 10\n";
    assert_eq!(answers(entries), "x : Int\nold : Int -> Int\nx : String\n(\"2\" , 11)\n");
    let entries = "type A = Int\ntype P X = A & X; type A = String;\ntype P X = P X & Double\n\
        (1 , true , 0.5 , \"a\") : P Bool\n\"a\" : A\n";
    assert_eq!(answers(entries), "((1 , true) , 0.5)\n\"a\"\n");
}

#[test]
fn effects_happen_once_and_last() {
    let entries = "r = ref 0\nbump = r := !r + 1\nr := !r + 10\n:type r := 0\n!r\n";
    assert_eq!(answers(entries), "r : Ref Int\nbump : ()\n()\n()\n11\n");
    assert_eq!(piped(&Folder::with(&[]), "--eval need", entries).stdout.lines().last(), Some("10"));
}

#[test]
fn an_entry_goes_on_until_it_is_whole() {
    let entries = "f (n : Int) : Int =\n  if n == 0 then 1\n  else n\n    * f (n - 1);\n{- a\n\nb -}\n\
        r = {\n  a = f 5;\n\n  b = 2\n}\nr.a +\nr.b\n:type [1;\n2]";
    assert_eq!(answers(entries), "f : Int -> Int\nr : {a: Int; b: Int}\n122\n[Int]\n");
}

#[test]
fn no_error_ends_it_or_defines_anything() {
    let entries = "x = 1\nx = 2; y = 1 / 0;\ny\nx + true\n1 +\n\n1 +\n:typo\n1 -\n:load none.cp\n:load\n:ir nothing x\n\
        core 1\nopen none\nx\n(x";
    let ran = piped(&Folder::with(&[]), "", entries);
    assert_eq!((ran.status, ran.stdout.as_str()), (1, "x : Int\n1\n"), "{ran:#?}");
    let messages = [
        "division by zero\n --> <entry 2>:1:12",
        "unknown name `y`",
        "found the end",
        "cannot read `none.cp`",
        "`:load FILE`",
        "no pass or IR named `nothing`",
        "not source text",
        "cannot open the library `none`",
        "never closed",
    ];
    assert_has(&ran.stderr, &messages);
    assert_has(&Folder::with(&[]).fails("echo :typo | fiplus repl", 1), &["did you mean `:type`?"]);
    assert_has(&Folder::with(&[]).fails("fiplus repl --stop-after parse", 2), &["does not apply to `repl`"]);
}

#[test]
fn a_lazy_field_that_failed_is_tried_again() {
    let entries = "d = ref 0\no = new trait => { q = 6 / !d }\no.q\nd := 2\no.q\n";
    let ran = piped(&Folder::with(&[]), "", entries);
    assert!(ran.stdout.ends_with("()\n3\n") && ran.stderr.contains("<entry 2>:1:"), "{ran:#?}");
}

#[test]
fn a_library_runs_again_only_when_it_has_changed() {
    let folder = Folder::with(&[
        ("in/base.lib", "count = ref 0;"),
        ("in/left.lib", "open base; a = count := !count + 1;"),
        ("in/main.cp", "open left; open base;\nb = count := !count + 10;\n!count"),
    ]);
    let ran = piped(&folder, "in/main.cp", ":load in/main.cp\n:q\n!count\n");
    assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("b : ()\n11\nb : ()\n21\n", ""));

    // `read` waits for the answers, so the library changes between the two entries.
    let script = "mkfifo out; exec 3<>out; { echo ':load in/main.cp'; read a <&3; read a <&3; \
        echo 'count = ref 100;' > in/base.lib; echo ':load in/main.cp'; } | fiplus repl >&3; head -2 <&3";
    assert_eq!(folder.succeeds(script), "b : ()\n111\n");
}

#[test]
fn code_is_shown_with_the_definitions_that_it_needs() {
    let shown =
        |command: &str| answers(&format!("one = 1; spare = 2; inc (n : Int) = n + one;\n{command}\n"));
    for (command, header) in
        [(":js", "// js"), (":ir object inc 2", "object 1"), (":ir check", "core 1"), (":ir inc", "core 1")]
    {
        let text = shown(command);
        let code = text.split_once(header).unwrap().1;
        assert!(code.contains("one") && code.contains("inc") && !code.contains("spare"), "{command}: {code}");
    }
    assert_has(&shown(":help"), &[":type EXPR", ":load FILE", ":ir NAME", ":js"]);

    let folder = Folder::with(&[]);
    let ran = piped(&folder, "-O2 --disable-pass speculate", "two = 2\n:js two + 3\n");
    assert_has(&ran.stdout, &["return 5"]);
    let core =
        piped(&folder, "", "type T = { a : Int }\nt = trait implements T => { a = 4 }\n:ir core (new t).a\n");
    folder.write("t.core", core.stdout.split_once('\n').unwrap().1);
    assert_eq!(folder.succeeds("fiplus eval t.core --verify"), "4\n");
}

#[test]
fn a_byte_order_mark_is_no_part_of_an_entry() {
    assert_eq!(answers("\u{feff}x = 1\r\nx\r\n"), "x : Int\n1\n");
}
