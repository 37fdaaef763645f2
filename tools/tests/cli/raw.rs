//! `--raw`.

use crate::{Folder, has};

#[test]
fn a_string_is_printed_as_it_is() {
    let folder = Folder::with(&[("a.cp", r#""<a b=\"\\n\">\n\t\1\&2é😀""#)]);
    let mut commands = vec!["run", "run --engine embedded", "eval"];
    commands.extend(has("cc").then_some("run --target c"));
    for command in commands {
        assert_eq!(folder.succeeds(&format!("fiplus {command} a.cp --raw")), "<a b=\"\\n\">\n\t\u{1}2é😀\n");
    }
    assert_eq!(folder.run("fiplus run a.cp --raw --count").stdout, "<a b=\"\\n\">\n\t\u{1}2é😀\n");
}

#[test]
fn nothing_else_changes() {
    let folder = Folder::with(&[("array.cp", r#"["a\n"]"#), ("lines.fi", r#"{ println("\"a\""); "b" }"#)]);
    assert_eq!(folder.succeeds("fiplus eval array.cp --raw"), "[\"a\\n\"]\n");
    assert_eq!(folder.succeeds("fiplus run lines.fi --raw --engine embedded"), "\"a\"\nb\n");
}
