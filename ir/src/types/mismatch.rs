//! Finds the part at fault when one type is not a subtype of another.

use super::{Type, TypeKind};
use crate::{Context, Name};

/// Why `source <: target` fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch<'a> {
    /// The leftmost component of the target that the source does not supply.
    pub component: Type<'a>,
    /// The way from the two types down to `found` and `expected`.
    pub path: Vec<Step<'a>>,
    /// Not a subtype of `expected`. Each `Parameter` or `Constraint` step swaps the sides that they come from.
    pub found: Type<'a>,
    /// Never an intersection. If it is a record, then `found` lacks that field.
    pub expected: Type<'a>,
}

/// A step from a type to a part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step<'a> {
    Field(Name<'a>),
    Parameter,
    Result,
    Constraint,
    Body,
    Element,
    /// One side of a union in the source.
    Alternative,
}

#[doc(hidden)]
impl<'a> Context<'a> {
    /// `None` if `source <: target`.
    pub fn why_not_subtype(&'a self, source: Type<'a>, target: Type<'a>) -> Option<Mismatch<'a>> {
        let component = self.unsupplied(source, target)?;
        let mut mismatch = Mismatch { component, path: Vec::new(), found: source, expected: component };
        while let Some((step, found, expected)) = self.step_towards_fault(mismatch.found, mismatch.expected)
            && let Some(expected) = self.unsupplied(found, expected)
        {
            mismatch.path.push(step);
            (mismatch.found, mismatch.expected) = (found, expected);
        }
        Some(mismatch)
    }

    fn unsupplied(&'a self, source: Type<'a>, target: Type<'a>) -> Option<Type<'a>> {
        self.distinct_components(target).into_iter().find(|&part| !self.is_subtype(source, part))
    }

    fn step_towards_fault(
        &'a self,
        found: Type<'a>,
        expected: Type<'a>,
    ) -> Option<(Step<'a>, Type<'a>, Type<'a>)> {
        use TypeKind::*;
        if let Or(left, right) = found.kind {
            return Some((
                Step::Alternative,
                if self.is_subtype(left, expected) { right } else { left },
                expected,
            ));
        }
        let rivals = self.components_headed(found, &[expected.head()]);
        let payloads = self.intersection(rivals.iter().filter_map(|rival| rival.kind.payload()));
        Some(match (rivals.first()?.kind, expected.kind) {
            (_, Record { label, field }) => (Step::Field(label), payloads, field),
            (_, Arrow { result, .. }) if !self.is_subtype(payloads, result) => {
                (Step::Result, payloads, result)
            }
            (Arrow { param: accepted, .. }, Arrow { param, .. }) => (Step::Parameter, param, accepted),
            (Forall { constraint: accepted, .. }, Forall { name, constraint, body }) => {
                if self.is_subtype(payloads, body) {
                    (Step::Constraint, constraint, accepted)
                } else {
                    let var = self.ty(Var(self.type_var(name, constraint)));
                    (Step::Body, self.instantiate(payloads, var), self.instantiate(body, var))
                }
            }
            (Fix { body: from, .. }, Fix { name, body: to }) => {
                let var = self.ty(Var(self.type_var(name, self.top())));
                (Step::Body, self.instantiate(from, var), self.instantiate(to, var))
            }
            (Array(from), Array(to)) => (Step::Element, from, to),
            _ => return None,
        })
    }
}
