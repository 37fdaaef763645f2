//! `.fw` files: their results, the messages about those that are rejected, and the reader's limits.

use std::io;

use fiplus::internal::{Failure, Source};

use crate::programs::cases;
use crate::support::{assert_all_pass, at_every_level, compiler, files, snapshot};

at_every_level!(programs);

fn programs(level: &str) {
    assert_all_pass(level, &cases("tests/fw"));
}

/// The dump, or the errors.
fn read(text: &str) -> Result<String, String> {
    match compiler(&["--language fw --verify --stop-after read"])
        .build(&Source::new("main.fw", text), &mut io::sink())
    {
        Ok(module) => Ok(module.text),
        Err(rejected @ Failure::Rejected(_)) => Err(rejected.render(false)),
        Err(fault) => panic!("{}", fault.render(false)),
    }
}

fn texts(folder: &str) -> impl Iterator<Item = String> {
    files(format!("tests/fw/{folder}"), "fw").into_iter().map(|path| std::fs::read_to_string(path).unwrap())
}

#[test]
fn dumps_read_back_the_same() {
    for text in ["notes", "control", "programs"].into_iter().flat_map(texts) {
        let dump = read(&text).unwrap();
        assert_eq!(read(&dump).as_ref(), Ok(&dump));
    }
}

#[test]
fn kind_and_type_errors() {
    snapshot!(
        "kind_and_type_errors",
        String::from_iter(texts("rejected").map(|text| read(&text).unwrap_err()))
    );
}

#[test]
fn syntax_errors() {
    let sources = [
        "",
        "let x = 1;",
        "let x = 1 in x",
        "fun x => x",
        "(1, 2)",
        "[]",
        "#injetc[0, <Int>](1)",
        "case #inject[0, <Int>](1) { a => a; b => b }",
        "case #inject[0, <Int>](1) { a : Bool => a }",
        "unpack [t] x = 1; x",
        "let rec f(n : Int) : Int = f(n)",
        "true + true",
        r"\(x : Int). x",
        "let f(x : Int) = x; f 1",
        "[1; 2]",
        "toString(1)",
        "type Pair a = {a, a}; (1 : Pair Int)",
    ];
    snapshot!("syntax_errors", String::from_iter(sources.map(|source| read(source).unwrap_err())));
}

#[test]
fn limits() {
    let doubled = "let x = 1;".to_owned() + &"let x = {x, x};".repeat(60);
    assert!(read(&format!("{doubled} x")).unwrap_err().contains("too large to print"));
    assert!(read(&format!("printed \"tree\"; {doubled} x")).unwrap().len() < 10_000);
    for deep in ["raise ".repeat(60_000), "let x = 1;".to_owned() + &"let x = {x};".repeat(100_001)] {
        assert!(read(&deep).unwrap_err().contains("nested more than"));
    }
}
