//! The words and places of syntax errors.

use super::{print, report};

fn check(name: &str, sources: &[&str]) {
    let errors =
        |files: &_| print(files, &[]).err().unwrap_or_else(|| panic!("{name}: {:?}", print(files, &[])));
    insta::assert_snapshot!(name, report(sources, errors), "");
}

#[test]
fn characters() {
    check(
        "characters",
        &[
            "greeting = “hello; there”;\nn = 1;",
            "x\u{A0}= 1;",
            "x = 1 +\u{200B} 2;",
            "x = 3 − 1;",
            "f = \\(x: Int) → x;",
            "c = 'a';",
            "f _x = 1;",
            "{ a = 1; b = “x” }",
        ],
    );
}

#[test]
fn literals() {
    check(
        "literals",
        &[
            r#""a\qb""#,
            "\"a\tb\"",
            r#""\1114112""#,
            r#""\xD800""#,
            r#""a\  b""#,
            "2147483648",
            "1 + 99999999999999999999",
            "1. + 2.0",
            ".5",
        ],
    );
}

#[test]
fn unclosed() {
    check(
        "unclosed",
        &[
            "a = 1;\n{- one {- two -}\nb = 2;",
            "a = \"text;\nb = 2;\nb",
            "a = f (\"text);\nb = 2;\nb",
            "a = `text;\nb = 2;\nb",
            "a = `\\Bold[text`;\nb = 2;\nb",
            "a = `one ] two`;",
            "a = `1 \\ 2`;",
            "a = (1 + 2;\nb = 2;\nb",
            "a = { x = (1; y = 2 };\nb = 2;\nb",
            "a = {\n  x = 1;\n  y = 2;\nb = 2;\nb",
            "a = [1; 2);\nb = 2;",
            "a = 1 + 2);\nb = 2;",
            "a = {-1};",
        ],
    );
}

#[test]
fn habits() {
    check(
        "habits",
        &[
            "{ x = 1, y = 2 }",
            "{ f (a: Int) = a, g (b: Int) = b }",
            "type P = { x: Int, y: Int };",
            "f { x: Int, y: Int } = x;",
            "{ r | x = 1 }",
            "{ x: 1 }",
            "type P = { x = Int };",
            "type S = mu X. { next: X };",
            "t : Trait[T] = u;",
            "// it's a comment\nx = 1;",
            "x = 1; // one\ny = 2; /* two;\nlines */\nx",
            "f (x: Int, y: Int) = x;",
            "f :: Int;",
            "1 /= 2",
            "\\(x: Int) => x",
            "if x = 1 then 2 else 3",
            "f (x: Bool) = if x then g 1;",
            "let x = 1;",
            "(r := 1; !r)",
            "t = trait extends u => {};",
            "t = trait [self: S] { x = 1 };",
            "t = trait implements S { x = 1 };",
            "f (x: int) = x;",
        ],
    );
}

#[test]
fn missing_semicolons() {
    check(
        "missing-semicolons",
        &[
            "a = 1\nb = 2;\nb",
            "f (x: Int) = x\ng (y: Int) : Int = y\nh A (z: A) = z;",
            "type A = Int\ntype B = A\nb : B = 1;",
            "open prose\nx = 1;",
            "  a = 1\n  b = 2;",
            "f (x: Int) =\n  x\nf 1",
            "t = trait => {}\nnew t",
            "x = 1",
            "a = 1 b = 2;",
            "x = let a = 1\n        b = 2 in a;",
            "t = {\n  a = 1\n  override b = 2\n};",
            "r = {\n  a = 1\n  b = 2\n};",
            "type R = {\n  a: Int\n  b: Int\n};",
            "t = {\n  (Lit n).eval = n\n  (Neg e).eval = 0 - e.eval\n};",
            "a = 1;\na + 1;\nb = 2;",
        ],
    );
}

#[test]
fn misused_forms() {
    check(
        "misused-forms",
        &[
            "a < b == c",
            "apply \\(n: Int) -> n",
            "f if a then b else c",
            "let f (k: Int) : Int = k in f",
            "letrec f (k: Int) = k in f",
            "case = 2;",
            "{ type = 1 }",
            "Size = 2;",
            "type point = Int;",
            "trait implements A inherits p implements B => {}",
            "{ override _.m = 1 }",
            "{ r with }",
            "x : F Ref Int",
        ],
    );
}

#[test]
fn each_definition_gets_its_own_error() {
    check(
        "several-errors",
        &[
            "a = 1 +;\nfine = 2;\ntype T = { x: };\nb = { p = ; q = ; };\nc = \"\\q\";\nd = (1;\nalso = 3;\nfine *",
        ],
    );
}
