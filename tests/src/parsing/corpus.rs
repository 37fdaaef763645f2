//! The conformance programs and the benchmarks, as they are and damaged.

use std::fs;
use std::path::{Path, PathBuf};

use super::{DESUGAR, Files, fuzzed, round_trip};
use crate::support::repository;

/// The programs whose fault is one of syntax.
const REFUSED: [&str; 6] = [
    "comparisons-do-not-chain.cp",
    "int-literal-out-of-range.cp",
    "lambda-as-a-bare-argument.cp",
    "let-with-a-result-type.cp",
    "reserved-word-as-a-name.cp",
    "unknown-string-escape.cp",
];

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// Each program's name, with the libraries of its folder and itself.
fn programs() -> Vec<(String, Files)> {
    let root = repository();
    let folders = entries(&root.join("tests/conformance")).into_iter().chain([root.join("bench")]);
    let mut programs = Vec::new();
    for folder in folders.filter(|folder| folder.is_dir()) {
        let having = |extension: &'static str| {
            let paths =
                entries(&folder).into_iter().filter(move |path| path.extension() == Some(extension.as_ref()));
            paths.map(|path| (path.file_name().unwrap().display().to_string(), fs::read(path).unwrap()))
        };
        let libraries = Files(having("lib").collect());
        programs.extend(having("cp").map(|(name, text)| (name.clone(), libraries.clone().with(&name, text))));
    }
    programs
}

#[test]
fn every_program_round_trips_or_is_refused_at_its_line() {
    let mut refused = Vec::new();
    for (name, files) in programs() {
        let Err(errors) = round_trip(&files, &[]) else {
            (1..=DESUGAR.len()).for_each(|count| round_trip(&files, &DESUGAR[..count]).unwrap());
            continue;
        };
        let source = String::from_utf8_lossy(&files.0.last().unwrap().1);
        let line = source.strip_prefix("--| Error at ").and_then(|rest| rest.split_whitespace().next());
        let place = format!("  {name}:{}:", line.unwrap_or("none"));
        assert!(errors.lines().nth(1).unwrap().starts_with(&place), "{errors}");
        refused.push(name);
    }
    assert!(
        REFUSED.iter().all(|name| refused.iter().any(|found| found == name)),
        "only {refused:?} are refused"
    );
}

#[test]
fn damaged_programs_round_trip_or_get_an_error() {
    const SCRAPS: &str =
        "( ) [ ] { } ` \" \\ \\\\ ; , . : = < > - ! @ $ _ {- -- é √ \n in let new with case C 1 ()";
    let scraps: Vec<&str> = SCRAPS.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(1);
    let (mut accepted, mut refused) = (0, 0);
    for (_, original) in programs() {
        for _ in 0..8 {
            let mut files = original.clone();
            let text = &mut files.0.last_mut().unwrap().1;
            for _ in 0..random.usize(1..3) {
                let start = random.usize(..=text.len());
                let end = text.len().min(start + random.usize(..4));
                text.splice(start..end, random.choice(&scraps).unwrap().bytes());
            }
            fuzzed::check(text);
            match round_trip(&files, &[]) {
                Ok(()) => accepted += 1,
                Err(errors) => refused += usize::from(errors.starts_with("error: ")),
            }
        }
    }
    assert_eq!(accepted + refused, 8 * programs().len());
    assert!(accepted > 100 && refused > 100);
}
