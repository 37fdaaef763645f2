//! When a value of one shape may be used at another.

use super::Checked;
use crate::Cx;
use crate::object::Shape;
use crate::types::{Index, Type, TypeKind};

pub(super) struct Fit<'a> {
    pub cx: Cx<'a>,
}

impl<'a> Fit<'a> {
    pub fn require(&self, found: Shape<'a>, wanted: Shape<'a>) -> Checked {
        match (found, wanted) {
            _ if found == wanted => Ok(()),
            (Shape::Object(found), Shape::Lazy(wanted)) if found == wanted => Ok(()),
            (_, Shape::Host) if matches!(found.slot_kind(), Some(TypeKind::Base(_))) => Ok(()),
            _ => Err(format!("expected {}, found {}", describe(wanted), describe(found))),
        }
    }

    /// The shape of the values of a type.
    pub fn object(&self, ty: Type<'a>) -> Shape<'a> {
        Shape::Object(self.cx.index(ty))
    }

    /// The keys of a shape that must be an object's.
    pub fn keys(&self, shape: Shape<'a>) -> Checked<Index<'a>> {
        match shape {
            Shape::Object(index) => Ok(index),
            _ => Err(format!("expected an object, found {}", describe(shape))),
        }
    }
}

pub(super) fn describe(shape: Shape<'_>) -> String {
    match shape {
        Shape::Object(index) => format!("an object of `{}`", index.ty),
        Shape::Lazy(index) => format!("a lazy `{}`", index.ty),
        Shape::Slot(key) => format!("the contents of a `{}` slot", key.ty),
        Shape::Host => "a host value".to_owned(),
        Shape::Value(_) | Shape::Attribute(_) | Shape::Generic(_) => "a shape of typed `object`".to_owned(),
    }
}
