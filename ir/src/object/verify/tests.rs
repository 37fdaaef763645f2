//! Each test breaks one rule in a program that is otherwise sound.

use crate::literal::{Literal, Operator, Primitive};
use crate::object::*;
use crate::types::{Base, Key, TypeKind};
use crate::{Context, Name, Span};

/// The verdict on a program that defines what `value` makes and gives `()`.
fn verdict(dialect: Dialect, value: impl for<'a> Fn(Builder<'a>) -> Expr<'a>) -> String {
    let cx = &Context::default();
    let b = Builder::new(cx, Span::NONE);
    let value = value(b);
    let body =
        b.block([Binding::Let(Definition { var: var(b, value.shape), value })], b.literal(Literal::Unit));
    let program = Program { body, result_type: ResultType::Cp(cx.base(Base::Unit)), dialect };
    program.verify(cx).map_or_else(|fault| fault.message, |()| "sound".to_owned())
}

fn functional(value: impl for<'a> Fn(Builder<'a>) -> Expr<'a>) -> String {
    verdict(Dialect::default(), value)
}

fn under(convention: Convention, value: impl for<'a> Fn(Builder<'a>) -> Expr<'a>) -> String {
    verdict(Dialect { convention, ..Dialect::default() }, value)
}

fn var<'a>(b: Builder<'a>, shape: Shape<'a>) -> Var<'a> {
    b.cx.object_var(b.cx.name("x"), shape)
}

fn int(b: Builder<'_>) -> Key<'_> {
    b.cx.base_key(Base::Int)
}

fn one(b: Builder<'_>) -> Expr<'_> {
    b.literal(Literal::Int(1))
}

fn boxed(b: Builder<'_>) -> Expr<'_> {
    b.object([Slot { key: int(b), value: one(b) }])
}

fn repeat<'a>(b: Builder<'a>, body: Expr<'a>) -> Expr<'a> {
    b.node(ExprKind::Loop(b.cx.alloc(Loop { attributes: &[], params: &[], body })), body.shape)
}

#[test]
fn a_read_or_a_pick_needs_its_key() {
    assert_eq!(functional(|b| b.read(boxed(b), int(b))), "sound");
    let missing = "an object of `Int` has no key `Bool`";
    assert_eq!(functional(|b| b.read(boxed(b), b.cx.base_key(Base::Bool))), missing);
    assert_eq!(functional(|b| b.pick(boxed(b), b.cx.index(b.cx.base(Base::Bool)))), missing);
}

#[test]
fn a_slot_holds_what_its_key_says_and_comes_once() {
    assert_eq!(
        functional(|b| b.object([Slot { key: int(b), value: b.literal(Literal::Bool(true)) }])),
        "expected the contents of a `Int` slot, found the contents of a `Bool` slot"
    );
    assert_eq!(
        functional(|b| b.object([Slot { key: int(b), value: one(b) }; 2])),
        "a key is repeated, or is a type variable"
    );
}

#[test]
fn a_cell_is_forced_before_it_is_read() {
    assert_eq!(functional(|b| b.read(b.force(b.delay(boxed(b))), int(b))), "sound");
    assert_eq!(functional(|b| b.read(b.delay(boxed(b)), int(b))), "expected an object, found a lazy `Int`");
}

#[test]
fn operands_have_the_right_number_and_kind() {
    const ADD: Primitive = Primitive::Base(Operator::Add, Base::Int);
    assert_eq!(
        functional(|b| b.node(ExprKind::Primitive(ADD, b.cx.list([one(b)])), one(b).shape)),
        "the number of operands is wrong"
    );
    assert_eq!(
        functional(|b| b.node(ExprKind::Call(one(b), b.cx.list([boxed(b)])), boxed(b).shape)),
        "expected a function, found the contents of a `Int` slot"
    );
}

#[test]
fn a_variable_is_bound_once_and_before_its_use() {
    assert_eq!(functional(|b| b.var(var(b, one(b).shape))), "`x` is not in scope");
    assert_eq!(
        functional(
            |b| b.block([Binding::Let(Definition { var: var(b, one(b).shape), value: one(b) }); 2], one(b))
        ),
        "`x` is bound twice"
    );
    let circular = functional(|b| {
        let var = var(b, one(b).shape);
        b.block([Binding::Rec(b.cx.list([Definition { var, value: b.var(var) }]))], one(b))
    });
    assert_eq!(circular, "`x` is used before its recursive group has defined it");
}

#[test]
fn continue_is_in_tail_position_and_fits_its_loop() {
    assert_eq!(functional(|b| repeat(b, b.node(ExprKind::Continue(&[], &[]), boxed(b).shape))), "sound");
    assert_eq!(
        under(Convention::Bare, |b| repeat(b, b.force(b.node(ExprKind::Continue(&[], &[]), boxed(b).shape)))),
        "`continue` is not in the tail position of a loop"
    );
    assert_eq!(
        under(Convention::Bare, |b| repeat(
            b,
            b.node(ExprKind::Continue(&[], b.cx.list([one(b)])), one(b).shape)
        )),
        "`continue` does not give one value for each parameter of its loop"
    );
}

#[test]
fn writers_and_values_keep_their_places() {
    fn fresh<'a>(b: Builder<'a>, writer: Expr<'a>) -> Expr<'a> {
        b.node(ExprKind::Fresh(writer), writer.shape)
    }
    assert_eq!(under(Convention::Destinations, |b| fresh(b, boxed(b))), "sound");
    assert_eq!(under(Convention::Destinations, boxed), "a writer has no destination");
    assert_eq!(
        under(Convention::Destinations, |b| fresh(b, fresh(b, boxed(b)))),
        "a value is where a writer must be"
    );
    assert_eq!(functional(|b| fresh(b, boxed(b))), "`fresh` and `copy` need destinations");
}

#[test]
fn a_coercion_is_an_upcast_and_goes_in_time() {
    fn coerce(b: Builder<'_>, to: Base) -> Expr<'_> {
        let to = b.cx.base(to);
        b.node(ExprKind::Coerce { value: boxed(b), from: int(b).ty, to }, Shape::Object(b.cx.index(to)))
    }
    let early = Dialect { coercions: true, ..Dialect::default() };
    assert_eq!(verdict(early, |b| coerce(b, Base::Int)), "sound");
    assert_eq!(verdict(early, |b| coerce(b, Base::Bool)), "`Int` is not a subtype of `Bool`");
    assert_eq!(functional(|b| coerce(b, Base::Int)), "a coercion remains");
}

#[test]
fn an_open_key_needs_its_variable_and_its_attribute() {
    /// `/\X. \(x: [X]) -> {[X] = x.[X]}`, or just its function.
    fn identity(b: Builder<'_>, binds_variable: bool) -> Expr<'_> {
        let cx = b.cx;
        let variable = cx.type_var(cx.name("X"), cx.top());
        let [array, bound_array] = [TypeKind::Var(variable), TypeKind::Bound(0)]
            .map(|element| cx.ty(TypeKind::Array(cx.ty(element))));
        let (key, function) = (cx.index(array).keys[0], cx.index(cx.arrow(array, array)).keys[0]);
        let x = var(b, Shape::Object(cx.index(array)));
        let body = b.object([Slot { key, value: b.read(b.var(x), key) }]);
        let value = b.node(ExprKind::Lambda(cx.list([x]), body), Shape::Slot(function));
        let forall = TypeKind::Forall {
            name: Name::NONE,
            constraint: cx.top(),
            body: cx.arrow(bound_array, bound_array),
        };
        let abstraction = ExprKind::AttributeLambda(variable, b.object([Slot { key: function, value }]));
        if binds_variable { b.node(abstraction, Shape::Slot(cx.index(cx.ty(forall)).keys[0])) } else { value }
    }
    assert_eq!(functional(|b| identity(b, true)), "sound");
    assert_eq!(functional(|b| identity(b, false)), "the type variable `X` is not in scope");
    assert_eq!(
        verdict(Dialect { attributes: true, ..Dialect::default() }, |b| identity(b, true)),
        "no attribute in scope computes the keys of `[X]`"
    );
}

#[test]
fn bare_shapes_are_only_hints() {
    assert_eq!(under(Convention::Bare, |b| b.read(one(b), int(b))), "sound");
    assert_eq!(under(Convention::Bare, |b| b.var(var(b, Shape::Host))), "`x` is not in scope");
}
