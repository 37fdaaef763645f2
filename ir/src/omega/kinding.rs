//! Principal kinds, well-formed kinds and subkinding (the notes' section 5.1).

use super::judge::{Judge, Judged};
use super::{Con, ConForm, ConVar, Kind, KindError, KindForm};

impl<'a> Judge<'a> {
    pub fn check(self, con: Con<'a>, expected: Kind<'a>) -> Judged<'a, ()> {
        if expected.form == KindForm::Type && !con.facts.is_higher && con.facts.loose == 0 {
            return Ok(());
        }
        let fits = self.is_subkind(self.principal_kind(con)?, expected)?;
        if fits { Ok(()) } else { Err(KindError::Mismatch { con, expected }) }
    }

    pub fn check_type(self, con: Con<'a>) -> Judged<'a, ()> {
        self.check(con, self.cx.type_kind())
    }

    pub fn principal_kind(self, con: Con<'a>) -> Judged<'a, Kind<'a>> {
        use ConForm::*;
        let cx = self.cx;
        self.remember(&self.answers.principal_kinds, con, || match con.form {
            _ if con.facts.loose > 0 => Err(KindError::LooseIndex),
            Var(var) => self.singleton(con, var.kind),
            Star => Ok(cx.kind(KindForm::Unit)),
            Lambda(kind, body) => {
                let (var, body) = self.enter(kind, body)?;
                Ok(cx.kind_pi(var, self.principal_kind(body)?))
            }
            Apply(function, argument) => match self.principal_kind(function)?.form {
                KindForm::Pi(param, result) => {
                    self.check(argument, param).map(|()| cx.open_kind(result, &[argument]))
                }
                _ => Err(KindError::NotAFunction(function)),
            },
            Pair(a, b) => Ok(cx.kind(KindForm::Sigma(self.principal_kind(a)?, self.principal_kind(b)?))),
            First(pair) | Second(pair) => {
                self.eliminated(con, self.principal_kind(pair)?).ok_or(KindError::NotAPair(pair))
            }
            _ => self.check_parts(con).map(|()| cx.kind(KindForm::Singleton(con))),
        })
    }

    /// Checks what is inside a form that makes a type.
    fn check_parts(self, ty: Con<'a>) -> Judged<'a, ()> {
        use ConForm::*;
        match ty.form {
            Exists(kind, body) => self.check_type(self.enter(kind, body)?.1),
            Rec(body) => self.check_type(self.enter(self.cx.type_kind(), body)?.1),
            Function(signature) => {
                let (vars, params, result) = self.cx.open_signature(signature);
                vars.iter().try_for_each(|var| self.well_formed(var.kind))?;
                params.into_iter().chain([result]).try_for_each(|part| self.check_type(part))
            }
            Product(parts) | Sum(parts) => parts.iter().try_for_each(|&part| self.check_type(part)),
            Array(part) | Ref(part) | Tag(part) | Cont(part) => self.check_type(part),
            _ => Ok(()),
        }
    }

    /// Checks a binder's kind, and opens its body.
    fn enter(self, kind: Kind<'a>, body: Con<'a>) -> Judged<'a, (ConVar<'a>, Con<'a>)> {
        self.well_formed(kind)?;
        let (var, argument) = self.fresh(kind);
        Ok((var, self.cx.open(body, &[argument])))
    }

    /// The kind of an application or projection, from that of the function or pair.
    pub fn eliminated(self, con: Con<'a>, whole: Kind<'a>) -> Option<Kind<'a>> {
        let cx = self.cx;
        match (con.form, whole.form) {
            (ConForm::Apply(_, argument), KindForm::Pi(_, result)) => Some(cx.open_kind(result, &[argument])),
            (ConForm::First(_), KindForm::Sigma(first, _)) => Some(first),
            (ConForm::Second(pair), KindForm::Sigma(_, second)) => {
                Some(cx.open_kind(second, &[cx.con(ConForm::First(pair))]))
            }
            _ => None,
        }
    }

    /// `S(con : kind)`: the kind of the constructors that are equivalent to this one at that kind.
    fn singleton(self, con: Con<'a>, kind: Kind<'a>) -> Judged<'a, Kind<'a>> {
        let cx = self.cx;
        self.step()?;
        Ok(match kind.form {
            KindForm::Unit => kind,
            KindForm::Type | KindForm::Singleton(_) => cx.kind(KindForm::Singleton(con)),
            KindForm::Pi(param, result) => {
                let (var, argument) = self.fresh(param);
                let applied = cx.con(ConForm::Apply(con, argument));
                cx.kind_pi(var, self.singleton(applied, cx.open_kind(result, &[argument]))?)
            }
            KindForm::Sigma(first_kind, second_kind) => {
                let (first, second) = self.projections(con);
                let second_kind = self.singleton(second, cx.open_kind(second_kind, &[first]))?;
                cx.kind(KindForm::Sigma(self.singleton(first, first_kind)?, second_kind))
            }
        })
    }

    pub fn projections(self, pair: Con<'a>) -> (Con<'a>, Con<'a>) {
        (self.cx.con(ConForm::First(pair)), self.cx.con(ConForm::Second(pair)))
    }

    pub fn well_formed(self, kind: Kind<'a>) -> Judged<'a, ()> {
        self.remember(&self.answers.well_formed, kind, || match kind.form {
            KindForm::Type | KindForm::Unit => Ok(()),
            KindForm::Singleton(con) => self.check_type(con),
            KindForm::Pi(first, second) | KindForm::Sigma(first, second) => {
                self.well_formed(first)?;
                self.well_formed(self.cx.open_kind(second, &[self.fresh(first).1]))
            }
        })
    }

    pub fn is_subkind(self, a: Kind<'a>, b: Kind<'a>) -> Judged<'a, bool> {
        use KindForm::*;
        let cx = self.cx;
        // The bodies are compared for a variable of the smaller of the two kinds that it may have.
        let dependent = |smaller, larger, a_body, b_body| {
            let var = [self.fresh(smaller).1];
            Ok(self.is_subkind(smaller, larger)?
                && self.is_subkind(cx.open_kind(a_body, &var), cx.open_kind(b_body, &var))?)
        };
        self.remember(&self.answers.subkinds, (a, b), || match (a.form, b.form) {
            _ if a == b => Ok(true),
            (Singleton(_), Type) => Ok(true),
            (Singleton(a), Singleton(b)) => self.same_type(a, b),
            (Pi(a_param, a_result), Pi(b_param, b_result)) => dependent(b_param, a_param, a_result, b_result),
            (Sigma(a_first, a_rest), Sigma(b_first, b_rest)) => dependent(a_first, b_first, a_rest, b_rest),
            _ => Ok(false),
        })
    }
}
