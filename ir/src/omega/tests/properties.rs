//! Laws of the judgements, on generated constructors that are well kinded by construction.

use proptest::prelude::*;

use super::read;
use crate::omega::{Con, ConForm, ConNames, ConVar, Kind, KindForm};
use crate::syntax::Reader;
use crate::{Context, Cx};

/// Makes its choices from a tape, and the simplest once that runs out.
struct Generator<'a> {
    cx: Cx<'a>,
    tape: std::vec::IntoIter<u8>,
    scope: Vec<ConVar<'a>>,
}

impl<'a> Generator<'a> {
    fn new(cx: Cx<'a>, tape: Vec<u8>) -> Self {
        let mut generator = Generator { cx, tape: tape.into_iter(), scope: Vec::new() };
        for name in ["x", "y", "z"] {
            let kind = generator.kind(2);
            generator.scope.push(cx.con_var(cx.name(name), kind));
        }
        generator
    }

    fn choose(&mut self, count: usize) -> usize {
        usize::from(self.tape.next().unwrap_or(0)) % count
    }

    fn under<T>(&mut self, kind: Kind<'a>, body: impl FnOnce(&mut Self, ConVar<'a>) -> T) -> T {
        let var = self.cx.con_var(self.cx.name("v"), kind);
        self.scope.push(var);
        let body = body(self, var);
        self.scope.pop();
        body
    }

    fn kind(&mut self, depth: usize) -> Kind<'a> {
        let cx = self.cx;
        match self.choose(if depth == 0 { 2 } else { 7 }) {
            0 | 2 => cx.type_kind(),
            1 => cx.kind(KindForm::Singleton(self.ty(depth.saturating_sub(1)))),
            3 => cx.kind(KindForm::Unit),
            choice => {
                let (first, bind) =
                    (self.kind(depth - 1), if choice == 4 { Context::kind_sigma } else { Context::kind_pi });
                self.under(first, |this, var| bind(cx, var, this.kind(depth - 1)))
            }
        }
    }

    fn con(&mut self, kind: Kind<'a>, depth: usize) -> Con<'a> {
        let cx = self.cx;
        match kind.form {
            KindForm::Type => self.ty(depth),
            KindForm::Unit => cx.con(ConForm::Star),
            KindForm::Singleton(ty) => ty,
            KindForm::Pi(param, result) => self.under(param, |this, var| {
                cx.con_lambda(var, this.con(cx.open_kind(result, &[cx.con_of(var)]), depth))
            }),
            KindForm::Sigma(first, second) => {
                let first = self.con(first, depth);
                cx.con(ConForm::Pair(first, self.con(cx.open_kind(second, &[first]), depth)))
            }
        }
    }

    fn ty(&mut self, depth: usize) -> Con<'a> {
        let (cx, below) = (self.cx, depth.saturating_sub(1));
        match self.choose(if depth == 0 { 2 } else { 8 }) {
            1..=3 if !self.scope.is_empty() => {
                let at = self.choose(self.scope.len());
                self.used(cx.con_of(self.scope[at]), self.scope[at].kind, below)
            }
            4 => cx.con_product([self.ty(below), self.ty(below)]),
            5 => {
                let kind = self.kind(below);
                self.under(kind, |this, var| match this.choose(2) {
                    0 => cx.con_exists(var, this.ty(below)),
                    _ => cx.con_function(&[var], [this.ty(below)], this.ty(below)),
                })
            }
            6 | 7 => {
                let kind = self.kind(depth);
                let con = self.con(kind, below);
                self.used(con, kind, below)
            }
            _ => cx.con(ConForm::Exn),
        }
    }

    /// Applies and projects a constructor until it is a type.
    fn used(&mut self, con: Con<'a>, kind: Kind<'a>, depth: usize) -> Con<'a> {
        let (cx, first) = (self.cx, self.cx.con(ConForm::First(con)));
        let (form, kind) = match kind.form {
            KindForm::Type | KindForm::Singleton(_) => return con,
            KindForm::Unit => return cx.con(ConForm::Exn),
            KindForm::Pi(param, result) => {
                let argument = self.con(param, depth);
                (ConForm::Apply(con, argument), cx.open_kind(result, &[argument]))
            }
            KindForm::Sigma(kind, _) if self.choose(2) == 0 => (first.form, kind),
            KindForm::Sigma(_, kind) => (ConForm::Second(con), cx.open_kind(kind, &[first])),
        };
        self.used(cx.con(form), kind, depth)
    }
}

fn tapes() -> impl Strategy<Value = Vec<u8>> {
    proptest::collection::vec(any::<u8>(), 0..120)
}

proptest! {
    #[test]
    fn a_principal_kind_is_below_the_others_and_holds_only_equivalents(tape in tapes()) {
        let cx = &Context::default();
        let mut generator = Generator::new(cx, tape);
        let kind = generator.kind(2);
        let (a, b) = (generator.con(kind, 2), generator.con(kind, 1));
        prop_assert!(cx.check_well_formed(kind).is_ok());
        let principal = cx.principal_kind(a).unwrap();
        prop_assert!(cx.check_well_formed(principal).is_ok() && cx.is_subkind(principal, kind), "{a} : {kind}");
        prop_assert_eq!(cx.check_kind(b, principal).is_ok(), cx.equivalent_at(a, b, kind), "{} = {}", a, b);
    }

    #[test]
    fn constructors_are_equivalent_just_when_their_normal_forms_are_the_same(tape in tapes()) {
        let cx = &Context::default();
        let mut generator = Generator::new(cx, tape);
        let kind = generator.kind(2);
        let (a, b) = (generator.con(kind, 2), generator.con(kind, 2));
        let normal = |con| cx.judge().normal_form(con, kind).unwrap();
        prop_assert!(cx.check_kind(normal(a), kind).is_ok() && cx.equivalent_at(a, normal(a), kind), "{a}");
        prop_assert!(normal(normal(a)) == normal(a), "{a}");
        prop_assert_eq!(cx.equivalent_at(a, b, kind), normal(a) == normal(b), "{} = {} : {}", a, b, kind);
    }

    #[test]
    fn a_dump_reads_back_as_the_same_node(tape in tapes()) {
        let cx = &Context::default();
        let mut generator = Generator::new(cx, tape);
        let ty = generator.ty(3);
        let (closed, mut names) = (cx.con_function(&generator.scope, [], ty), ConNames::for_dump());
        let text = names.con(closed);
        let dump = names.table() + &text;
        prop_assert!(read(cx, &dump, Reader::con_type).unwrap() == closed, "{dump}");
    }
}
