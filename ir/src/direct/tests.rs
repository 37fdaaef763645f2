//! What only a pass can build: the verifier's complaints, and nodes that no source would have.

use super::{Arm, Binding, Builder, Expr, ExprKind, Operation, Printed, Program};
use crate::literal::{Double, Literal};
use crate::omega::ConForm;
use crate::types::Base;
use crate::{Context, Span};

fn program<'a>(b: Builder<'a>, body: Expr<'a>) -> Program<'a> {
    Program { body, printed: Printed::Opaque(b.cx.name("value")) }
}

#[test]
fn the_verifier_says_what_is_wrong() {
    let cx = &Context::default();
    let b = Builder::new(cx, Span::NONE);
    let (int, one) = (cx.con_base(Base::Int), b.literal(Literal::Int(1)));
    let (x, a) = (cx.direct_var(cx.name("x"), int), cx.con_var(cx.name("a"), cx.type_kind()));
    let (y, star) = (cx.direct_var(cx.name("y"), cx.con_of(a)), cx.con(ConForm::Star));
    let sealed =
        b.operation(Operation::Pack { witness: int, package: cx.con_exists(a, cx.con_of(a)) }, &[one]);
    let flag = b.inject(0, cx.con_sum([cx.con_base(Base::Bool)]), b.literal(Literal::Bool(true)));
    let tag = |ty| b.operation(Operation::NewTag(ty), &[]);
    for (body, message) in [
        (b.var(x), "the variable `x` is not in scope"),
        (b.tuple(&[b.lambda(&[], &[x], one), b.var(x)]), "the variable `x` is not in scope"),
        (b.block([Binding::Let(x, b.var(x))], one), "the variable `x` is not in scope"),
        (b.lambda(&[], &[x, x], one), "the variable `x` is bound twice"),
        (b.lambda(&[], &[y], one), "the type variable `a` is not in scope"),
        (b.tuple(&[b.lambda(&[a], &[y], one), tag(y.ty)]), "the type variable `a` is not in scope"),
        (b.block([Binding::Unpack(a, y, sealed)], b.var(y)), "the type variable `a` is not in scope"),
        (b.block([Binding::Unpack(a, x, sealed)], one), "expected `Int`, but this has type `a`"),
        (tag(star), "does not have kind `Type`"),
        (b.node(one.kind, flag.ty), "this has type `Int`, but is marked `<Bool>`"),
        (b.select(one, 0), "expected a product, but this has type `Int`"),
        (b.if_(one, one, one), "expected `Bool`, but this has type `Int`"),
        (b.case(flag, &[Arm { var: x, body: one }]), "an arm takes `Int`, but is given `Bool`"),
        (b.operation(Operation::Store, &[one]), "expected 3 operands, but found 1"),
        (b.infer(ExprKind::CallCc(Arm { var: x, body: one })), "`Int` is not a continuation's type"),
    ] {
        let found = program(b, body).verify(cx).unwrap_err().message;
        assert!(found.contains(message), "{found}");
    }
    assert!(Program { body: one, printed: Printed::Base(Base::Bool) }.verify(cx).is_err());
}

#[test]
fn awkward_names_and_literals_read_back() {
    let cx = &Context::default();
    let b = Builder::new(cx, Span::NONE);
    let literals =
        [f64::NAN, -0.0, f64::NEG_INFINITY].map(|value| b.literal(Literal::Double(Double::new(value))));
    let value = b.tuple(&[b.literal(Literal::Int(i32::MIN)), b.tuple(&literals)]);
    let vars = ["fun", "nan", "$thunk", "_", "", "x", "x"].map(|name| cx.direct_var(cx.name(name), value.ty));
    let parts = b.tuple(&vars.map(|var| b.select(b.select(b.var(var), 1), 2)));
    let dump = program(b, b.block(vars.map(|var| Binding::Let(var, value)), parts)).print(cx);
    assert!(dump.contains("{(-2147483648), {nan, (-0.0), (-1e999)}}") && dump.contains("x#2.1.2"), "{dump}");
    let again = Program::parse(cx, cx.sources.add("dump".to_owned(), dump.clone())).unwrap();
    assert_eq!(again.print(cx), dump);
}

#[test]
fn a_node_whose_children_stay_is_not_built_again() {
    let cx = &Context::default();
    let b = Builder::new(cx, Span::NONE);
    let [one, two] = [1, 2].map(|n| b.literal(Literal::Int(n)));
    let pair = b.tuple(&[one, two]);
    assert!(std::ptr::eq(pair.map_children(cx, |child| child), pair));
    assert!(program(b, pair.map_children(cx, |_| two)).print(cx).ends_with("{2, 2}\n"));
}
