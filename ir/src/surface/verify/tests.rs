use crate::literal::Operator;
use crate::surface::*;
use crate::{Context, Cx, Name, Span};

fn parse<'a>(cx: Cx<'a>, source: &str) -> Program<'a> {
    let file = cx.sources.add("main.cp".to_owned(), source.to_owned());
    let crate::surface::ParsedFile { items, result, errors, .. } = parse_file(cx, file, &mut |_| Ok(0));
    assert_eq!(errors, []);
    Program {
        modules: cx.list([Module { file, items, declarations: &[] }]),
        result: result.unwrap(),
        sugar: Sugar::ALL,
    }
}

fn fault<'a>(cx: Cx<'a>, program: Program<'a>) -> String {
    program.verify(cx).unwrap_err().message
}

#[test]
fn rejects_sugar_that_should_be_gone() {
    let cx = &Context::default();
    for (sugar, source) in [
        (Sugar::Documents, "f {x = `text`}"),
        (Sugar::MethodPatterns, "trait => { (Lit n).eval = n }"),
        (Sugar::Parameters, r"\x y -> x"),
        (Sugar::Parameters, "f x = x; f"),
        (Sugar::Parameters, "let f A = 1 in f"),
        (Sugar::Parameters, "{ f x = x }"),
        (Sugar::Constructors, r"\{x = Zero} -> x"),
        (Sugar::Interfaces, "interface A {}; 0"),
        (Sugar::OptionalFields, r"/\(A * { l?: Int }). 0"),
    ] {
        let program = parse(cx, source);
        assert_eq!(program.verify(cx), Ok(()));
        let others = cx.list(Sugar::ALL.iter().copied().filter(|&other| other != sugar));
        let expected = format!("sugar remains after its pass: {sugar:?}");
        assert_eq!(fault(cx, Program { sugar: others, ..program }), expected);
    }
}

#[test]
fn rejects_forms_that_have_no_syntax() {
    let cx = &Context::default();
    let program = parse(cx, "0");
    let zero = program.result;
    let top = cx.surface_type(TypeKind::Top, Span::NONE);
    let ExprKind::Record(&[default]) = parse(cx, "{ _.m = 1 }").result.kind else { panic!("not a record") };
    for (kind, expected) in [
        (ExprKind::Var(Name::NONE), "a variable has no name"),
        (ExprKind::Merge(cx.list([zero])), "a merge has fewer than two operands"),
        (ExprKind::Switch(zero, None, &[]), "a switch has no case"),
        (ExprKind::Update(zero, &[]), "an update has no label"),
        (ExprKind::Unary(Unary::Base(Operator::Add), zero), "a binary operator has one operand"),
        (ExprKind::Binary(Binary::Base(Operator::Negate), zero, zero), "a unary operator has two operands"),
        (ExprKind::Record(cx.list([Field { is_override: true, ..default }])), "a default pattern overrides"),
        (
            ExprKind::Annotate(zero, cx.surface_type(TypeKind::Forall(&[], top), Span::NONE)),
            "a forall has no parameter",
        ),
    ] {
        assert_eq!(fault(cx, Program { result: cx.surface_expr(kind, Span::NONE), ..program }), expected);
    }
}

#[test]
fn rejects_modules_out_of_order() {
    let cx = &Context::default();
    assert_eq!(fault(cx, parse(cx, "open main; 0")), "a module opens one that does not come before it");
    assert_eq!(fault(cx, Program { modules: &[], ..parse(cx, "0") }), "the program has no main module");
}
