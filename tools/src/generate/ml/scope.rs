//! What an expression may mention.

use std::ops::Deref;
use std::rc::Rc;

use super::types::{Type, TypeVariable};
use crate::generate::Draft;

/// A name, or a path such as `r.a`.
#[derive(Clone)]
pub(super) struct Variable {
    pub text: String,
    /// The kind of each mentions only earlier ones, and those of the scope.
    pub quantified: Vec<Rc<TypeVariable>>,
    pub ty: Type,
}

impl Variable {
    pub fn instances_wanted(&self) -> usize {
        if self.quantified.is_empty() { 1 } else { 2 }
    }
}

#[derive(Clone)]
pub(super) struct Scope<'d> {
    draft: &'d Draft,
    pub variables: Vec<Rc<Variable>>,
    pub type_variables: Vec<Rc<TypeVariable>>,
    /// How deeply forms may still nest.
    pub depth: usize,
    /// Whether the program may hold code that can fail.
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
        Scope {
            draft,
            variables: Vec::new(),
            type_variables: Vec::new(),
            depth: 0,
            reckless: draft.chance(35),
        }
    }

    /// With a monomorphic variable, and the paths to its fields.
    pub fn with(&self, name: &str, ty: &Type) -> Self {
        let mut scope = self.clone();
        scope.add_paths(name.to_owned(), ty);
        scope
    }

    fn add_paths(&mut self, text: String, ty: &Type) {
        for (label, field) in ty.fields().into_iter().flatten() {
            self.add_paths(format!("{text}.{label}"), field);
        }
        self.variables.push(Rc::new(Variable { text, quantified: Vec::new(), ty: ty.clone() }));
    }

    pub fn with_variable(&self, variable: Variable) -> Self {
        if variable.quantified.is_empty() {
            return self.with(&variable.text, &variable.ty);
        }
        let mut scope = self.clone();
        scope.variables.push(variable.into());
        scope
    }

    /// For asking what could be written, given a value of this type.
    pub fn assuming(&self, ty: &Type) -> Self {
        self.with("", ty)
    }

    pub fn at_depth(&self, depth: usize) -> Self {
        Scope { depth, ..self.clone() }
    }

    pub fn deeper(&self) -> Self {
        self.at_depth(self.depth.saturating_sub(1))
    }

    /// Whether to write something here that may fail.
    pub fn dares(&self, percent: usize) -> bool {
        self.reckless && self.chance(percent)
    }

    pub fn monomorphic(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().map(Rc::as_ref).filter(|variable| variable.quantified.is_empty())
    }

    pub fn variable(&self, ty: &Type) -> Option<String> {
        let candidates = Vec::from_iter(self.monomorphic().filter(|variable| variable.ty == *ty));
        Some(self.pick(&candidates)?.text.clone())
    }

    /// Whether there is a value of this type: of a type variable, there may be none.
    pub fn can_write(&self, ty: &Type) -> bool {
        match ty {
            Type::Function(parameter, result) => self.assuming(parameter).can_write(result),
            Type::Record(fields) => fields.values().all(|field| self.can_write(field)),
            Type::Variable(_) if self.monomorphic().any(|variable| variable.ty == *ty) => true,
            Type::Variable(_) | Type::Variant(_) => {
                ty.tags().is_some_and(|tags| tags.values().any(|payload| self.can_write(payload)))
            }
            _ => true,
        }
    }
}
