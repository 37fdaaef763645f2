//! Which variables are in scope, and that each is bound once in the whole program.

use rustc_hash::FxHashMap;

use super::{Verdict, require};
use crate::Span;
use crate::core::Var;
use crate::types::{Type, TypeVar};

/// Each variable bound so far, with whether it is still in scope.
#[derive(Default)]
pub(super) struct Scope<'a> {
    terms: FxHashMap<Var<'a>, bool>,
    types: FxHashMap<TypeVar<'a>, bool>,
    free_variables: FxHashMap<Type<'a>, Vec<TypeVar<'a>>>,
}

impl<'a> Scope<'a> {
    pub fn bind(&mut self, var: Var<'a>, span: Span) -> Verdict {
        self.check_type(var.ty, span)?;
        require(self.terms.insert(var, true).is_none(), span, || format!("`{}` is bound twice", var.name))
    }

    pub fn unbind(&mut self, var: Var<'a>) {
        self.terms.insert(var, false);
    }

    pub fn bind_type(&mut self, var: TypeVar<'a>, span: Span) -> Verdict {
        self.check_type(var.constraint, span)?;
        require(self.types.insert(var, true).is_none(), span, || format!("`{}` is bound twice", var.name))
    }

    pub fn unbind_type(&mut self, var: TypeVar<'a>) {
        self.types.insert(var, false);
    }

    /// How many variables of both kinds have been bound so far.
    pub fn binders(&self) -> usize {
        self.terms.len() + self.types.len()
    }

    pub fn check_var(&self, var: Var<'a>, span: Span) -> Verdict {
        require(self.terms.get(&var) == Some(&true), span, || format!("`{}` is not in scope", var.name))
    }

    pub fn check_type(&mut self, ty: Type<'a>, span: Span) -> Verdict {
        require(!ty.has_loose_variables(), span, || format!("`{ty}` has escaped from under a binder"))?;
        if !ty.is_open {
            return Ok(());
        }
        self.free_variables.entry(ty).or_insert_with(|| ty.free_variables()).iter().try_for_each(|var| {
            require(self.types.get(var) == Some(&true), span, || format!("`{}` is not in scope", var.name))
        })
    }
}
