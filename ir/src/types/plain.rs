//! The types whose values can cross to JavaScript and back, and the result type of a program that exports some.

use rustc_hash::FxHashSet;

use super::{Type, TypeKind};
use crate::{Context, Name};

/// The labels of an exporting program's result: `{$result: R} & {$exports: {a: A; b: B}}`. No program can write them.
pub const EXPORTING: [&str; 2] = ["$result", "$exports"];

/// There is code for each part of an exported type, and aliases can make them exponentially many.
const LARGEST: u32 = 5_000;

/// A part of a type that has no plain form.
#[derive(Clone, Copy, Debug)]
pub struct NotPlain<'a> {
    /// The innermost one.
    pub part: Type<'a>,
    /// The rest of a sentence that starts with the part.
    pub reason: &'static str,
}

impl<'a> Context<'a> {
    /// The same type up to subtyping, made of only `Top`, base types, arrays, unions, functions and intersections
    /// of records with different labels. Nothing in it but `Top` is top-like.
    #[doc(hidden)]
    pub fn plain_type(&'a self, ty: Type<'a>) -> Result<Type<'a>, NotPlain<'a>> {
        let refuse = |reason| Err(NotPlain { part: ty, reason });
        if ty.size > LARGEST {
            return refuse("has more than 5,000 parts when it is written out");
        }
        let mut keys = FxHashSet::default();
        let mut parts = self.distinct_components(ty);
        parts.retain(|&part| self.key(part).is_some_and(|key| keys.insert(key)));
        let plain = match parts[..] {
            [] => self.top(),
            [only] => self.plain_component(only)?,
            _ => match self.regrouped(&parts) {
                Some(groups) => {
                    let groups = groups.into_iter().map(|group| self.plain_component(group));
                    self.intersection(groups.collect::<Result<Vec<_>, _>>()?)
                }
                None => {
                    return refuse("is a merge of more than records, and a JavaScript value is of one kind");
                }
            },
        };
        if self.is_subtype(ty, plain) && self.is_subtype(plain, ty) {
            Ok(plain)
        } else {
            refuse("has parts that cannot be joined into one value")
        }
    }

    /// Records as one for each label, or functions of one parameter type as one function.
    fn regrouped(&'a self, parts: &[Type<'a>]) -> Option<Vec<Type<'a>>> {
        if let TypeKind::Arrow { param: first, is_trait, .. } = parts.first()?.kind {
            let results = parts.iter().map(|part| match part.kind {
                TypeKind::Arrow { param, result, .. } if self.equivalent(param, first) => Some(result),
                _ => None,
            });
            let result = self.intersection(results.collect::<Option<Vec<_>>>()?);
            return Some(vec![self.ty(TypeKind::Arrow { param: first, result, is_trait })]);
        }
        let whole = self.intersection(parts.iter().copied());
        let mut labels = parts.iter().map(|part| Some(part.as_field()?.0)).collect::<Option<Vec<_>>>()?;
        let mut seen = FxHashSet::default();
        labels.retain(|&label| seen.insert(label));
        labels.into_iter().map(|label| Some(self.record(label, self.field_type(whole, label)?))).collect()
    }

    fn plain_component(&'a self, part: Type<'a>) -> Result<Type<'a>, NotPlain<'a>> {
        use TypeKind::*;
        let is_function = |side: &Type<'a>| matches!(side.kind, Arrow { .. });
        let reason = match part.kind {
            Top | Base(_) | And(..) => return Ok(part),
            Array(element) => return Ok(self.ty(Array(self.plain_type(element)?))),
            Record { label, field } => return Ok(self.record(label, self.plain_type(field)?)),
            Arrow { param, result, is_trait: false } => {
                return Ok(self.arrow(self.plain_type(param)?, self.plain_type(result)?));
            }
            Or(left, right) => {
                let union = self.ty(Or(self.plain_type(left)?, self.plain_type(right)?));
                if union.alternatives().into_iter().filter(is_function).count() < 2 {
                    return Ok(union);
                }
                "is a union of functions, which JavaScript cannot tell apart"
            }
            Arrow { .. } => "is a trait, which is no object until `new` gives it a self",
            Forall { .. } | Var(_) | Bound(_) => {
                "is polymorphic, and JavaScript has no type argument to give it"
            }
            Fix { .. } => "is recursive, so a value of it may have no end",
            Ref(_) => "is a reference, which a copy would not share",
            Bot => "has no values",
        };
        Err(NotPlain { part, reason })
    }
}

impl<'a> Type<'a> {
    /// The label and field of a record type.
    #[doc(hidden)]
    pub fn as_field(self) -> Option<(Name<'a>, Type<'a>)> {
        if let TypeKind::Record { label, field } = self.kind { Some((label, field)) } else { None }
    }

    /// The leaves of a union, from left to right.
    #[doc(hidden)]
    pub fn alternatives(self) -> Vec<Type<'a>> {
        match self.kind {
            TypeKind::Or(left, right) => [left.alternatives(), right.alternatives()].concat(),
            _ => vec![self],
        }
    }

    /// The two records of an [`EXPORTING`] type.
    #[doc(hidden)]
    pub fn as_exporting(self) -> Option<[Type<'a>; 2]> {
        let TypeKind::And(result, exports) = self.kind else { return None };
        let labels = [result.as_field()?.0.as_str(), exports.as_field()?.0.as_str()];
        (labels == EXPORTING).then_some([result, exports])
    }
}
