//! The verifier rejects bad IR, and says why.

use crate::core::{Case, Expr, ExprKind, Form, Forms, Parameter, Parent, Program, Sugar, Var};
use crate::literal::{Literal, Operator, Primitive};
use crate::types::{Base, Type, TypeKind};
use crate::{Context, Cx, Span};

#[derive(Clone, Copy)]
struct Build<'a>(Cx<'a>);

impl<'a> Build<'a> {
    fn node(self, kind: ExprKind<'a>) -> Expr<'a> {
        self.typed(kind, kind.infer(self.0).unwrap_or(self.0.top()))
    }

    fn typed(self, kind: ExprKind<'a>, ty: Type<'a>) -> Expr<'a> {
        self.0.core_expr(kind, ty, Span::NONE)
    }

    fn sugar(self, sugar: Sugar<'a>) -> Expr<'a> {
        self.node(ExprKind::Sugar(sugar))
    }

    fn one(self) -> Expr<'a> {
        self.node(ExprKind::Literal(Literal::Int(1)))
    }

    fn yes(self) -> Expr<'a> {
        self.node(ExprKind::Literal(Literal::Bool(true)))
    }

    fn merge(self, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        self.node(ExprKind::Merge(self.0.list([left, right])))
    }

    fn record(self, label: &str, value: Expr<'a>) -> Expr<'a> {
        self.node(ExprKind::Record { label: self.0.name(label), value, lazy: false })
    }

    fn x(self, ty: Type<'a>) -> Var<'a> {
        self.0.core_var(self.0.name("x"), ty)
    }

    fn identity(self, var: Var<'a>) -> Expr<'a> {
        self.node(ExprKind::Lambda(var, self.node(ExprKind::Var(var))))
    }

    fn trait_of(self, input: Type<'a>, body: Expr<'a>) -> Expr<'a> {
        self.sugar(Sugar::Trait { this: self.x(input), parent: None, body })
    }

    fn verdict(self, result: Expr<'a>, sugar: Forms) -> Result<(), String> {
        Program { definitions: &[], result, sugar }.verify(self.0).map_err(|fault| fault.message)
    }

    #[track_caller]
    fn rejects(self, result: Expr<'a>, message: &str) {
        assert_eq!(self.verdict(result, Forms::ALL), Err(message.to_owned()));
    }
}

#[test]
fn subtyping_must_be_an_upcast() {
    let cx = &Context::default();
    let b = Build(cx);
    let (int, both) = (b.one().ty, b.merge(b.one(), b.yes()));
    let call = |argument| b.node(ExprKind::Apply(b.identity(b.x(int)), argument));
    assert_eq!(b.verdict(call(b.typed(ExprKind::Upcast(both), int)), Forms::NONE), Ok(()));
    b.rejects(call(both), "expected `Int`, found `Int & Bool`");
    b.rejects(b.node(ExprKind::Let(b.x(int), both, b.one())), "expected `Int`, found `Int & Bool`");
    b.rejects(b.node(ExprKind::Fix(b.x(int), both)), "expected `Int`, found `Int & Bool`");
    b.rejects(b.node(ExprKind::If(b.yes(), b.one(), both)), "expected `Int`, found `Int & Bool`");
    b.rejects(b.typed(ExprKind::Upcast(b.one()), both.ty), "`Int` is not a subtype of `Int & Bool`");
}

#[test]
fn operands_must_fit_their_form() {
    let cx = &Context::default();
    let b = Build(cx);
    let primitive =
        |primitive, operands: &[_]| b.node(ExprKind::Primitive(primitive, cx.list(operands.to_vec())));
    let add = Primitive::Base(Operator::Add, Base::Int);
    b.rejects(b.typed(b.one().kind, b.yes().ty), "expected `Int`, found `Bool`");
    b.rejects(b.merge(b.one(), b.one()), "`Int` and `Int` are not disjoint");
    b.rejects(primitive(add, &[b.one(), b.yes()]), "expected `Int`, found `Bool`");
    b.rejects(primitive(add, &[b.one()]), "`Base(Add, Int)` does not take these operands");
    b.rejects(primitive(Primitive::Array, &[b.one(), b.yes()]), "expected `Int`, found `Bool`");
    b.rejects(primitive(Primitive::Deref, &[b.one()]), "this form does not take operands of type `Int`");
    b.rejects(b.node(ExprKind::Fold(b.one())), "`Top` is not a `fix` type");
    b.rejects(
        b.node(ExprKind::Project(b.record("a", b.one()), cx.name("b"))),
        "this form does not take operands of type `{a: Int}`",
    );
    let cases = cx.list([Case { var: b.x(b.yes().ty), body: b.one() }]);
    b.rejects(b.node(ExprKind::Switch(b.one(), cases)), "the cases do not cover `Int`");
    let polymorphic = b.node(ExprKind::TypeLambda(cx.type_var(cx.name("X"), b.one().ty), b.one()));
    b.rejects(b.node(ExprKind::TypeApply(polymorphic, b.one().ty)), "`Int` and `Int` are not disjoint");
}

#[test]
fn variables_are_in_scope_and_bound_once() {
    let cx = &Context::default();
    let b = Build(cx);
    let x = b.x(b.one().ty);
    b.rejects(b.node(ExprKind::Apply(b.identity(x), b.node(ExprKind::Var(x)))), "`x` is not in scope");
    b.rejects(b.node(ExprKind::Let(x, b.one(), b.identity(x))), "`x` is bound twice");
    let free = cx.ty(TypeKind::Var(cx.type_var(cx.name("X"), cx.top())));
    b.rejects(b.identity(b.x(free)), "`X` is not in scope");
}

#[test]
fn only_declared_sugar_remains() {
    let cx = &Context::default();
    let b = Build(cx);
    let object = b.sugar(Sugar::New(b.trait_of(cx.top(), b.one())));
    assert_eq!(b.verdict(object, Forms::ALL.without(Form::Open)), Ok(()));
    let verdict = b.verdict(object, Forms::ALL.without(Form::Trait));
    assert_eq!(verdict, Err("the sugar `Trait` should be gone by now".to_owned()));
}

#[test]
fn sugar_is_typed() {
    let cx = &Context::default();
    let b = Build(cx);
    let (int, record, plain) = (b.one().ty, b.record("x", b.one()), || b.trait_of(cx.top(), b.one()));
    b.rejects(b.sugar(Sugar::New(b.trait_of(int, b.yes()))), "`Bool` is not a subtype of `Int`");
    b.rejects(b.sugar(Sugar::MergeTraits(cx.list([plain(), plain()]))), "`Int` and `Int` are not disjoint");
    let parent = Some(cx.alloc(Parent { value: plain(), var: b.x(int), kept: int }));
    let heir = Sugar::Trait { this: b.x(cx.top()), parent, body: b.one() };
    b.rejects(b.sugar(heir), "`Int` and `Int` are not disjoint");
    let rename = Sugar::Rename { value: record, from: cx.name("x"), to: cx.name("y") };
    b.rejects(b.typed(ExprKind::Sugar(rename), record.ty), "expected `{y: Int}`, found `{x: Int}`");
    let update = Sugar::Update { record, kept: cx.top(), fields: b.record("x", b.yes()) };
    b.rejects(b.sugar(update), "`{x: Bool}` is not a subtype of `{x: Int}`");
    let open = Sugar::Open { record, fields: cx.list([b.x(b.yes().ty)]), body: b.one() };
    b.rejects(b.sugar(open), "expected `Int`, found `Bool`");
    let (arguments, fields) = (b.x(cx.top()), cx.list([Parameter { var: b.x(int), default: None }]));
    let body = b.sugar(Sugar::Parameters { record: arguments, fields, body: b.one() });
    b.rejects(b.node(ExprKind::Lambda(arguments, body)), "`Top` is not a subtype of `{x: Int}`");
}
