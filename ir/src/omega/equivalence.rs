//! The notes' algorithm for equivalence (section 5.1): the kind takes both sides down to types, whose
//! weak-head normal forms are compared part by part.

use super::judge::{Judge, Judged};
use super::{Con, ConForm, Kind, KindForm, Signature};

impl<'a> Judge<'a> {
    pub fn equivalent(self, a: Con<'a>, b: Con<'a>, kind: Kind<'a>) -> Judged<'a, bool> {
        let cx = self.cx;
        if a == b {
            return Ok(true);
        }
        self.remember(&self.answers.equivalences, (a, b, kind), || match kind.form {
            // Each of these kinds has one member.
            KindForm::Unit | KindForm::Singleton(_) => Ok(true),
            KindForm::Type if !a.facts.is_higher && !b.facts.is_higher => Ok(false),
            KindForm::Type => self.same_structure(self.whnf(a)?, self.whnf(b)?),
            KindForm::Pi(param, result) => {
                let argument = self.fresh(param).1;
                let apply = |function| cx.con(ConForm::Apply(function, argument));
                self.equivalent(apply(a), apply(b), cx.open_kind(result, &[argument]))
            }
            KindForm::Sigma(first, second) => {
                let (a, b) = (self.projections(a), self.projections(b));
                Ok(self.equivalent(a.0, b.0, first)?
                    && self.equivalent(a.1, b.1, cx.open_kind(second, &[a.0]))?)
            }
        })
    }

    pub fn same_type(self, a: Con<'a>, b: Con<'a>) -> Judged<'a, bool> {
        self.equivalent(a, b, self.cx.type_kind())
    }

    /// Compares two weak-head normal types, or two paths.
    fn same_structure(self, a: Con<'a>, b: Con<'a>) -> Judged<'a, bool> {
        use ConForm::*;
        self.step()?;
        Ok(match (a.form, b.form) {
            _ if a == b => true,
            (Apply(a_path, a), Apply(b_path, b)) if let Some(kind) = self.parameter_kind(a_path)? => {
                self.same_structure(a_path, b_path)? && self.equivalent(a, b, kind)?
            }
            (First(a), First(b)) | (Second(a), Second(b)) => self.same_structure(a, b)?,
            (Function(a), Function(b)) => self.same_signature(a, b)?,
            (Exists(a_kind, a), Exists(b_kind, b)) => {
                self.same_kind(a_kind, b_kind)? && self.same_body(a_kind, a, b)?
            }
            (Rec(a), Rec(b)) => self.same_body(self.cx.type_kind(), a, b)?,
            (Product(a), Product(b)) | (Sum(a), Sum(b)) => self.same_types(a, b)?,
            (Array(a), Array(b)) | (Ref(a), Ref(b)) | (Tag(a), Tag(b)) | (Cont(a), Cont(b)) => {
                self.same_type(a, b)?
            }
            _ => false,
        })
    }

    fn same_body(self, kind: Kind<'a>, a: Con<'a>, b: Con<'a>) -> Judged<'a, bool> {
        let var = [self.fresh(kind).1];
        self.same_type(self.cx.open(a, &var), self.cx.open(b, &var))
    }

    fn same_types(self, a: &[Con<'a>], b: &[Con<'a>]) -> Judged<'a, bool> {
        a.iter().zip(b).try_fold(a.len() == b.len(), |so_far, (&a, &b)| Ok(so_far && self.same_type(a, b)?))
    }

    fn same_signature(self, a: Signature<'a>, b: Signature<'a>) -> Judged<'a, bool> {
        let (cx, mut vars) = (self.cx, Vec::new());
        if a.type_params.len() != b.type_params.len() {
            return Ok(false);
        }
        for (&a_kind, &b_kind) in a.type_params.iter().zip(b.type_params) {
            let kind = cx.open_kind(a_kind, &vars);
            if !self.same_kind(kind, cx.open_kind(b_kind, &vars))? {
                return Ok(false);
            }
            vars.push(self.fresh(kind).1);
        }
        let (a, b) = (cx.instantiate_signature(a, &vars), cx.instantiate_signature(b, &vars));
        Ok(self.same_types(&a.0, &b.0)? && self.same_type(a.1, b.1)?)
    }

    /// Subkinding is antisymmetric, so this is the notes' equivalence of kinds.
    fn same_kind(self, a: Kind<'a>, b: Kind<'a>) -> Judged<'a, bool> {
        Ok(self.is_subkind(a, b)? && self.is_subkind(b, a)?)
    }
}
