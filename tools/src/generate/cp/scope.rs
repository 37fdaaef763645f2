//! What an expression may mention.

use std::ops::Deref;
use std::rc::Rc;

use super::types::{Type, TypeVariable};
use crate::generate::Draft;

/// A name, or a path such as `self.a`.
pub(super) struct Variable {
    pub text: String,
    pub ty: Type,
    /// Whether reading it is sure to do nothing. An alias may force a field, or fail.
    pub inert: bool,
}

#[derive(Clone)]
pub(super) struct Scope<'d> {
    draft: &'d Draft,
    pub variables: Vec<Rc<Variable>>,
    /// Wherever an expression is written, each has an inert variable of its type.
    pub type_variables: Vec<Rc<TypeVariable>>,
    /// How deeply forms may still nest.
    pub depth: usize,
    pub pure: bool,
    /// Whether the program records its effects in `trace` and `log`.
    traced: bool,
    /// Whether it may hold code that can fail.
    reckless: bool,
}

impl Deref for Scope<'_> {
    type Target = Draft;

    fn deref(&self) -> &Draft {
        self.draft
    }
}

impl<'d> Scope<'d> {
    pub fn new(draft: &'d Draft) -> Self {
        let (traced, reckless) = (draft.chance(75), draft.chance(30));
        Scope {
            draft,
            variables: Vec::new(),
            type_variables: Vec::new(),
            depth: 0,
            pure: false,
            traced,
            reckless,
        }
    }

    pub fn with(&self, name: &str, ty: &Type) -> Self {
        self.binding(name, ty, true)
    }

    pub fn with_alias(&self, path: &str, ty: &Type) -> Self {
        self.binding(path, ty, false)
    }

    fn binding(&self, text: &str, ty: &Type, inert: bool) -> Self {
        let mut scope = self.clone();
        scope.variables.push(Rc::new(Variable { text: text.to_owned(), ty: ty.clone(), inert }));
        scope
    }

    pub fn with_type(&self, variable: &Rc<TypeVariable>) -> Self {
        let mut scope = self.clone();
        scope.type_variables.push(variable.clone());
        scope
    }

    pub fn at_depth(&self, depth: usize) -> Self {
        Scope { depth, ..self.clone() }
    }

    pub fn deeper(&self) -> Self {
        self.at_depth(self.depth.saturating_sub(1))
    }

    /// For the body of a function.
    pub fn returning(&self, result: &Type) -> Self {
        Scope { pure: !result.is_solid(), ..self.clone() }
    }

    pub fn is_traced(&self) -> bool {
        self.traced && !self.pure
    }

    /// Whether to write something here that may fail.
    pub fn dares(&self, percent: usize) -> bool {
        self.reckless && !self.pure && self.chance(percent)
    }
}
