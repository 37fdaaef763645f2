//! The front end of `.lml` files: principal types, the grammar, messages and limits.

use fiplus::internal::{Failure, Source};
use fiplus_ir::{Context, syntax};
use fiplus_passes::{Language, Loader, Options, Program, Session, Transform, schedule};
use fiplus_runtime::engine::Engine;

use crate::support::{compiler, runner, snapshot};

struct NoLibraries;

impl Loader for NoLibraries {
    fn read(&self, _: &str) -> Result<Vec<u8>, String> {
        Err("there are no libraries".to_owned())
    }
}

/// The principal type of a program, whose `kinded` form must verify, or the first line of each message.
fn infer(source: &str) -> Result<String, Vec<String>> {
    let run = || {
        let (cx, mut options) = (&Context::default(), Options::default());
        options.language = Language::Lml;
        let Transform::Infer(infer) = schedule(&options)[0].transform else { panic!("`infer` comes first") };
        let file = syntax::decode(cx, "main.lml", source.as_bytes()).unwrap();
        match infer(&Session::new(cx, options, Box::new(NoLibraries)), file) {
            Ok(program) => {
                Program::Kinded(program).verify(cx).unwrap();
                Ok(program.principal.to_string())
            }
            Err(errors) => Err(errors.into_iter().map(|error| error.message).collect()),
        }
    };
    let thread = std::thread::Builder::new().stack_size(1 << 30);
    std::thread::scope(|scope| thread.spawn_scoped(scope, run).unwrap().join().unwrap())
}

fn assert_types(cases: &[(&str, &str)]) {
    for (source, ty) in cases {
        assert_eq!(infer(source).as_deref(), Ok(*ty), "{source}");
    }
}

/// Each source above its messages.
fn messages(sources: &[&str]) -> String {
    let compiler = compiler(&["-O0"]);
    let report = |source: &&str| match compiler.build(&Source::new("main.lml", *source), &mut std::io::sink())
    {
        Err(rejected @ Failure::Rejected(_)) => format!("{source}\n-----\n{}\n", rejected.render(false)),
        _ => panic!("this is not rejected:\n{source}"),
    };
    sources.iter().map(report).collect()
}

#[test]
fn principal_types() {
    assert_types(&[
        (r"\f g x -> f (g x)", "forall a b c. (a -> b) -> (c -> a) -> c -> b"),
        (r"\x -> x.l", "forall a (b :: {{l : a}}). b -> a"),
        (r"\x -> (x.m, x.l, x.m)", "forall a b (c :: {{l : a; m : b}}). c -> (b, a, b)"),
        (r"\x -> x.p.q", "forall a (b :: {{q : a}}) (c :: {{p : b}}). c -> a"),
        (r"\r v -> {r with l = v}", "forall a (b :: {{l : a}}). b -> a -> b"),
        (r"\r s -> (r.l, s.m, [r; s])", "forall a b (c :: {{l : a; m : b}}). c -> c -> (a, b, [c])"),
        (r"\r -> (r.l, [r; {l = 1; m = ()}])", "{l : Int; m : ()} -> (Int, [{l : Int; m : ()}])"),
        (r"\x -> [Some x; None]", "forall a (b :: <<None : () | Some : a>>). a -> [b]"),
        (r"\v -> case v of B x -> x | A -> 0", "<A : () | B : Int> -> Int"),
        (r"\(a, (_, b)) () -> (b, a)", "forall a b c. (a, (b, c)) -> () -> (c, a)"),
        (r"\xs -> xs !! #xs", "forall a. [a] -> a"),
        ("undefined", "forall a. a"),
        ("", "()"),
    ]);
}

#[test]
fn generalisation() {
    assert_types(&[
        (r"let f = (\x -> x) (\x -> x) in (f 1, f true)", "(Int, Bool)"),
        (r"let (f, n) = ((\x -> x), 1) in (f n, f true)", "(Int, Bool)"),
        (r"(f, (g, _)) = ((\x -> x), ((\r -> r.l), 1)); (f 1, f g {l = true})", "(Int, Bool)"),
        ("last xs i = if i == 0 then xs !! 0 else last xs 0; (last [1] 0, last [()] 0)", "(Int, ())"),
        // What the scope sees through a kind is not generalised, however the kind came to have it.
        (r"\r -> let x = r.l in x + 1", "forall (a :: {{l : Int}}). a -> Int"),
        (r"\r -> let _ = r.k in let x = r.l in x + 1", "forall a (b :: {{k : a; l : Int}}). b -> Int"),
        (r"\r -> let f s = (s.l, [s; r]).1 in f r + 1", "forall (a :: {{l : Int}}). a -> Int"),
        (r"\x -> let v = Some x in ([v; A], [v; B]).1", "forall a (b :: <<A : () | Some : a>>). a -> [b]"),
        // Vacuous variables are not part of a type.
        (r"(\x -> 1) (\x -> x.l)", "Int"),
        (r"let f y = (\g -> y) (\r -> [r.l; y]) in f", "forall a. a -> a"),
    ]);
}

#[test]
fn operators_default_only_when_nothing_decides() {
    assert_types(&[
        (r"\x y -> x * y", "Int -> Int -> Int"),
        (r"\x y -> x * y + 1.0", "Double -> Double -> Double"),
        (r"\x -> let y = -x in √y", "Double -> Double"),
        (r"\x y -> x ++ y", "String -> String -> String"),
        (r"\x y -> #(x ++ y)", "forall a. [a] -> [a] -> Int"),
        (r"\x -> x == x ++ x", "String -> Bool"),
        (r"\r -> toString r.l", "forall (a :: {{l : Int}}). a -> String"),
        (r"(\f -> 1) (\x -> x ++ x)", "Int"),
    ]);
}

#[test]
fn grammar() {
    assert_types(&[
        ("((1, (2.5, 3)), 4).1.2.1", "Double"),
        ("{(1, 2.5) with 2 = 0.5;}", "(Int, Double)"),
        ("{2 = true; 1 = 1}", "(Int, Bool)"),
        ("{twice x = x + x; Up = ();}", "{Up : (); twice : Int -> Int}"),
        ("(1,-2147483648,- -1)", "(Int, Int, Int)"),
        ("f a b = b; f None 1;", "Int"),
        ("1 + if 1 < 2 && true then 2 else 3", "Int"),
        (r"(\x -> x, 1)", "forall a. (a -> a, Int)"),
        ("case A of | B (a, b) -> a + b | A -> case C of C -> 1 | D -> 2", "Int"),
        (r"letrec f = \n -> f n in 1", "Int"),
        ("type = 1; new ref = ref; new type", "Int"),
    ]);
}

#[test]
fn a_file_is_read_as_windows_saves_it() {
    let source = Source::new("MAIN.LML", "\u{FEFF}get r = r.l; -- a comment\r\nget {l = 1}\r\n");
    let module = compiler(&["-O0"]).build(&source, &mut std::io::sink());
    let printed = module.and_then(|module| module.run(&runner(Engine::Embedded)));
    assert_eq!(printed.map_err(|failure| failure.render(false)).unwrap().trim_end(), "1");
}

#[test]
fn type_errors() {
    let sources = [
        "name r = r.name;\nname {nmae = 1}",
        "apply f = f {l = 1};\napply (\\r -> r.l && true)",
        "get rs = (rs !! 0).l;\nget [1]",
        "case Circel 1.0 of Circle r -> r | None -> 0.0",
        "case A of A -> 1 | B -> true",
        "if 1 < 2 then (1, 2) else (1, 2, 3)",
        "{{l = 1} with l = \"a\"}",
        "double x = x + x;\ndouble 1.5",
        r"\x -> (x + x) ++ x",
        "1 2",
        "let (a, b) = 1 in a",
        r"\r -> [r; r.next]",
        "list n = if n == 0 then Nil else Cons (list 0);",
        "a = 1 + true;\nb = a a;\ncount = b.l;\ncuont",
    ];
    snapshot!("type_errors", messages(&sources));
}

#[test]
fn syntax_errors() {
    let sources = [
        "f x = x\ng y = y;\ng 1",
        "f x = x\nf 1",
        "a = ;\nb = (1 : Int);\nc = [1, 2];\nd = {l: 1};\ne = (1, 2).0;\nof = 1;",
        "let x = 1;\nx",
        "fun x -> x",
        "match x with A -> 1",
        "case x of A -> 1 | _ -> 2",
        "Pair 1 2",
        r"map \x -> x",
        "letrec x = 1 in x",
        "f n = 0;\nlet rec f n = f n in f 1",
        "letrec f n = g n and g n = f n in f 1",
        "(* one *) 1",
        "type t = A | B;",
        "1 < 2 < 3",
        "f (a, a) = a;\ng = {l = 1; l = 2};\nh = 1;\nh = 2;",
    ];
    snapshot!("syntax_errors", messages(&sources));
}

#[test]
fn any_part_of_a_program_is_typed_or_refused() {
    let program = r#"f (a, _) r = case r.l.1 of | A x -> {r with m = [-a; x] ++ []} | B -> r;
        letrec g n = if n <= 0 then toString 1.5 else g (#"s") in (\() -> {h x = A x}, g)"#;
    for (cut, _) in program.char_indices() {
        for source in [&program[..cut], &program[cut..]] {
            assert_ne!(infer(source), Err(Vec::new()), "{source}");
        }
    }
}

#[test]
fn deep_programs_are_typed_and_deeper_ones_refused() {
    let shapes = [
        ["", "{a = ", "1", "}", ""],
        ["", "Some (", "1", ")", ""],
        ["", "let x = 1 in ", "x", "", ""],
        ["", "", "1", " + 1", ""],
        [r"\r -> r", ".a", "", "", ""],
        [r"\x -> ", "[", "x", "]", ""],
        [r"\", "_ ", "-> 1", "", ""],
        [r"\", "(", "a", ", _)", " -> a"],
        ["f x = [x]; ", "f (", "1", ")", ""],
    ];
    for shape @ [first, before, middle, after, last] in shapes {
        let repeated = |count| [first, &before.repeat(count), middle, &after.repeat(count), last].concat();
        assert_eq!(infer(&repeated(2000)).err(), None, "{shape:?}");
        let errors = infer(&repeated(syntax::MAX_DEPTH + 10)).unwrap_err();
        assert_eq!(errors, ["this is nested more than 50000 levels deep"], "{shape:?}");
    }
}

#[test]
fn exponential_types_are_refused() {
    let doubling = |first: &str, count: usize| {
        (0..count).fold(format!("x0 = {first};"), |text, n| format!("{text} x{} = (x{n}, x{n});", n + 1))
    };
    assert_eq!(infer(&doubling("1", 10)).as_deref(), Ok("()"));
    assert_eq!(infer(&doubling("1", 60)).unwrap_err(), ["a type here has more than 200000 parts"]);
    assert_eq!(infer(&doubling("[]", 14)).unwrap_err(), ["this type has more than 10000 variables"]);
    let many_uses = format!("{} ({} 1)", doubling("[]", 12), "x12, ".repeat(1000));
    assert_eq!(infer(&many_uses).unwrap_err(), ["the types of this program are too large to infer"]);
}
