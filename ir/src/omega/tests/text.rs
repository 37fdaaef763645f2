//! The text reads back, errors point at their cause, and no type takes unbounded time.

use super::{equal, read};
use crate::Context;
use crate::omega::{ConNames, KindError};
use crate::syntax::Reader;

#[test]
fn every_form_reads_back_as_it_was_printed() {
    for text in [
        "{Int, Double, String, Bool, Unit, Site, Exn, {}, <>, <Int>, <Int | <Bool | Unit>>}",
        "(Int -> Int) -> (Int, Bool) -> () -> Array (Ref (Tag (Cont Int)))",
        "[a, b : S(a)](b) -> forall c (d : Type -> Type). d c",
        "exists (a : Sigma (a : Type -> Type). Pi b. S(a b)). rec b. fst a (snd a b)",
        r"\(a : (Type * Type) * 1 * (Type -> Type) -> Type). <a, *>",
        r"(\(a : 1). \b. b) * Int",
    ] {
        let cx = &Context::default();
        assert_eq!(read(cx, &format!(";{text}"), Reader::con_any).unwrap().to_string(), text);
    }
}

#[test]
fn a_bound_name_never_captures_a_free_one() {
    let cx = &Context::default();
    let ty = read(cx, "[a] {forall x. {x, a}, a}", Reader::con_type).unwrap();
    assert_eq!(ty.to_string(), "{forall b. {b, a}, a}");
}

#[test]
fn an_error_points_at_the_part_at_fault() {
    for (text, place, message) in [
        ("{Int, Int Bool}", "Int", "`Int` takes no argument"),
        ("[f : Type -> Type] Array f", "f", "`f` does not have kind `Type`"),
        ("[f : S(Int) -> Type] {f Bool}", "Bool", "`Bool` does not have kind `S(Int)`"),
        ("[f : Type -> Type] f -> Int", "f", "`f` does not have kind `Type`"),
        ("[t : S(*)] t", "*", "`*` does not have kind `Type`"),
        ("fst Int", "Int", "`Int` is not a pair of constructors"),
        ("{forall a. a, a}", "a", "the type `a` is not in scope"),
        ("type $t = {$t}; $t", "$t", "the type `$t` is defined by itself"),
        ("exists (a : Int). a", "Int", "expected a kind, found `Int`"),
    ] {
        let cx = &Context::default();
        let error = read(cx, text, Reader::con_type).unwrap_err();
        let span = error.span();
        assert_eq!((&text[span.start as usize..span.end as usize], &*error.message), (place, message));
    }
}

/// Definitions up to `name60`, each of which uses the one before twice.
fn doubling(name: &str, first: &str, next: &str) -> String {
    let row = |n: usize| format!("type {name}{n} = {};", next.replace('_', &format!("{name}{}", n - 1)));
    format!("type {name}0 = {first};{}", String::from_iter((1..=60).map(row)))
}

#[test]
fn a_type_of_exponential_size_has_a_short_dump() {
    for next in ["{_, _}", "{exists e. {e, _}, forall e. {_, e}}"] {
        let cx = &Context::default();
        let ty = read(cx, &(doubling("$t", "x", next) + "forall x. $t60"), Reader::con_type).unwrap();
        let mut names = ConNames::for_dump();
        let text = names.con(ty);
        let dump = names.table() + &text;
        assert!(dump.len() < 20_000 && ty.to_string().len() < 50_000);
        assert!(read(cx, &dump, Reader::con_type).unwrap() == ty);
    }
}

#[test]
fn types_of_exponential_size_are_compared_as_graphs() {
    let tables = doubling("$a", "t", "{_, _}") + &doubling("$b", "Int", "{_, _}");
    assert!(equal(&format!("{tables} [t : S(Int)] $a60 = $b60 : Type")));
}

#[test]
fn a_tower_of_reductions_is_given_up() {
    let refusal = || {
        let cx = &Context::default();
        let text = doubling("$f", r"\a. a", r"\a. _ (_ a)") + "$f60 Int";
        read(cx, &text, Reader::con_type).err().map(|error| error.message)
    };
    let refusal = std::thread::Builder::new().stack_size(256 << 20).spawn(refusal).unwrap().join().unwrap();
    assert_eq!(refusal, Some(KindError::TooMuchWork.to_string()));
}
