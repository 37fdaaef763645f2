//! `--message-format json`.

use serde_json::{Value, json};

use crate::{Folder, assert_has};

/// Every line must be an object.
fn objects(stderr: &str) -> Vec<Value> {
    stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn an_error_has_its_places_and_its_text() {
    let folder = Folder::with(&[("a.cp", "count = 1;\n\"é😀\" ++ cuont")]);
    let rendered = folder.fails("fiplus check a.cp", 1);
    for command in ["check", "run", "eval", "build", "graph", "diff", "explore -o a.html"] {
        let found = objects(&folder.fails(&format!("fiplus {command} a.cp --message-format json"), 1));
        let [error] = &found[..] else { panic!("{command}: {found:?}") };
        assert_eq!((&error["version"], &error["severity"]), (&json!(1), &json!("error")));
        assert_eq!(error["rendered"], rendered);
        assert_eq!(error["help"], json!(["did you mean `count`?"]));
        assert_eq!(error["spans"][0]["file"], "a.cp");
        assert_eq!(error["spans"][0]["start"], json!({ "byte": 23, "line": 2, "column": 9 }));
        assert_eq!(error["spans"][0]["end"], json!({ "byte": 28, "line": 2, "column": 14 }));
    }
}

#[test]
fn a_warning_and_a_run_time_error_are_a_line_each() {
    let folder = Folder::with(&[("a.cp", "1 / 0")]);
    let found =
        objects(&folder.fails("fiplus --message-format=json run a.cp --explain --engine embedded", 3));
    let [warning, error] = &found[..] else { panic!("{found:?}") };
    assert_eq!((&warning["severity"], &warning["spans"]), (&json!("warning"), &json!([])));
    assert_eq!(warning["notes"], json!(["it is a pass of -O1"]));
    assert_eq!(error["message"], "division by zero");
    assert_eq!(error["spans"][0]["label"], "the program failed here");
}

#[test]
fn bad_usage_is_json_too() {
    let folder = Folder::with(&[]);
    for (line, said) in [("run none.cp", "cannot read"), ("run --nonsense", "--nonsense"), ("run", "<FILE>")]
    {
        let found = objects(&folder.fails(&format!("fiplus {line} --message-format json"), 2));
        assert_eq!(found.len(), 1);
        assert_has(found[0]["message"].as_str().unwrap(), &[said]);
    }
    assert_has(&folder.succeeds("fiplus run --message-format json --help"), &["Usage:"]);
}
