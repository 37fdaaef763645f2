//! What [`Convention::Typed`](super::Convention::Typed) adds: the types of Ohori's Λ^impl.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Builder, Expr, ExprKind, Shape};
use crate::Name;
use crate::kinded::{Kind, Type, TypeKind, TypeVar};
use crate::literal::Primitive;
use crate::types::Base;

/// A number that an operation needs to know about a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Attribute<'a> {
    /// How many words a value takes.
    Size,
    /// The offset of a field or a tag.
    Index(Name<'a>),
}

/// `size(T)` or `index(l, T)`: the type whose one value is that attribute of `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Singleton<'a> {
    pub attribute: Attribute<'a>,
    pub of: Type<'a>,
}

/// `∀ variables. (attributes) ⇒ body`. Each attribute is of one of the variables, and each variable has some, so
/// the attributes at a use say what the type arguments are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Generic<'a> {
    pub variables: &'a [TypeVar<'a>],
    pub attributes: &'a [Singleton<'a>],
    pub body: Type<'a>,
}

impl<'a> Attribute<'a> {
    /// Its word in the text form, and its label if it has one.
    pub fn spelling(self) -> (&'static str, Option<Name<'a>>) {
        match self {
            Attribute::Size => ("size", None),
            Attribute::Index(label) => ("index", Some(label)),
        }
    }

    /// The reverse of [`Self::spelling`].
    pub(super) fn spelt(word: &str, label: Option<Name<'a>>) -> Option<Self> {
        let known = [Some(Attribute::Size), label.map(Attribute::Index)];
        known.into_iter().flatten().find(|attribute| attribute.spelling() == (word, label))
    }

    pub fn of(self, ty: Type<'a>) -> Singleton<'a> {
        Singleton { attribute: self, of: ty }
    }
}

impl Singleton<'_> {
    /// The paper's `|P(T)|`. A variable has none, and nor has a type that lacks the label.
    pub fn constant(self) -> Option<usize> {
        match (self.attribute, self.of.kind) {
            (_, TypeKind::Var(_)) => None,
            (Attribute::Size, TypeKind::Base(Base::Double)) => Some(2),
            (Attribute::Size, _) => Some(1),
            (Attribute::Index(label), TypeKind::Record(row) | TypeKind::Variant(row)) => row.offset(label),
            (Attribute::Index(_), _) => None,
        }
    }

    /// `size(T)` or `index(l, T)`, given the text of `T`.
    pub(super) fn text(self, ty: &str) -> String {
        match self.attribute.spelling() {
            (word, None) => format!("{word}({ty})"),
            (word, Some(label)) => format!("{word}({label}, {ty})"),
        }
    }

    /// Whether the type has such an attribute at all.
    pub(super) fn is_well_kinded(self) -> bool {
        match (self.attribute, self.of.best_kind()) {
            (Attribute::Size, _) => true,
            (Attribute::Index(label), Kind::Record(row) | Kind::Variant(row)) => row.get(label).is_some(),
            (Attribute::Index(_), Kind::Any) => false,
        }
    }
}

impl fmt::Display for Singleton<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(&self.of.to_string()))
    }
}

impl<'a> Generic<'a> {
    /// The type that each variable becomes at a use with these attributes.
    pub(super) fn type_arguments(&self, attributes: &[Expr<'a>]) -> Option<Vec<Type<'a>>> {
        if attributes.len() != self.attributes.len() {
            return None;
        }
        let mut types = FxHashMap::default();
        for (wanted, given) in self.attributes.iter().zip(attributes) {
            types.entry(wanted.of.kind).or_insert(given.shape.singleton()?.of);
        }
        self.variables.iter().map(|&var| types.get(&TypeKind::Var(var)).copied()).collect()
    }
}

impl<'a> Shape<'a> {
    /// The type of a [`Shape::Value`].
    pub(crate) fn value_type(self) -> Option<Type<'a>> {
        if let Shape::Value(ty) = self { Some(ty) } else { None }
    }

    /// The type of a [`Shape::Attribute`].
    pub fn singleton(self) -> Option<Singleton<'a>> {
        if let Shape::Attribute(&singleton) = self { Some(singleton) } else { None }
    }
}

impl<'a> Builder<'a> {
    /// A primitive that gives a value of this type.
    pub fn typed(
        self,
        primitive: Primitive,
        operands: impl IntoIterator<Item = Expr<'a>>,
        ty: Type<'a>,
    ) -> Expr<'a> {
        self.node(ExprKind::Primitive(primitive, self.cx.list(operands)), Shape::Value(ty))
    }
}
