//! Laws of the relations on types, over seeded random types, and the places where the language's rules break them.

mod generate;

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::{Base, Substitution, Type, TypeKind};
use crate::Context;
use generate::Generator;

const CASES: u32 = 1500;

/// `law` says whether its premises held, which they must in a quarter of the cases.
fn check(law: impl for<'a> Fn(&mut Generator<'a>) -> Result<bool, TestCaseError>) {
    let config =
        Config { cases: CASES, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let relevant = Cell::new(0);
    let outcome = TestRunner::new(config).run(&prop::collection::vec(any::<u8>(), 120), |tape| {
        let cx = Context::default();
        relevant.set(relevant.get() + u32::from(law(&mut Generator::new(&cx, tape))?));
        Ok(())
    });
    outcome.unwrap();
    assert!(relevant.get() >= CASES / 4, "the premises held only {} times", relevant.get());
}

#[test]
fn subtyping_is_reflexive() {
    check(|types| {
        let (cx, a) = (types.cx, types.any());
        // With a repeat, so that the answer does not come from comparing pointers.
        prop_assert!(cx.is_subtype(a, a) && cx.is_subtype(cx.ty(TypeKind::And(a, a)), a), "{a}");
        Ok(true)
    });
}

/// Whether some result, body or field has a union among its components. Such a type does not split,
/// whatever the sides of the union are.
fn has_union_in_payload(ty: Type<'_>) -> bool {
    let is_union = |part: &Type<'_>| matches!(part.kind, TypeKind::Or(..));
    ty.kind.payload().is_some_and(|payload| payload.components().iter().any(is_union))
        || ty.kind.children().any(|(child, _)| has_union_in_payload(child))
}

#[test]
fn subtyping_is_transitive_without_unions_in_payloads() {
    check(|types| {
        let (cx, b) = (types.cx, types.any());
        let (a, c) = (types.relative(b, false), types.relative(b, true));
        let holds =
            cx.is_subtype(a, b) && cx.is_subtype(b, c) && ![a, c].into_iter().any(has_union_in_payload);
        prop_assert!(!holds || cx.is_subtype(a, c), "{a} <: {b} <: {c}");
        Ok(holds && a != b && b != c)
    });
}

#[test]
fn a_union_in_a_payload_breaks_transitivity() {
    let cx = &Context::default();
    let (int, bool) = (cx.base(Base::Int), cx.base(Base::Bool));
    let field = |ty| cx.record(cx.name("l"), ty);
    let or_unit = |ty| cx.ty(TypeKind::Or(ty, cx.base(Base::Unit)));
    let both = cx.intersection([int, bool]);
    // {l: Int} & {l: Bool} <: {l: Int & Bool} <: {l: Int & Bool | ()}, which neither field supplies alone.
    let (a, b, c) = (cx.intersection([field(int), field(bool)]), field(both), field(or_unit(both)));
    assert!(cx.is_subtype(a, b) && cx.is_subtype(b, c) && !cx.is_subtype(a, c));
    // Not so for Int <: {l: Top} <: {l: Top | ()}: a field that needs nothing needs no supplier.
    assert!(cx.is_subtype(int, field(or_unit(cx.top()))));
}

#[test]
fn disjointness_is_symmetric() {
    check(|types| {
        let (cx, a, other) = (types.cx, types.any(), types.any());
        for b in [other, types.relative(a, true), types.relative(a, false)] {
            prop_assert_eq!(cx.is_disjoint(a, b), cx.is_disjoint(b, a), "{} * {}", a, b);
        }
        Ok(cx.is_disjoint(a, other))
    });
}

#[test]
fn equivalent_types_have_one_index() {
    check(|types| {
        let (cx, a) = (types.cx, types.any());
        let b = types.equivalent(a);
        prop_assert!(cx.index(a) == cx.index(b), "{a} and {b}");
        Ok(a != b)
    });
}

#[test]
fn types_with_one_index_are_subtypes_of_each_other() {
    check(|types| {
        let (cx, a) = (types.cx, types.any());
        let b = types.equivalent(a);
        let applies = ![a, b].into_iter().any(has_union_in_payload);
        prop_assert!(!applies || (cx.is_subtype(a, b) && cx.is_subtype(b, a)), "{a} and {b}");
        Ok(applies && a != b)
    });
}

#[test]
fn an_index_commutes_with_substitution() {
    check(|types| {
        let (cx, a) = (types.cx, types.any());
        let given: Substitution = types.variables.into_iter().map(|var| (var, types.any())).collect();
        let canonical = given.iter().map(|(&var, &ty)| (var, cx.index(ty).ty)).collect();
        let after = cx.substitute(a, &given);
        prop_assert!(cx.index(after) == cx.substitute_index(cx.index(a), &canonical), "{a} becomes {after}");
        Ok(a.is_open)
    });
}

#[test]
fn a_difference_is_a_supertype() {
    check(|types| {
        let (cx, part) = (types.cx, types.any());
        let (a, mut took_something) = (cx.intersection([types.any(), part]), false);
        for b in [part, types.relative(part, false), types.relative(part, true), types.any()] {
            let Ok(rest) = cx.difference(a, b) else { continue };
            prop_assert!(cx.is_subtype(a, rest), "({a}) \\ ({b}) is {rest}");
            took_something |= !cx.equivalent(a, rest);
        }
        Ok(took_something)
    });
}
