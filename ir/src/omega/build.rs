//! Makes kinds and constructors.

use super::{Con, ConForm, ConNode, ConVar, ConVarNode, Facts, Kind, KindForm, KindNode, Rewrite, Signature};
use crate::types::Base;
use crate::{Context, Name};

impl Facts {
    fn include(&mut self, part: Facts, binders: u32) {
        self.is_open |= part.is_open;
        self.is_higher |= part.is_higher;
        self.size = self.size.saturating_add(part.size);
        self.depth = self.depth.max(part.depth + 1);
        // The bits that shift in stand for the indices beyond the mask.
        let beyond = if part.loose > u64::BITS { !u64::MAX.unbounded_shr(binders) } else { 0 };
        self.mentioned |= part.mentioned.unbounded_shr(binders) | beyond;
        self.loose = self.loose.max(part.loose.saturating_sub(binders));
    }
}

impl<'a> Rewrite<'a> for Facts {
    fn kind(&mut self, kind: Kind<'a>, binders: u32) -> Kind<'a> {
        self.include(kind.facts, binders);
        kind
    }

    fn con(&mut self, con: Con<'a>, binders: u32) -> Con<'a> {
        self.include(con.facts, binders);
        con
    }
}

#[doc(hidden)]
impl<'a> Context<'a> {
    /// Interns a kind.
    pub fn kind(&'a self, form: KindForm<'a>) -> Kind<'a> {
        self.omega.count_work();
        *self.omega.kinds.borrow_mut().entry(form).or_insert_with(|| {
            let mut facts = Facts { size: 1, is_higher: form != KindForm::Type, ..Facts::default() };
            form.map(&mut facts);
            Kind(self.alloc(KindNode { id: self.next_id(), form, facts }))
        })
    }

    /// Interns a constructor.
    pub fn con(&'a self, form: ConForm<'a>) -> Con<'a> {
        use ConForm::*;
        self.omega.count_work();
        *self.omega.cons.borrow_mut().entry(form).or_insert_with(|| {
            let mut facts = Facts { size: 1, ..Facts::default() };
            match form {
                Var(var) => (facts.is_open, facts.is_higher) = (true, var.kind.facts.is_higher),
                Bound(index) => (facts.loose, facts.mentioned) = (index + 1, 1u64.unbounded_shl(index)),
                Lambda(..) | Apply(..) | Pair(..) | First(_) | Second(_) | Star => facts.is_higher = true,
                _ => {}
            }
            form.map(self, &mut facts);
            Con(self.alloc(ConNode { id: self.next_id(), form, facts }))
        })
    }

    /// Makes a new constructor variable.
    pub fn con_var(&'a self, name: Name<'a>, kind: Kind<'a>) -> ConVar<'a> {
        ConVar(self.alloc(ConVarNode { id: self.next_id(), name, kind }))
    }

    /// The kind `Type`.
    pub fn type_kind(&'a self) -> Kind<'a> {
        self.kind(KindForm::Type)
    }

    /// `Π var. result`, which binds the variable.
    pub(crate) fn kind_pi(&'a self, var: ConVar<'a>, result: Kind<'a>) -> Kind<'a> {
        self.kind(KindForm::Pi(var.kind, self.bind_kind(&[var], result)))
    }

    /// `Σ var. second`, which binds the variable.
    pub(crate) fn kind_sigma(&'a self, var: ConVar<'a>, second: Kind<'a>) -> Kind<'a> {
        self.kind(KindForm::Sigma(var.kind, self.bind_kind(&[var], second)))
    }

    pub fn con_of(&'a self, var: ConVar<'a>) -> Con<'a> {
        self.con(ConForm::Var(var))
    }

    pub fn con_base(&'a self, base: Base) -> Con<'a> {
        self.con(ConForm::Base(base))
    }

    pub fn con_product(&'a self, parts: impl IntoIterator<Item = Con<'a>>) -> Con<'a> {
        self.con(ConForm::Product(self.list(parts)))
    }

    pub fn con_sum(&'a self, alternatives: impl IntoIterator<Item = Con<'a>>) -> Con<'a> {
        self.con(ConForm::Sum(self.list(alternatives)))
    }

    /// The type that has no values.
    pub fn con_void(&'a self) -> Con<'a> {
        self.con(ConForm::Sum(&[]))
    }

    /// `∀ type_params. params → result`, which binds the variables.
    pub fn con_function(
        &'a self,
        type_params: &[ConVar<'a>],
        params: impl IntoIterator<Item = Con<'a>>,
        result: Con<'a>,
    ) -> Con<'a> {
        let kinds =
            type_params.iter().enumerate().map(|(at, var)| self.bind_kind(&type_params[..at], var.kind));
        self.con(ConForm::Function(Signature {
            type_params: self.list(kinds),
            params: self.list(params.into_iter().map(|param| self.bind(type_params, param))),
            result: self.bind(type_params, result),
        }))
    }

    pub(crate) fn con_lambda(&'a self, var: ConVar<'a>, body: Con<'a>) -> Con<'a> {
        self.con(ConForm::Lambda(var.kind, self.bind(&[var], body)))
    }

    pub(crate) fn con_exists(&'a self, var: ConVar<'a>, body: Con<'a>) -> Con<'a> {
        self.con(ConForm::Exists(var.kind, self.bind(&[var], body)))
    }

    pub(crate) fn con_rec(&'a self, var: ConVar<'a>, body: Con<'a>) -> Con<'a> {
        self.con(ConForm::Rec(self.bind(&[var], body)))
    }
}
