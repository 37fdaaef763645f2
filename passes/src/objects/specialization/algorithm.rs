//! Figure 8 of Ohori's *Type-Directed Specialization of Polymorphism*, for any calculus and any attributes.
//!
//! The figure is the identity but for three cases, and a lowering calls a [`Specializer`] at each:
//!
//! ```text
//! Λ(t :: k). M   =>   Λ(t :: k). (I : P_k(t)). C      enter, leave
//! x τ            =>   x τ a   where a : P_k(τ)        arguments
//! π(M, τ, k)     =>   C_π(C, a)   where a : P_k(τ)    supply
//! ```

use std::hash::Hash;

use fiplus_ir::Cx;
use fiplus_ir::object::Builder;
use rustc_hash::FxHashMap;

/// A source language's types, and the form in which its attributes are passed.
pub(crate) trait Calculus<'a> {
    type TypeVar: Copy;
    type Kind: Copy;
    type Type: Copy;
    /// `P(τ)`: one attribute of one type.
    type Singleton: Copy + Eq + Hash;
    /// `I`: an attribute variable.
    type Parameter: Copy;
    /// `a ::= c | I`.
    type Term;

    /// The kinding `t :: k` that a binder adds.
    fn kinding(cx: Cx<'a>, var: Self::TypeVar) -> (Self::Type, Self::Kind);
    /// A fresh variable for one attribute of `var`.
    fn parameter(cx: Cx<'a>, var: Self::TypeVar, singleton: Self::Singleton) -> Self::Parameter;
    fn mention(b: Builder<'a>, parameter: Self::Parameter) -> Self::Term;
    /// `|P(τ)|`, unless it must be passed.
    fn constant(b: Builder<'a>, singleton: Self::Singleton) -> Option<Self::Term>;
}

/// Something that polymorphic code needs to know about a type.
pub(crate) trait Attribute<'a, C: Calculus<'a>> {
    /// `P_k(ty)` for each conjunct `k` of `kind` that needs this attribute. Their number and order must not depend
    /// on `ty`, since they pair parameters with arguments.
    fn required(&self, kind: C::Kind, ty: C::Type) -> Vec<C::Singleton>;
}

pub(crate) struct Specializer<'a, C: Calculus<'a>> {
    cx: Cx<'a>,
    attributes: Vec<Box<dyn Attribute<'a, C>>>,
    /// `A_K`: the parameters in scope, innermost last.
    assignment: FxHashMap<C::Singleton, Vec<C::Parameter>>,
}

/// The attributes that a type abstraction takes, in order.
pub(crate) type Parameters<'a, C> = Vec<(<C as Calculus<'a>>::Singleton, <C as Calculus<'a>>::Parameter)>;

impl<'a, C: Calculus<'a>> Specializer<'a, C> {
    pub fn new(cx: Cx<'a>, attributes: Vec<Box<dyn Attribute<'a, C>>>) -> Self {
        Specializer { cx, attributes, assignment: FxHashMap::default() }
    }

    /// Starts the body of an abstraction over these variables.
    pub fn enter(&mut self, variables: &[C::TypeVar]) -> Parameters<'a, C> {
        let mut parameters = Vec::new();
        for &var in variables {
            let (ty, kind) = C::kinding(self.cx, var);
            for singleton in self.required(kind, ty) {
                let parameter = C::parameter(self.cx, var, singleton);
                self.assignment.entry(singleton).or_default().push(parameter);
                parameters.push((singleton, parameter));
            }
        }
        parameters
    }

    pub fn leave(&mut self, parameters: &Parameters<'a, C>) {
        for (singleton, _) in parameters {
            self.assignment.get_mut(singleton).and_then(Vec::pop);
        }
    }

    /// What an abstraction is passed when each of its variables, of the given kind, becomes the given type.
    pub fn arguments(
        &self,
        b: Builder<'a>,
        instance: impl IntoIterator<Item = (C::Kind, C::Type)>,
    ) -> Option<Vec<C::Term>> {
        let required = instance.into_iter().flat_map(|(kind, ty)| self.required(kind, ty));
        required.map(|singleton| self.supply(b, singleton)).collect()
    }

    /// The one term of a singleton type. Only an ill-kinded program lacks it.
    pub fn supply(&self, b: Builder<'a>, singleton: C::Singleton) -> Option<C::Term> {
        C::constant(b, singleton).or_else(|| Some(C::mention(b, *self.assignment.get(&singleton)?.last()?)))
    }

    fn required(&self, kind: C::Kind, ty: C::Type) -> Vec<C::Singleton> {
        self.attributes.iter().flat_map(|attribute| attribute.required(kind, ty)).collect()
    }
}
