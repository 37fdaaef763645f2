//! Large programs are read, and absurd ones refused, on the stack that the passes are given.

use fiplus_ir::syntax::{MAX_DEPTH, MAX_FILE_SIZE};

use super::{DESUGAR, Files, print};

fn desugared(source: String) -> Result<String, String> {
    let thread = std::thread::Builder::new().stack_size(1 << 30);
    thread.spawn(move || print(&Files::main(source), &DESUGAR)).unwrap().join().unwrap()
}

/// What comes first, before the middle many times, in the middle, after it many times, and last.
const SHAPES: [[&str; 5]; 12] = [
    ["", "(", "1", ")", ""],
    ["", "{a = ", "1", "}", ""],
    ["", "{", "r", " with a = 1}", ""],
    ["", "f {x = ", "1", "}", ""],
    ["", "let x = 1 in ", "x", "", ""],
    ["", "", "a", " ++ a", ""],
    ["", "a && ", "a", "", ""],
    ["", "- ", "1", "", ""],
    ["`", r"\\", "", "", "`"],
    ["`", r"\B[", "", "]", "`"],
    ["x : ", "A -> ", "A", "", ""],
    ["f @", "S<", "A", ">", ""],
];

fn repeated([first, before, middle, after, last]: [&str; 5], count: usize) -> String {
    [first, &before.repeat(count), middle, &after.repeat(count), last].concat()
}

#[test]
fn deep_programs_are_read() {
    for shape in SHAPES {
        assert_eq!(desugared(repeated(shape, 10_000)).err(), None, "{shape:?}");
    }
}

#[test]
fn wide_programs_are_read() {
    for shape in
        [["`", r"a\(1)", "", "", "`"], ["", "f (x: Int) = x; ", "", "", ""], ["{", "a = 1;", "", "", "}"]]
    {
        assert_eq!(desugared(repeated(shape, 20_000)).err(), None, "{shape:?}");
    }
}

#[test]
fn too_deep_is_one_error() {
    for shape in SHAPES {
        let errors = desugared(repeated(shape, MAX_DEPTH + 10)).unwrap_err();
        assert!(
            errors.starts_with("error: this is nested more than 50000 levels deep"),
            "{shape:?}: {errors}"
        );
        assert_eq!(errors.matches("error:").count(), 1, "{shape:?}");
    }
}

#[test]
fn too_large_is_refused() {
    let errors = desugared(" ".repeat(MAX_FILE_SIZE + 1)).unwrap_err();
    assert!(errors.starts_with("error: `main.cp` is larger than the limit of 8 MiB"), "{errors}");
}

#[test]
fn errors_stop_coming() {
    let errors = desugared("x = ;\n".repeat(1000)).unwrap_err();
    assert_eq!(errors.matches("expected an expression").count(), 50);
    assert!(errors.contains("too many errors"));
}
