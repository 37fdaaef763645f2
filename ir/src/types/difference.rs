//! Type difference (docs/language.md, "Types").

use super::{Type, TypeKind};
use crate::Context;

/// The parts that make a difference undefined: they overlap, but `taken` does not cover `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoDifference<'a> {
    pub from: Type<'a>,
    pub taken: Type<'a>,
}

type Remainder<'a> = Result<Type<'a>, NoDifference<'a>>;

#[doc(hidden)]
impl<'a> Context<'a> {
    /// `from \ taken`, without top-like components.
    pub fn difference(&'a self, from: Type<'a>, taken: Type<'a>) -> Remainder<'a> {
        if from.is_top_like {
            return Ok(self.top());
        }
        let rest = self.types.relations.differences.remember((from, taken), || {
            let mut rivals = match from.kind {
                TypeKind::And(..) if self.is_untouched(from, taken) => return Ok(from),
                TypeKind::And(left, right) => return self.difference_of_halves(from, (left, right), taken),
                _ => self.components_like(taken, from),
            };
            rivals.retain(|rival| !rival.is_top_like);
            match (&rivals[..], self.split(from)) {
                ([], _) => Ok(from),
                // Going inside does to each half what splitting would, without listing the halves.
                (&[only], _) if only.head() == from.head() => self.difference_of_components(from, only),
                (_, Some(halves)) => self.difference_of_halves(from, halves, taken),
                (_, None) => self.difference_of_ordinary(from, &rivals),
            }
        })?;
        Ok(if rest.is_top_like { self.top() } else { rest })
    }

    /// Spares a chain of biased merges a walk through all its fields at each step. Only an intersection that is
    /// indexed already is asked, or each half on the way down would be indexed too.
    fn is_untouched(&'a self, from: Type<'a>, taken: Type<'a>) -> bool {
        let is_indexed = |ty| self.types.relations.components.get(&ty).is_some_and(|known| known.can_grow());
        matches!(from.kind, TypeKind::And(left, _) if is_indexed(from) || is_indexed(left))
            && taken.width < from.width
            && !self.has_top_like_component(from)
            && self
                .distinct_components(taken)
                .into_iter()
                .all(|part| self.components_like(from, part).is_empty())
    }

    fn difference_of_halves(
        &'a self,
        whole: Type<'a>,
        halves: (Type<'a>, Type<'a>),
        taken: Type<'a>,
    ) -> Remainder<'a> {
        Ok(self.rejoin(whole, self.difference(halves.0, taken)?, self.difference(halves.1, taken)?))
    }

    /// An ordinary type goes or stays whole, so taking first a rival that removes it avoids the others' errors.
    fn difference_of_ordinary(&'a self, from: Type<'a>, rivals: &[Type<'a>]) -> Remainder<'a> {
        let mut outcome = Ok(from);
        for &rival in rivals {
            match self.difference_of_components(from, rival) {
                Ok(rest) if rest.is_top_like => return Ok(rest),
                remainder => outcome = outcome.and_then(|_| remainder.map(|_| from)),
            }
        }
        outcome
    }

    fn difference_of_components(&'a self, from: Type<'a>, taken: Type<'a>) -> Remainder<'a> {
        use TypeKind::*;
        let undefined = Err(NoDifference { from, taken });
        let function = |input, accepted, payload, rest| {
            if self.equivalent(payload, rest) {
                return Ok(from);
            }
            if self.is_subtype(input, accepted) { Ok(self.with_payload(from, rest)) } else { undefined }
        };
        match (from.kind, taken.kind) {
            (_, Bot) => Ok(self.top()),
            (Bot, _) => undefined,
            (Arrow { param, result, .. }, Arrow { param: accepted, result: other, .. }) => {
                function(param, accepted, result, self.difference(result, other)?)
            }
            (Forall { name, constraint, body }, Forall { constraint: accepted, body: other, .. }) => {
                let var = self.type_var(name, self.intersection([constraint, accepted]));
                let open = |body| self.instantiate(body, self.ty(Var(var)));
                function(
                    constraint,
                    accepted,
                    body,
                    self.close(var, self.difference(open(body), open(other))?),
                )
            }
            (Record { label, field }, Record { label: same, field: other }) if label == same => {
                Ok(self.record(label, self.difference(field, other)?))
            }
            _ if from == taken => Ok(self.top()),
            (Var(_), _) | (_, Var(_)) if !self.is_disjoint(from, taken) => undefined,
            _ if self.is_subtype(from, taken) && self.is_subtype(taken, from) => Ok(self.top()),
            _ if self.is_disjoint(from, taken) => Ok(from),
            _ => undefined,
        }
    }
}
