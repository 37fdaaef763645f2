//! Disjointness (docs/language.md, "Types").

use super::components::Head;
use super::{Type, TypeKind};
use crate::Context;

/// Why two types are not disjoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overlap<'a> {
    /// The component or alternative of the first type that overlaps `right`.
    pub left: Type<'a>,
    /// The component or alternative of the second type that overlaps `left`.
    pub right: Type<'a>,
    /// The innermost parts of `left` and `right` that overlap.
    pub cause: (Type<'a>, Type<'a>),
}

impl<'a> Context<'a> {
    /// Whether `a * b`, so that values of the two types may be merged.
    pub fn is_disjoint(&'a self, a: Type<'a>, b: Type<'a>) -> bool {
        self.why_not_disjoint(a, b).is_none()
    }

    /// `None` if the types are disjoint.
    #[doc(hidden)]
    pub fn why_not_disjoint(&'a self, a: Type<'a>, b: Type<'a>) -> Option<Overlap<'a>> {
        if self.excludes(a, b) || self.excludes(b, a) {
            return None;
        }
        self.types.relations.overlaps.remember((a, b), || {
            let in_a =
                |left, right| self.why_not_disjoint(left, b).or_else(|| self.why_not_disjoint(right, b));
            let in_b =
                |left, right| self.why_not_disjoint(a, left).or_else(|| self.why_not_disjoint(a, right));
            match (a.kind, b.kind) {
                (TypeKind::And(..), _) | (_, TypeKind::And(..)) => self.overlapping_components(a, b),
                // A constraint can exclude a whole union without excluding both sides, so try each order.
                (TypeKind::Or(a1, a2), TypeKind::Or(b1, b2)) => in_b(b1, b2).and_then(|_| in_a(a1, a2)),
                (TypeKind::Or(left, right), _) => in_a(left, right),
                (_, TypeKind::Or(left, right)) => in_b(left, right),
                _ => Some(Overlap { left: a, right: b, cause: self.overlapping_parts(a, b)? }),
            }
        })
    }

    fn excludes(&'a self, a: Type<'a>, b: Type<'a>) -> bool {
        a.is_top_like || matches!(a.kind, TypeKind::Var(var) if self.is_subtype(var.constraint, b))
    }

    /// Goes through the smaller type, and looks its components up in the larger.
    fn overlapping_components(&'a self, a: Type<'a>, b: Type<'a>) -> Option<Overlap<'a>> {
        let width = |ty: Type<'a>| if matches!(ty.kind, TypeKind::And(..)) { ty.size } else { 0 };
        let swapped = width(b) < width(a);
        let (few, many) = if swapped { (b, a) } else { (a, b) };
        self.distinct_components(few).into_iter().filter(|&part| !self.excludes(part, many)).find_map(
            |part| {
                self.possible_overlaps(many, part).into_iter().find_map(|other| {
                    if swapped {
                        self.why_not_disjoint(other, part)
                    } else {
                        self.why_not_disjoint(part, other)
                    }
                })
            },
        )
    }

    /// Compares a record or function with all its kind at once, since there may be thousands under one label.
    fn possible_overlaps(&'a self, many: Type<'a>, part: Type<'a>) -> Vec<Type<'a>> {
        match part.kind {
            TypeKind::Record { field: payload, .. } | TypeKind::Arrow { result: payload, .. }
                if many.width > 1 && self.is_disjoint(self.joined_payloads(many, part.head()), payload) =>
            {
                self.components_headed(many, &[Head::Any])
            }
            _ => self.components_like(many, part),
        }
    }

    fn overlapping_parts(&'a self, a: Type<'a>, b: Type<'a>) -> Option<(Type<'a>, Type<'a>)> {
        use TypeKind::*;
        let inside = |x, y| self.why_not_disjoint(x, y).map(|overlap| overlap.cause);
        let under = |name, constraint, x, y| {
            let var = self.ty(Var(self.type_var(name, constraint)));
            inside(self.instantiate(x, var), self.instantiate(y, var))
        };
        match (a.kind, b.kind) {
            (Bot | Var(_) | Bound(_), _) | (_, Bot | Var(_) | Bound(_)) => Some((a, b)),
            _ if a.head() != b.head() => None,
            (Arrow { result: x, .. }, Arrow { result: y, .. })
            | (Record { field: x, .. }, Record { field: y, .. }) => inside(x, y),
            (Forall { name, constraint, body: x }, Forall { constraint: other, body: y, .. }) => {
                under(name, self.intersection([constraint, other]), x, y)
            }
            (Fix { name, body: x }, Fix { body: y, .. }) => under(name, self.bot(), x, y),
            (Array(x), Array(y)) | (Ref(x), Ref(y)) if !x.is_top_like && !y.is_top_like => inside(x, y),
            _ => Some((a, b)),
        }
    }
}
