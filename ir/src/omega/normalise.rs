//! Natural kinds, weak-head normal forms (the notes' section 5.1), and full normal forms.
//!
//! A path is a variable under applications and projections. One whose natural kind is `S(c)` reduces to `c`.

use super::judge::{Judge, Judged};
use super::{Con, ConForm, Kind, KindForm};

impl<'a> Judge<'a> {
    pub fn whnf(self, con: Con<'a>) -> Judged<'a, Con<'a>> {
        self.remember(&self.answers.head_forms, con, || {
            let mut con = con;
            while let Some(reduced) = self.reduce(con)? {
                con = reduced;
            }
            Ok(con)
        })
    }

    fn reduce(self, con: Con<'a>) -> Judged<'a, Option<Con<'a>>> {
        use ConForm::*;
        self.step()?;
        let form = match con.form {
            Apply(function, argument) => Apply(self.whnf(function)?, argument),
            First(pair) => First(self.whnf(pair)?),
            Second(pair) => Second(self.whnf(pair)?),
            Var(_) => con.form,
            _ => return Ok(None),
        };
        Ok(match form {
            Apply(function, argument) if let Lambda(_, body) = function.form => {
                Some(self.cx.open(body, &[argument]))
            }
            First(pair) if let Pair(first, _) = pair.form => Some(first),
            Second(pair) if let Pair(_, second) = pair.form => Some(second),
            _ if form != con.form => Some(self.cx.con(form)),
            _ => match self.natural_kind(con)?.map(|kind| kind.form) {
                Some(KindForm::Singleton(definition)) => Some(definition),
                _ => None,
            },
        })
    }

    /// A path's kind as its variable declares it, with no singleton added.
    pub fn natural_kind(self, path: Con<'a>) -> Judged<'a, Option<Kind<'a>>> {
        use ConForm::*;
        self.remember(&self.answers.natural_kinds, path, || match path.form {
            Var(var) => Ok(Some(var.kind)),
            Apply(inner, _) | First(inner) | Second(inner) => {
                Ok(self.natural_kind(inner)?.and_then(|kind| self.eliminated(path, kind)))
            }
            _ => Ok(None),
        })
    }

    /// The kind at which a path takes an argument.
    pub fn parameter_kind(self, path: Con<'a>) -> Judged<'a, Option<Kind<'a>>> {
        Ok(match self.natural_kind(path)?.map(|kind| kind.form) {
            Some(KindForm::Pi(param, _)) => Some(param),
            _ => None,
        })
    }

    /// The η-long form with nothing left to reduce. It has only the variables that every equivalent one has.
    pub fn normal_form(self, con: Con<'a>, kind: Kind<'a>) -> Judged<'a, Con<'a>> {
        let cx = self.cx;
        self.remember(&self.answers.normal_forms, (con, kind), || match kind.form {
            KindForm::Type | KindForm::Singleton(_) if !con.facts.is_higher => Ok(con),
            KindForm::Type | KindForm::Singleton(_) => self.normal_parts(self.whnf(con)?),
            KindForm::Unit => Ok(cx.con(ConForm::Star)),
            KindForm::Pi(param, result) => {
                let (var, argument) = self.fresh(self.normal_kind(param)?);
                let applied = cx.con(ConForm::Apply(con, argument));
                Ok(cx.con_lambda(var, self.normal_form(applied, cx.open_kind(result, &[argument]))?))
            }
            KindForm::Sigma(first_kind, second_kind) => {
                let (first, second) = self.projections(con);
                let second = self.normal_form(second, cx.open_kind(second_kind, &[first]))?;
                Ok(cx.con(ConForm::Pair(self.normal_form(first, first_kind)?, second)))
            }
        })
    }

    /// Normalises what is inside a weak-head normal type or a path.
    fn normal_parts(self, con: Con<'a>) -> Judged<'a, Con<'a>> {
        use ConForm::*;
        let cx = self.cx;
        let ty = |part| self.normal_form(part, cx.type_kind());
        let types = |parts: &[Con<'a>]| parts.iter().map(|&part| ty(part)).collect::<Judged<Vec<_>>>();
        Ok(cx.con(match con.form {
            Apply(path, argument) if let Some(kind) = self.parameter_kind(path)? => {
                Apply(self.normal_parts(path)?, self.normal_form(argument, kind)?)
            }
            First(path) => First(self.normal_parts(path)?),
            Second(path) => Second(self.normal_parts(path)?),
            Exists(kind, body) => {
                let (var, argument) = self.fresh(self.normal_kind(kind)?);
                cx.con_exists(var, ty(cx.open(body, &[argument]))?).form
            }
            Rec(body) => {
                let (var, argument) = self.fresh(cx.type_kind());
                cx.con_rec(var, ty(cx.open(body, &[argument]))?).form
            }
            Function(signature) => {
                let (mut vars, mut arguments) = (Vec::new(), Vec::new());
                for &kind in signature.type_params {
                    let (var, argument) = self.fresh(self.normal_kind(cx.open_kind(kind, &arguments))?);
                    vars.push(var);
                    arguments.push(argument);
                }
                let (params, result) = cx.instantiate_signature(signature, &arguments);
                cx.con_function(&vars, types(&params)?, ty(result)?).form
            }
            Product(parts) => Product(cx.list(types(parts)?)),
            Sum(parts) => Sum(cx.list(types(parts)?)),
            Array(part) => Array(ty(part)?),
            Ref(part) => Ref(ty(part)?),
            Tag(part) => Tag(ty(part)?),
            Cont(part) => Cont(ty(part)?),
            form => form,
        }))
    }

    fn normal_kind(self, kind: Kind<'a>) -> Judged<'a, Kind<'a>> {
        let cx = self.cx;
        let dependent = |first, second| {
            let (var, argument) = self.fresh(self.normal_kind(first)?);
            Ok((var, self.normal_kind(cx.open_kind(second, &[argument]))?))
        };
        self.remember(&self.answers.normal_kinds, kind, || match kind.form {
            KindForm::Type | KindForm::Unit => Ok(kind),
            KindForm::Singleton(ty) => {
                Ok(cx.kind(KindForm::Singleton(self.normal_form(ty, cx.type_kind())?)))
            }
            KindForm::Pi(first, second) => dependent(first, second).map(|(var, body)| cx.kind_pi(var, body)),
            KindForm::Sigma(first, second) => {
                dependent(first, second).map(|(var, body)| cx.kind_sigma(var, body))
            }
        })
    }
}
