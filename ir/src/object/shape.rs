//! The types of `object`.

use super::{Generic, Singleton};
use crate::types::{Index, Key, Substitution, TypeKind};
use crate::{Cx, kinded};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape<'a> {
    /// An object with a slot for each key.
    Object(Index<'a>),
    /// Such an object, or a cell that gives one: the contents of a record's or a `fix` type's slot.
    Lazy(Index<'a>),
    /// The contents of any other slot: a base value, function, array, reference or union.
    Slot(Key<'a>),
    /// A part of the program's result, on its way out.
    Host,
    /// A value of an ML type. This and the next two are the shapes of [`Convention::Typed`](super::Convention).
    Value(kinded::Type<'a>),
    /// A size or an offset.
    Attribute(&'a Singleton<'a>),
    /// A value that abstracts over types and their attributes.
    Generic(&'a Generic<'a>),
}

impl<'a> Shape<'a> {
    /// What the slot under `key` holds.
    pub fn contents(cx: Cx<'a>, key: Key<'a>) -> Self {
        match key.ty.kind {
            TypeKind::Record { field, .. } => Shape::Lazy(cx.index(field)),
            TypeKind::Fix { body, .. } => Shape::Lazy(cx.index(cx.instantiate(body, key.ty))),
            _ => Shape::Slot(key),
        }
    }

    /// The keys of an object or of a cell's value.
    pub fn index(self) -> Option<Index<'a>> {
        if let Shape::Object(index) | Shape::Lazy(index) = self { Some(index) } else { None }
    }

    /// The constructor of a slot's key.
    pub(crate) fn slot_kind(self) -> Option<TypeKind<'a>> {
        if let Shape::Slot(key) = self { Some(key.ty.kind) } else { None }
    }

    /// The shape at an instantiation. The contents of a slot that vanishes become the empty object.
    pub fn substitute(self, cx: Cx<'a>, substitution: &Substitution<'a>) -> Self {
        match self {
            Shape::Object(index) => Shape::Object(cx.substitute_index(index, substitution)),
            Shape::Lazy(index) => Shape::Lazy(cx.substitute_index(index, substitution)),
            Shape::Slot(key) if key.ty.is_open => {
                let index = cx.index(cx.substitute(key.ty, substitution));
                index.single().map_or(Shape::Object(index), Shape::Slot)
            }
            _ => self,
        }
    }
}
