//! `fiplus eval` and `--eval`.

use crate::{Folder, assert_has};

#[test]
fn the_evaluator_fails_as_compiled_code_does_and_both_suggest_laziness() {
    let folder = Folder::with(&[("main.cp", "unused = 1 / 0;\n2")]);
    let message = folder.fails("fiplus eval main.cp", 3);
    assert_has(&message, &["division by zero", "main.cp:1:10", "`--eval need`"]);
    assert_eq!(message, folder.fails("fiplus run main.cp --engine embedded", 3));
    assert_eq!(folder.run("fiplus eval main.cp --eval need").stdout, "2\n");
}

#[test]
fn laziness_is_not_suggested_where_it_cannot_help() {
    let folder = Folder::with(&[("zero.cp", "1 / 0"), ("knot.cp", "(fix r: {a: Int}. {a = r.a}).a")]);
    for command in ["fiplus eval zero.cp --eval need", "fiplus eval knot.cp"] {
        assert!(!folder.fails(command, 3).contains("--eval"), "{command}");
    }
}

#[test]
fn tests_run_on_the_evaluator() {
    let folder = Folder::with(&[("right.cp", "--> 2\n1 + 1"), ("wrong.cp", "--> 3\n1 + 1")]);
    let ran = folder.run("fiplus test --evaluator .");
    assert_eq!(ran.status, 1);
    assert_has(&ran.stdout, &["wrong.cp", "1 passed, 1 failed"]);
}
