use super::StmtKind::{Assign, Break, Const, Continue, Labelled, Let, Loop, Return};
use super::*;
use crate::Context;

/// The verifier's complaint about an entry function with this body.
fn fault<'a>(js: Builder<'a>, body: &[StmtKind<'a>]) -> Option<String> {
    let function = Function { params: &[], body: block(js, body) };
    let body = block(js, &[StmtKind::Function(js.cx.name(Program::ENTRY), function)]);
    let program = Program { body, result_type: js.global("$top"), sites: &[], exports: &[] };
    program.verify(js.cx).err().map(|diagnostic| diagnostic.message)
}

fn block<'a>(js: Builder<'a>, body: &[StmtKind<'a>]) -> Block<'a> {
    js.cx.list(body.iter().map(|&kind| js.stmt(kind)))
}

#[test]
fn parentheses_appear_where_they_are_needed() {
    use Binary::*;
    let cx = &Context::default();
    let js = Builder::new(cx, Span::NONE);
    let [a, b, c] = ["a", "b", "c"].map(|name| js.var(js.cx.name(name)));
    let cases = [
        (js.binary(Subtract, js.binary(Subtract, a, b), c), "a - b - c"),
        (js.binary(Add, a, js.binary(Add, b, c)), "a + (b + c)"),
        (js.binary(Multiply, js.binary(Add, a, b), c), "(a + b) * c"),
        (js.binary(Less, js.binary(BitOr, js.binary(Add, a, b), js.number(0)), c), "((a + b) | 0) < c"),
        (js.binary(Or, js.binary(Coalesce, a, b), c), "(a ?? b) || c"),
        (js.binary(Coalesce, js.binary(And, a, b), c), "(a && b) ?? c"),
        (js.unary(Unary::Negate, js.number(-1)), "-(-1)"),
        (js.dot(js.number(0), "x"), "(0).x"),
        (js.call(js.lambda([], js.dot(js.object([]), "x")), []), "(() => ({}.x))()"),
        (
            js.array([-0.0, 1e21, f64::NAN, f64::NEG_INFINITY].map(|x| js.number(x))),
            "[-0, 1e+21, NaN, -Infinity]",
        ),
        (js.dot(a, "two words"), r#"a["two words"]"#),
        (js.object([Property::Keyed(js.string("__proto__"), a)]), r#"{ ["__proto__"]: a }"#),
        (js.string("\"\\\n\0\u{2028}é"), r#""\"\\\n\u0000\u2028é""#),
    ];
    for (expr, text) in cases {
        assert_eq!(expr.print(), text);
    }
}

#[test]
fn the_verifier_rejects_what_an_engine_would() {
    let cx = &Context::default();
    let js = Builder::new(cx, Span::NONE);
    let (x, one) = (cx.name("x"), js.number(1));
    let jump_in_closure = StmtKind::Expr(js.arrow([], block(js, &[Continue])));
    let cases: [(&[StmtKind<'_>], &str); 13] = [
        (&[Return(Some(js.var(x)))], "`x` is not declared"),
        (&[Loop(block(js, &[Const(x, one)])), Return(Some(js.var(x)))], "`x` is not declared"),
        (&[Const(x, js.var(x))], "`x` is used before its declaration"),
        (&[Const(x, one), Let(x, None)], "`x` is declared twice"),
        (&[Const(cx.name("class"), one)], "`class` cannot be declared"),
        (&[Const(cx.name("x'"), one)], "`x'` cannot be declared"),
        (&[Const(x, one), Assign(js.var(x), one)], "`x` cannot be assigned"),
        (&[Assign(one, one)], "`1` cannot be assigned"),
        (&[Loop(block(js, &[jump_in_closure]))], "this jump is outside any loop"),
        (&[StmtKind::Try(block(js, &[Const(x, js.node(ExprKind::Thrown))]), &[])], "nothing was caught here"),
        (&[Labelled(x, &[]), Break(Some(x))], "no enclosing block is labelled `x`"),
        (&[Return(Some(js.node(ExprKind::Site(x))))], "the site `x` is not listed"),
        (&[Return(Some(js.global("window")))], "the global `window` could be shadowed"),
    ];
    for (body, message) in cases {
        assert_eq!(fault(js, body).as_deref(), Some(message));
    }
    assert_eq!(fault(js, &[Const(x, js.lambda([], js.var(x))), Loop(block(js, &[Break(None)]))]), None);
}
