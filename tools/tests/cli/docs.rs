//! Runs the transcripts in the docs.

use std::fs;

use crate::{Folder, workspace};

/// A folder with a copy of `examples/`.
fn with_examples() -> Folder {
    let folder = Folder::with(&[]);
    for entry in fs::read_dir(workspace().join("examples")).unwrap().map(Result::unwrap) {
        if entry.path().is_file() {
            let name = format!("examples/{}", entry.file_name().display());
            folder.write(&name, &fs::read_to_string(entry.path()).unwrap());
        }
    }
    folder
}

/// A `cp`, `lml` or `rules` block that starts with `-- NAME` is that file. In a `console` block, each `$ COMMAND` must print the
/// lines that follow it.
fn run_transcripts(page: &str) {
    let folder = with_examples();
    let mut commands = 0;
    for block in fs::read_to_string(workspace().join(page)).unwrap().split("\n```").skip(1).step_by(2) {
        if let Some(("cp" | "lml" | "rules", text)) = block.split_once('\n')
            && let Some(rest) = text.strip_prefix("-- ")
        {
            folder.write(rest.lines().next().unwrap(), text);
        }
        for entry in block.strip_prefix("console").unwrap_or_default().split("\n$ ").skip(1) {
            let (line, expected) = entry.split_once('\n').unwrap_or((entry, ""));
            assert_eq!(
                folder.run(&format!("exec 2>&1; {line}")).stdout.trim_end(),
                expected,
                "{page}: {line}"
            );
            commands += 1;
        }
    }
    assert!(commands > 0, "{page} has no transcript");
}

#[test]
fn the_readme_is_true() {
    run_transcripts("README.md");
}

#[test]
fn the_command_line_page_is_true() {
    run_transcripts("docs/command-line.md");
}

#[test]
fn the_ml_page_is_true() {
    run_transcripts("docs/ml.md");
}

#[test]
fn the_rules_page_is_true() {
    run_transcripts("docs/rules.md");
}
