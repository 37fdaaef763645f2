//! The front end of `.fi` files: types, warnings, messages and limits.

use fiplus::internal::{Failure, Source};

use crate::support::{compiler, files, snapshot};

/// The warnings, and then the type or the errors.
fn check(text: &str) -> (String, Result<String, String>) {
    let (source, mut log) = (Source::new("main.fi", text), Vec::new());
    let outcome = match compiler(&["--language fi --verify --stop-after fi"]).build(&source, &mut log) {
        Ok(_) => Ok(type_of(text)),
        Err(rejected @ Failure::Rejected(_)) => Err(rejected.render(false)),
        Err(fault) => panic!("{}", fault.render(false)),
    };
    (String::from_utf8(log).unwrap(), outcome)
}

fn type_of(text: &str) -> String {
    let run = || {
        let cx = &fiplus_ir::Context::default();
        fiplus_passes::fi_type(cx, fiplus_ir::syntax::decode(cx, "main.fi", text.as_bytes()).unwrap())
            .unwrap()
    };
    let thread = std::thread::Builder::new().stack_size(1 << 30);
    std::thread::scope(|scope| thread.spawn_scoped(scope, run).unwrap().join().unwrap())
}

fn errors(sources: &[&str]) -> String {
    sources.iter().map(|source| format!("{source}\n-----\n{}\n", check(source).1.unwrap_err())).collect()
}

#[test]
fn types_print_as_they_are_written() {
    for (source, ty) in [
        ("{a = 1, b = true} ,, 1.5 ,, {c = ()}", "{a : Int, b : Bool} & Double & {c : Unit}"),
        ("1 ,, (true ,, println)", "Int & (Bool & (String -> Unit))"),
        (r"/\A B. \(x : A & B). (x : A)", "forall A. forall B. A & B -> A"),
        (r"/\A. \(x : A). /\A. \(y : A). x", "forall A. A -> forall A'. A' -> A"),
        (r"\(f : 'Int -> Int) (g : ('Int -> Int)). f", "'(Int -> Int) -> ('Int -> Int) -> Int -> Int"),
        ("{p = {x = 1}} with {p = {x = 1, y = 2}}", "{p : {x : Int, y : Int}}"),
        (r"type F A = A -> A; \(f : F (forall A. A)). 1", "((forall A. A) -> forall A. A) -> Int"),
        ("let x = 1;", "Unit"),
        ("", "Unit"),
    ] {
        assert_eq!(check(source), (String::new(), Ok(ty.to_owned())), "{source}");
        assert_eq!(type_of(&format!(r"\(x : {{l : {ty}}}). x.l")), format!("{{l : {ty}}} -> {ty}"));
    }
}

#[test]
fn warnings() {
    let sources = [
        "({count = 1} ,, {count = 2}).count",
        "let old = {n = 1, m = true};\nlet new = old ,, {n = 2};\n(new : {m : Bool, n : Int})",
        r"(\(x : Int). 1 ,, x : Int -> Int)",
        r"((\(x : Int). 1) ,, (\(x : Bool). 2)) (1 ,, true)",
        "let r = {a = 1};\nr ,, r with {a = 2}",
        "(1 ,, 2.5).toString()",
    ];
    let report = |source: &&str| {
        let (warnings, outcome) = check(source);
        assert!(outcome.is_ok() && !warnings.is_empty(), "{source}: {outcome:?}");
        format!("{source}\n-----\n{warnings}\n")
    };
    snapshot!("warnings", sources.iter().map(report).collect::<String>());
}

#[test]
fn only_derivations_that_can_differ_are_reported() {
    for (source, warns) in [
        ("(1 ,, 1 : Int)", false),
        ("(2 ,, 1 ,, 1 : Int)", true),
        ("(println \"a\" ,, println \"b\" : Unit)", false),
        ("(1 ,, 2 : Int & Int)", false),
        ("let base = {n = 1 + 1}; let a = base ,, {a = 1}; let b = {b = 2} ,, base; (a ,, b).n", false),
        ("let base = {n = 1 + 1}; ((base with {n = 3}) ,, base).n", true),
        (r"\(x : Int). (x ,, x : Int)", false),
        (r"\(x : 'Int). (x ,, x : Int)", true),
        (r"\(x : Int & Int). (x : Int)", true),
        ("({p = 1 ,, 2} ,, true : {p : Int})", true),
        ("({p = 2 ,, 2} ,, true : {p : Int})", false),
        (r"(\(x : Int). x : Int & Int -> Int)", true),
    ] {
        assert_eq!(!check(source).0.is_empty(), warns, "{source}");
    }
    for path in files("examples/fi", "fi") {
        assert_eq!(check(&std::fs::read_to_string(&path).unwrap()).0, "", "{}", path.display());
    }
}

#[test]
fn syntax_errors() {
    let sources = [
        r"\(x : Int) -> x",
        "let f x = x;\nlet G = 1;\ntype t = Int;\nlet in = 2;\n1",
        "x = 1;\nx",
        "(1, 2)",
        "{a = 1; b = 2}",
        "if true then 1",
        r"f \(x : Int). x",
        "type Lazy = 'Int;",
        "1 + Int",
        "{}",
        "(1 + 2",
        "id @Int 1",
        "let f (u : ()) = 1;",
    ];
    snapshot!("syntax_errors", errors(&sources));
}

#[test]
fn type_errors() {
    let sources = [
        "let count = 1;\nlet a = coutn;\nlet b = a + 1;\nlet c : Itn = 1;\nb c",
        "type Pair A = A & A;\n(1 : Pair)",
        "{count = 1}.cuont",
        r"(\(p : {x : Int, y : Int}). p.x) {x = 1, y = true}",
        r"((\(x : Int). x) ,, (\(x : Bool). x)) 1.5",
        r"(/\A. \(x : A). x) 1",
        "1 Int",
        "{a = 1} with {a = true}",
        "if true then 1 else false",
        "1 + 1.5",
        "let rec f (n : Int) = f n;\nf 1",
        r"/\A. \(x : A). /\B. (x : B)",
    ];
    snapshot!("type_errors", errors(&sources));
}

#[test]
fn a_long_chain_of_definitions_is_one_block() {
    assert_eq!(check(&("let x = 1 in ".repeat(20_000) + "x")).1.as_deref(), Ok("Int"));
}

#[test]
fn limits() {
    let doubled = |count, first: &str, next: &str| first.to_owned() + &next.repeat(count);
    for (source, message) in [
        (doubled(40, "type T = Int;", "type T = T & T;"), "more than 200000 parts"),
        (doubled(40, "let x = 1;", "let x = x ,, x;"), "more than 200000 parts"),
        (
            doubled(14, "let x = 1; type T = Int;", "let x = x ,, x; type T = T & T;") + "(x ,, true : T)",
            "too large",
        ),
        ("(".repeat(60_000) + "1", "nested more than"),
        (r"\(x : Int).".repeat(60_000) + "1", "nested more than"),
    ] {
        let errors = check(&source).1.unwrap_err();
        assert!(errors.contains(message) && errors.matches("error").count() == 1, "{message}");
    }
}
