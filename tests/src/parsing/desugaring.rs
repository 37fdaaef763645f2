//! What each desugaring pass does on its own.

use super::{DESUGAR, print, report};

fn check(name: &str, sources: &[&str]) {
    let pass = *DESUGAR.iter().find(|pass| pass.name == name).unwrap();
    insta::assert_snapshot!(name, report(sources, |files| print(files, &[pass]).unwrap()), "");
}

#[test]
fn documents() {
    check(
        "documents",
        &[
            "``",
            r"`a\\ b\(1 + 2)`",
            r"`\Link @Int (url){ new' = true }[go \now] on`",
            "`\\rule  {- skipped -} text`",
            r"`\Bold[a]{- text -} (b)`",
        ],
    );
}

#[test]
fn method_patterns() {
    check("method-patterns", &["{ (Lit n).eval = n; override [s]@(Add l r).show z = s.eval; _.size = 1 }"]);
}

#[test]
fn parameters() {
    check(
        "parameters",
        &[
            r"/\A (B * A). \x (y: B) {z = 1; ..} -> x",
            "plain A (x: A) = x; recursive A (x: A) : A = x; let f _ = { m x y = x } in f",
        ],
    );
}

#[test]
fn constructors() {
    check("constructor-calls", &["Add @Int Zero (Lit 1)", "f Zero $Zero self.Zero ((Zero) 1) (Zero.eval)"]);
}

#[test]
fn interfaces() {
    check("interfaces", &["interface A<S> X { next: A }; interface B extends (A<Int> Int) { b: B };"]);
}

#[test]
fn optional_fields() {
    check("optional-fields", &["type T = { a: Int; f?: Int -> { b?: Int | Bool } };"]);
}
