//! `docs/adding-a-pass.md` is about this crate.
#![cfg(unix)]

use std::fs;
use std::process::Command;

const PAGE: &str = include_str!("../../../docs/adding-a-pass.md");
const CODE: &str = include_str!("../src/main.rs");

fn blocks(language: &str) -> impl Iterator<Item = &'static str> {
    PAGE.split("\n```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language))
}

#[test]
fn the_tutorial_shows_this_code() {
    assert_eq!(blocks("rust\n").next(), Some(CODE.trim_end()));
    assert!(CODE.lines().count() <= 60);
}

#[test]
fn the_transcripts_are_true() {
    let folder = env!("CARGO_TARGET_TMPDIR");
    let program = blocks("cp\n").next().unwrap();
    fs::write(format!("{folder}/try.cp"), program).unwrap();
    let entries = Vec::from_iter(blocks("console").flat_map(|block| block.split("\n$ ").skip(1)));
    assert!(!entries.is_empty());
    for entry in entries {
        let (line, expected) = entry.split_once('\n').unwrap();
        let line = format!("exec 2>&1; {}", line.replace("cargo run -q --", "\"$0\""));
        let words = ["-c", &line, env!("CARGO_BIN_EXE_neutral-operands")];
        let output = Command::new("sh").args(words).current_dir(folder).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim_end(), expected, "{line}");
    }
}
