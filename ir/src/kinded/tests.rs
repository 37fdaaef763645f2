//! Dumps read back as they were printed, and the verifier rejects bad IR and says why.

use super::{Binding, ExprKind, Program};
use crate::types::Base;
use crate::{Context, Cx, Span};

const READ: &str = "f: forall a (b :: {{l : a}}). b -> a = \\(x: b) -> x.l;\n\n";

fn parse<'a>(cx: Cx<'a>, body: &str) -> Result<Program<'a>, String> {
    let file = cx.sources.add("dump".to_owned(), format!("kinded 1\n\n{body}\n"));
    Program::parse(cx, file).map_err(|error| error.message)
}

fn reprint(body: &str) -> String {
    let cx = &Context::default();
    parse(cx, body).unwrap().print(cx)["kinded 1".len()..].trim().to_owned()
}

#[test]
fn every_form_reads_back_as_it_was_printed() {
    for body in [
        &format!("{READ}f@(Int, {{l : Int; m : ()}})({{ m = (); l = -1 }})"),
        "principal forall a (b :: <<A : a>>). a -> b;\n\n\\(x: Int) -> (<A = x> as <A : Int | B : <C : ()>>)",
        "rec f: forall a. a -> [a] = \\(x: a) -> #append([x; x]; f@(a)(x));\n\n#length(([] as [Bool]))",
        "let in#2: ((Int, Double), {}) = ((1, 2.5), {}) in\n(in#2.1).2 < (undefined as Double)",
        "\\(%1: {1 : String}) -> if true then { %1 with 1 = \"a\" ++ \"b\" } else { 1 = #toString(1) }",
        "\\(v: <A : Int | B : [Int]>) -> case v of {\n  A (x: Int) -> x;\n  B (x#2: [Int]) -> x#2 !! 0;\n}",
        "{ 2 = 1; 1 = 2 }",
    ] {
        assert_eq!(reprint(body), body);
    }
}

#[test]
fn a_type_of_exponential_size_has_a_short_dump() {
    let rows = (1..=60).map(|n| format!("type $t{n} = <L : $t{0} | R : $t{0}>;\n", n - 1));
    let table = format!("type $t0 = a;\n{}", String::from_iter(rows));
    let printed = reprint(&format!("{table}f: forall a. $t60 -> $t60 = \\(x: $t60) -> x; f@(Int)"));
    assert!(printed.len() < 5000, "{printed}");
    assert_eq!(reprint(&printed), printed);
}

#[test]
fn bad_dumps_are_refused() {
    for (body, message) in [
        ("f@(Int, {m : Int})", "`{m : Int}` does not have the kind `{{l : Int}}`"),
        ("f@(Int, {l : Bool})", "`{l : Bool}` does not have the kind `{{l : Int}}`"),
        ("f@(Int)", "`f` takes 2 types, but is given 1"),
        ("f@(a, a)", "the type variable `a` is not in scope"),
        ("f@(Int, {l : Int})(1)", "expected `{l : Int}`, found `Int`"),
        ("x", "`x` is not in scope"),
        ("1(2)", "this form does not take operands of type `Int` and `Int`"),
        ("true + true", "this form does not take operands of type `Bool` and `Bool`"),
        ("(1 as Bool)", "expected `Bool`, found `Int`"),
        ("{ l = 1 }.m", "`{l : Int}` has no field `m`"),
        ("{ l = 1; l = 2 }", "this record has `l` twice"),
        ("{ { l = 1 } with l = true }", "expected `Int`, found `Bool`"),
        ("(<A = 1> as <B : Int>)", "`<B : Int>` has no tag `A`"),
        ("(<A = 1> as <A : Int | A : Int>)", "this type has `A` twice"),
        (
            "\\(v: <A : Int>) -> case v of { B (x: Int) -> x }",
            "the arms are not the tags of `<A : Int>`, in its order",
        ),
        ("\\(v: <A : Int>) -> case v of { A (x: Bool) -> x }", "expected `Int`, found `Bool`"),
        ("if 1 then 2 else 3", "expected `Bool`, found `Int`"),
        ("[1; true]", "expected `Int`, found `Bool`"),
        ("[]", "an array cannot have the type `()`"),
        ("#newRef(1)", "`kinded` does not have this primitive"),
        ("#negate(1; 2)", "this primitive takes 1 operands, but has 2"),
        ("rec x: Int = x; x", "only a function can be recursive"),
        (
            "rec g: forall a. a -> Int = \\(x: a) -> g@(Int)(1); 1",
            "in its own definition, `g` takes only its own type variables",
        ),
    ] {
        assert_eq!(parse(&Context::default(), &format!("{READ}{body}")).unwrap_err(), message, "{body}");
    }
}

#[test]
fn the_result_is_an_instance_of_the_principal_type() {
    for (principal, is_general) in [
        ("forall a (b :: {{l : a}}). b -> a", true),
        ("forall a (b :: {{m : a}}). b -> a", false),
        ("forall a. a -> a", false),
        ("forall a. {l : a} -> a", false),
        ("forall a. [a]", false),
    ] {
        let dump = format!("principal {principal}; \\(r: {{l : Int; m : Bool}}) -> r.l");
        let error = parse(&Context::default(), &dump).err();
        assert_eq!(error.map(|error| error.contains("is not an instance")), (!is_general).then_some(true));
    }
}

#[test]
fn scopes_that_no_text_can_break_are_checked() {
    let cx = &Context::default();
    let program = parse(cx, &format!("{READ}1")).unwrap();
    let Binding { var, value, .. } = program.definitions[0];
    let (twice, result) = (cx.list([program.definitions[0]; 2]), value);
    assert_eq!(
        Program { definitions: twice, ..program }.verify(cx).unwrap_err().message,
        "a type variable is bound twice"
    );
    let escaped = Program { definitions: &[], result, ..program }.verify(cx).unwrap_err();
    assert_eq!(escaped.message, "`a` has a type variable that is not in scope");

    let int = cx.kinded_base(Base::Int);
    let result = cx.kinded_expr(ExprKind::Var(var, &[]), int, Span::NONE);
    assert_eq!(
        Program { definitions: &[], result, ..program }.verify(cx).unwrap_err().message,
        "`f` is not in scope"
    );
}
