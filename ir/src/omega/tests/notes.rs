//! The examples and rules of Manne's notes, by their sections.

use super::{equal, has_kind, read, subkind};
use crate::Context;
use crate::omega::ConForm;
use crate::syntax::Reader;

#[test]
fn section_2_has_beta_and_extensionality() {
    assert!(equal(r"(\a. a -> a) Int = Int -> Int : Type"));
    assert!(equal(r"[f : Type -> Type] f = \a. f a : Type -> Type"));
    assert!(equal("fst <Int, Bool> = Int : Type"));
    assert!(equal("snd <Int, Bool> = Bool : Type"));
    assert!(equal("[p : Type * Type] p = <fst p, snd p> : Type * Type"));
    assert!(!equal("[p : Type * Type] p = <snd p, fst p> : Type * Type"));
    assert!(!equal("[p : Type * Type] p = <fst p, fst p> : Type * Type"));
    assert!(equal(r"forall a. (\b. b) a = forall c. c : Type"));
    assert!(!equal("forall (a : Type -> Type). Int = forall a. Int : Type"));
}

#[test]
fn section_4_gives_signatures_their_kinds() {
    assert!(equal("[w : S(Int), w' : S(w)] w' = Int : Type"));
    let list = "[list : Type -> Type, s : Pi a. S(list a), t : Type -> Type]";
    assert!(equal(&format!("{list} s Int = list Int : Type")));
    assert!(equal(&format!("{list} s = list : Type -> Type")));
    assert!(!equal(&format!("{list} t = list : Type -> Type")));
    assert!(equal("[m : Sigma t. S(t -> t)] snd m = fst m -> fst m : Type"));
    assert!(has_kind("<Int, Int -> Int> : Sigma t. S(t -> t)"));
    assert!(!has_kind("<Int, Bool -> Bool> : Sigma t. S(t -> t)"));
}

#[test]
fn section_5_compares_at_a_kind() {
    assert!(!equal("[a] a = Int : Type"));
    assert!(equal("[a : S(Int)] a = Int : Type"));
    assert!(!equal(r"\a. a = \a. Int : Type -> Type"));
    assert!(equal(r"\a. a = \a. Int : S(Int) -> Type"));
    assert!(!equal(r"[b : (Type -> Type) -> Type] b (\a. a) = b (\a. Int) : Type"));
    assert!(equal(r"[b : (S(Int) -> Type) -> Type] b (\a. a) = b (\a. Int) : Type"));
    assert!(equal("[a : S(Int)] a = Int : S(Int)"));
}

#[test]
fn section_5_has_pi_contravariant_and_sigma_covariant() {
    for (smaller, larger) in [
        ("S(Int)", "Type"),
        ("Type -> Type", "S(Int) -> Type"),
        ("Pi a. S(a)", "S(Int) -> S(Int)"),
        ("S(Int) * Type", "Type * Type"),
        ("S(Int) * S(Int)", "Sigma a. S(a)"),
    ] {
        assert!(subkind(&format!("{smaller} <= {larger}")), "{smaller}");
        assert!(!subkind(&format!("{larger} <= {smaller}")), "{larger}");
    }
    assert!(!subkind("S(Int) <= S(Bool)"));
    assert!(!subkind("1 <= Type"));
    assert!(equal("exists (a : Sigma (t : S(Int)). S(t)). Int = exists (a : S(Int) * S(Int)). Int : Type"));
    assert!(!equal("exists (a : S(Int)). Int = exists a. Int : Type"));
    assert!(!equal("exists a. Int = exists (a : S(Int)). Int : Type"));
}

#[test]
fn section_5_has_singletons_at_higher_kinds() {
    for (con, principal) in [
        ("Int -> Int", "S(Int -> Int)"),
        ("[t] t", "S(t)"),
        ("[f : Type -> Type] f", "Pi a. S(f a)"),
        ("[p : Sigma t. S(t)] p", "S(fst p) * S(snd p)"),
        (r"\a. {a}", "Pi a. S({a})"),
        (r"(\a. {a}) Int", "S({Int})"),
        ("<Int, *>", "S(Int) * 1"),
    ] {
        let cx = &Context::default();
        assert_eq!(
            cx.principal_kind(read(cx, con, Reader::con_any).unwrap()).unwrap().to_string(),
            principal
        );
    }
    assert!(has_kind("[f : Type -> Type] f : Pi a. S(f a)"));
    assert!(!has_kind("[f : Type -> Type] f : Pi a. S(a)"));
}

#[test]
fn section_8_has_one_constructor_of_the_unit_kind() {
    assert!(equal("[u : 1, v : 1] u = v : 1"));
    assert!(equal("[u : 1, f : 1 -> Type] f u = f * : Type"));
}

#[test]
fn every_form_of_type_is_a_congruence() {
    for form in [
        "{Bool, _}",
        "<Bool | _>",
        "Array _",
        "Ref _",
        "Tag _",
        "Cont _",
        "_ -> Bool",
        "() -> _",
        "rec r. {r, _}",
        "exists e. {e, _}",
        "forall (x : S(_)). Bool",
        "[x](x, _) -> x",
        "f _",
    ] {
        let with = |other| format!("{} = {} : Type", form.replace('_', "t"), form.replace('_', other));
        assert!(equal(&format!("[t : S(Int), f : Type -> Type]; {}", with("Int"))), "{form}");
        assert!(!equal(&format!("[t : S(Int), f : Type -> Type]; {}", with("Bool"))), "{form}");
    }
    assert!(!equal("[t : S(Int)] {t} = <t> : Type"));
    assert!(!equal("[t : S(Int)] {t} = {t, t} : Type"));
}

#[test]
fn a_type_avoids_only_the_variables_that_it_does_not_need() {
    for (text, avoided) in [
        ("[t : S(Int)] {t, Array t}", Some("{Int, Array Int}")),
        (r"[t] (\a. Int) t", Some("Int")),
        ("[m : Type * S(Bool)] snd m", Some("Bool")),
        ("[m : Type * S(Bool)] fst m", None),
    ] {
        let cx = &Context::default();
        let ty = read(cx, text, Reader::con_type).unwrap();
        assert_eq!(cx.avoiding(ty, &cx.free_con_vars([ty])).map(|ty| ty.to_string()).as_deref(), avoided);
    }
}

#[test]
fn free_variables_follow_those_of_their_kinds() {
    let cx = &Context::default();
    let ty = read(cx, "[x, unused, y : S(x), z] {z, y, forall a. z}", Reader::con_type).unwrap();
    assert_eq!(
        cx.free_con_vars([ty]).iter().map(|var| var.name.as_str()).collect::<Vec<_>>(),
        ["z", "x", "y"]
    );
    assert!(cx.check_type(cx.con(ConForm::Array(cx.con(ConForm::Bound(0))))).is_err());
}
