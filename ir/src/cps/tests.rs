//! Dumps read back as they were printed, and the verifier rejects bad IR and says why.

use super::{Atom, Binding, BlockNode, End, Function, Program, Stage};
use crate::{Context, Cx};

fn parse<'a>(cx: Cx<'a>, stage: Stage, body: &str) -> Result<Program<'a>, String> {
    let file = cx.sources.add("dump".to_owned(), format!("{} 1\nprinted Int;\n\n{body}\n", stage.name()));
    Program::parse(cx, file, stage).map_err(|error| error.message)
}

#[track_caller]
fn assert_reads_back(stage: Stage, body: &str) {
    let cx = &Context::default();
    let printed = parse(cx, stage, body).unwrap().print(cx);
    assert_eq!(printed.split_once("printed Int;").unwrap().1.trim(), body);
}

#[track_caller]
fn assert_rejects(stage: Stage, cases: &[(&str, &str)]) {
    for (body, message) in cases {
        assert_eq!(parse(&Context::default(), stage, body).err().as_deref(), Some(*message), "{body}");
    }
}

#[test]
fn every_form_reads_back_as_it_was_printed() {
    for body in [
        "fun even(n: Int) { odd(n) }\nand odd(n#2: Int) { even(n#2) }\neven(-1)",
        "fun id[a](x: a, k: a -> <>) { k(x) }\nfun halt#2(%1: Int) { halt %1 }\nid[Int](1, halt#2)",
        "let b = #less(nan, -0.5);\njoin j(x: Int) { halt x }\nif b { jump j(1) } else { jump j(2) }",
        "let s = #inject[1, <Int | Site>](site);\ncase s {\n  (n) { halt n }\n  (%1) { fail circular %1 }\n}",
        "let t = #newTag[Int]();\nlet e = #exception(t, 1);\nif e is t (n) { halt n } else { halt 0 }",
        "let p = #pack[Int, exists (a : S(Int)). a](1);\nunpack [b : S(Int)] n = p;\nhalt n",
    ] {
        assert_reads_back(Stage::Cps, &format!("let site = #site();\n{body}"));
    }
    let code = "fun f[a, b](x: a, y: b) { halt 1 }";
    assert_reads_back(Stage::Closure, &format!("{code}\nlet g = f[Int];\ng[Bool](1, true)"));
    assert_reads_back(Stage::Hoist, &format!("fun g() {{ f[Int, Unit](1, ()) }}\n\n{code}\n\ng()"));
    assert_reads_back(
        Stage::Alloc,
        "fun f(x) {\n  reserve 3 keeping (x);\n  let y = #add[Double](x, 1.5);\n  let o = object 1 (y, f);\n  f(o)\n}\n\nf(0.5)",
    );
}

#[test]
fn ill_typed_code_is_rejected() {
    assert_rejects(
        Stage::Cps,
        &[
            ("halt true", "a result of type `Bool` cannot be shown as `Int`"),
            ("if 1 { halt 1 } else { halt 2 }", "expected `Bool`, but this has type `Int`"),
            ("fail undefined 1", "expected `Site`, but this has type `Int`"),
            ("fun f(x: Int) { halt x } f(true)", "expected `Int`, but this has type `Bool`"),
            ("fun f(g: Int -> Int) { g(1) } halt 1", "no call may return, but this one gives `Int`"),
            ("fun f[a](x: a) { halt 1 } f(1)", "expected 1 type argument, found 0"),
            ("join j(x: Int) { halt x } jump j(true)", "expected `Int`, but this has type `Bool`"),
            ("fun f(s: <Int | Int>) { case s { (x) { halt x } } } halt 1", "expected 2 arms, but found 1"),
            (
                "fun f(p: exists a. a) { unpack [a] x = p; halt x } halt 1",
                "a result of type `a` cannot be shown as `Int`",
            ),
        ],
    );
}

#[test]
fn a_join_point_is_only_jumped_to_from_its_own_function() {
    assert_rejects(
        Stage::Cps,
        &[
            ("join j() { halt 1 } j()", "`j` is a join point, which can only be jumped to"),
            ("join j() { halt 1 } fun f() { jump j() } f()", "`j` is not a join point of this function"),
            ("fun f() { halt 1 } jump f()", "`f` is not a join point of this function"),
            ("join j() { jump j() } jump j()", "`j` is not in scope"),
            ("join j[a]() { halt 1 } halt 1", "`cps` cannot have a join point with type parameters"),
        ],
    );
}

#[test]
fn each_stage_has_its_own_rules() {
    let open = "let x = #negate(1); fun f() { halt x } f()";
    assert!(parse(&Context::default(), Stage::Cps, open).is_ok());
    assert_rejects(Stage::Cps, &[("let o = object 0 (); halt 1", "`cps` cannot have an object")]);
    assert_rejects(
        Stage::Closure,
        &[
            (open, "`x` is bound outside this function, which must be closed"),
            ("fun f[a]() { fun g() { f[a]() } g() } halt 1", "the type variable `a` is not in scope"),
            ("fun f() { halt 1 } let g = f[Int]; g()", "`() -> <>` does not take so many type arguments"),
            ("reserve 0 keeping (); halt 1", "`closure` cannot have a reservation"),
        ],
    );
    assert_rejects(Stage::Hoist, &[(open, "`hoist` cannot have a nested function")]);
}

#[test]
fn objects_fit_their_reservation_on_every_path() {
    let paths = |words| {
        format!(
            "reserve {words} keeping ();
             join j() {{ let a = object 0 (1); halt 1 }}
             if true {{ let b = object 0 (1, 2); halt 1 }} else {{ let c = object 0 (1); jump j() }}"
        )
    };
    assert!(parse(&Context::default(), Stage::Alloc, &paths(4)).is_ok());
    assert_rejects(
        Stage::Alloc,
        &[
            (&paths(3), "the objects on a path take 4 words, but 3 are reserved"),
            ("let a = object 0 (1); halt a", "the objects on a path take 2 words, but 0 are reserved"),
            (
                "fun f(x) { reserve 0 keeping (); halt x } f(1)",
                "`x` is read after a reservation that does not keep it",
            ),
            (
                "let a = #site(); reserve 0 keeping (); halt 1",
                "a reservation must start a function or the program",
            ),
            ("let a = #tuple(1); halt a", "`alloc` cannot have this operation on so many operands"),
            ("let a = #length(); halt a", "`alloc` cannot have this operation on so many operands"),
            ("join j(x) { halt x } jump j()", "expected 1 argument, but found 0"),
            ("fun f() { halt 1 } f[Int]()", "`alloc` cannot have a type argument"),
        ],
    );
}

#[test]
fn faults_that_no_text_can_have_are_found() {
    let cx = &Context::default();
    let program = parse(cx, Stage::Cps, "fun f(x: Int) { halt x } f(1)").unwrap();
    let (binding, body) = (program.body.bindings[0], *program.body);
    let function = binding.functions()[0];
    let fault = |body| Program { body: cx.alloc(body), ..program }.verify(cx).unwrap_err().message;
    assert_eq!(fault(BlockNode { bindings: cx.list([binding; 2]), ..body }), "`f` is bound twice");
    assert_eq!(
        fault(BlockNode { end: End::Halt(Atom::Var(function.params[0])), ..body }),
        "`x` is not in scope"
    );
    let mistyped = Binding::Functions(cx.list([Function { params: &[], ..function }]));
    assert_eq!(
        fault(BlockNode { bindings: cx.list([mistyped]), ..body }),
        "`f` has type `Int -> <>`, but is given `() -> <>`"
    );
}
