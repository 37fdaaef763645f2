//! Splitting a type into halves whose intersection it is, and putting halves back together.

use super::{Type, TypeKind};
use crate::Context;

#[doc(hidden)]
impl<'a> Context<'a> {
    /// `A & B` splits into `A` and `B`, and a function, forall or record splits when its result, body or field
    /// does. `None` for an ordinary type.
    pub fn split(&'a self, ty: Type<'a>) -> Option<(Type<'a>, Type<'a>)> {
        match ty.kind {
            TypeKind::And(left, right) => Some((left, right)),
            TypeKind::Fix { .. } => None,
            kind => {
                let payload = kind.payload()?;
                self.types.relations.halves.remember(ty, || {
                    let (left, right) = self.split(payload)?;
                    Some((self.with_payload(ty, left), self.with_payload(ty, right)))
                })
            }
        }
    }

    /// Joins what is left of the two halves of `whole`, in the same form, without a half that is top-like.
    pub(super) fn rejoin(&'a self, whole: Type<'a>, left: Type<'a>, right: Type<'a>) -> Type<'a> {
        match [whole, left, right].map(|ty| ty.kind.payload()) {
            _ if left.is_top_like => right,
            _ if right.is_top_like => left,
            [Some(payload), Some(left), Some(right)] => {
                self.with_payload(whole, self.rejoin(payload, left, right))
            }
            _ => self.ty(TypeKind::And(left, right)),
        }
    }

    /// The same type around another [`TypeKind::payload`].
    pub fn with_payload(&'a self, ty: Type<'a>, payload: Type<'a>) -> Type<'a> {
        self.ty(match ty.kind {
            TypeKind::Arrow { param, is_trait, .. } => TypeKind::Arrow { param, result: payload, is_trait },
            TypeKind::Forall { name, constraint, .. } => TypeKind::Forall { name, constraint, body: payload },
            TypeKind::Fix { name, .. } => TypeKind::Fix { name, body: payload },
            TypeKind::Record { label, .. } => TypeKind::Record { label, field: payload },
            kind => kind,
        })
    }
}
