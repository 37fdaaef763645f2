//! Subtyping (docs/language.md, "Types").
//!
//! The rules split the target into ordinary parts, of which there can be exponentially many. This gives the
//! same answers without listing them: it goes under a record, function or forall with all the source
//! components that could supply it at once.
//!
//! Both sides go under binders together, so bound variables stay de Bruijn indices.

use super::{Type, TypeKind};
use crate::Context;

/// Beside a union, a target is split after all, and may have exponentially many parts.
const MOST_SPLITS: u32 = 50_000;

impl<'a> Context<'a> {
    /// Whether `source <: target`.
    ///
    /// When it holds of two `fix` types it also holds of their unfoldings, where the same pair comes up again
    /// (or, if they are subtypes of each other, its reverse). So a recursive coercion can be built from the
    /// unfoldings and a table of the pairs in progress.
    pub fn is_subtype(&'a self, source: Type<'a>, target: Type<'a>) -> bool {
        self.subtype(source, target, &Assumptions::default()).is_ok()
    }

    /// Whether some answer was "no" only for lack of time. The program must then be refused.
    #[doc(hidden)]
    pub fn subtyping_gave_up(&self) -> bool {
        self.types.relations.splits.get() >= MOST_SPLITS
    }

    /// Gives another program the full time, and forgets any answers that were cut short.
    #[doc(hidden)]
    pub fn restart_subtyping(&self) {
        let memo = &self.types.relations;
        if memo.splits.take() >= MOST_SPLITS {
            memo.subtypes.clear();
            memo.overlaps.clear();
            memo.differences.clear();
        }
    }

    /// The leftmost component of `source` that is a subtype of `target`, which is not an intersection.
    #[doc(hidden)]
    pub fn supplier(&'a self, source: Type<'a>, target: Type<'a>) -> Option<Type<'a>> {
        self.components_like(source, target).into_iter().find(|&part| self.is_subtype(part, target))
    }

    fn subtype(&'a self, source: Type<'a>, target: Type<'a>, assumed: &Assumptions) -> Verdict {
        self.supply(Sources { joined: source, count: 1 }, target, assumed)
    }

    fn mutual(&'a self, a: Type<'a>, b: Type<'a>, assumed: &Assumptions) -> Verdict {
        self.subtype(a, b, assumed)?;
        self.subtype(b, a, &assumed.flipped())
    }

    /// Whether each ordinary part of `target` is a supertype of one of the sources.
    fn supply(&'a self, sources: Sources<'a>, target: Type<'a>, assumed: &Assumptions) -> Verdict {
        let assumed = assumed.within(sources.joined.loose.min(target.loose));
        if target.is_top_like || (sources.count == 1 && sources.joined == target && assumed.0.is_empty()) {
            return Ok(());
        }
        let question = Question { sources, target, assumed: assumed.clone() };
        self.types.relations.subtypes.remember(question, || match (sources.joined.kind, target.kind) {
            (TypeKind::Bot, _) => Ok(()),
            (_, TypeKind::And(left, right)) => {
                self.supply(sources, left, &assumed)?;
                self.supply(sources, right, &assumed)
            }
            (TypeKind::Or(left, right), _) => {
                self.subtype(left, target, &assumed)?;
                self.subtype(right, target, &assumed)
            }
            (_, TypeKind::Or(..)) if sources.count > 1 => {
                any(sources.list(), |source| self.subtype(source, target, &assumed))
            }
            (_, TypeKind::Or(left, right)) => {
                let sides = any([left, right], |side| self.supply(sources, side, &assumed));
                or_else(sides, || self.supply_component(sources, target, &assumed))
            }
            _ => self.supply_component(sources, target, &assumed),
        })
    }

    fn supply_component(&'a self, sources: Sources<'a>, target: Type<'a>, assumed: &Assumptions) -> Verdict {
        let (unions, plain): (Vec<_>, Vec<_>) = (self.components_like(sources.joined, target).into_iter())
            .partition(|part| matches!(part.kind, TypeKind::Or(..) | TypeKind::Bot));
        let verdict = or_else(self.same_constructor(&plain, target, assumed), || {
            any(unions.iter().copied(), |union| self.subtype(union, target, assumed))
        });
        // A union may supply some parts of the target, and other components the rest.
        if unions.is_empty() {
            return verdict;
        }
        or_else(verdict, || {
            let splits = &self.types.relations.splits;
            let halves = self.split(target).filter(|_| !self.subtyping_gave_up());
            let (left, right) = halves.ok_or(Blame::NONE)?;
            splits.set(splits.get() + 1);
            self.supply(sources, left, assumed)?;
            self.supply(sources, right, assumed)
        })
    }

    fn same_constructor(&'a self, parts: &[Type<'a>], target: Type<'a>, assumed: &Assumptions) -> Verdict {
        use TypeKind::*;
        match target.kind {
            Record { field, .. } => {
                self.supply(Sources::payloads(self, parts.iter().copied()), field, assumed)
            }
            Arrow { param: input, result: payload, .. } | Forall { constraint: input, body: payload, .. } => {
                let (mut blame, flipped) = (Blame::NONE, assumed.flipped());
                let accepting = parts.iter().copied().filter(|part| match part.kind {
                    Arrow { param: accepted, .. } | Forall { constraint: accepted, .. } => {
                        self.subtype(input, accepted, &flipped).map_err(|more| blame.0 |= more.0).is_ok()
                    }
                    _ => false,
                });
                let sources = Sources::payloads(self, accepting);
                let verdict = match target.kind {
                    Forall { .. } => {
                        self.supply(sources, payload, &assumed.under_binder()).map_err(Blame::outside)
                    }
                    _ => self.supply(sources, payload, assumed),
                };
                or_else(verdict, || Err(blame))
            }
            _ => any(parts.iter().copied(), |part| match (part.kind, target.kind) {
                (Array(from), Array(to)) => self.subtype(from, to, assumed),
                (Ref(from), Ref(to)) => self.mutual(from, to, assumed),
                (Fix { body: from, .. }, Fix { body: to, .. }) => self.fix_bodies(from, to, assumed),
                _ if part != target => Err(Blame::NONE),
                (Bound(depth), _) if assumed.0.contains(&(depth, Direction::Backward)) => {
                    Err(Blame::on(depth))
                }
                _ => Ok(()),
            }),
        }
    }

    /// Assumes `X <: Y`, and tries `X = Y` only if `Y <: X` was missed: trying both at every level of nesting
    /// would take exponential time.
    fn fix_bodies(&'a self, from: Type<'a>, to: Type<'a>, assumed: &Assumptions) -> Verdict {
        let equal = assumed.under_binder();
        let mut ordered = equal.clone();
        ordered.0.push((0, Direction::Forward));
        match self.subtype(from, to, &ordered) {
            Err(blame) if blame.is_on_innermost() => or_else(Err(blame), || self.mutual(from, to, &equal)),
            verdict => verdict,
        }
        .map_err(Blame::outside)
    }
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Question<'a> {
    sources: Sources<'a>,
    target: Type<'a>,
    assumed: Assumptions,
}

/// A list of types, interned as their intersection. It is weaker than that intersection, because its members
/// cannot combine to fit one side of a union.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Sources<'a> {
    joined: Type<'a>,
    count: usize,
}

impl<'a> Sources<'a> {
    fn payloads(cx: &'a Context<'a>, parts: impl Iterator<Item = Type<'a>>) -> Self {
        let payloads: Vec<_> =
            parts.filter_map(|part| part.kind.payload()).filter(|ty| !ty.is_top_like).collect();
        Sources { count: payloads.len(), joined: cx.intersection(payloads) }
    }

    fn list(self) -> Vec<Type<'a>> {
        let (mut list, mut rest) = (Vec::new(), self.joined);
        while let TypeKind::And(left, right) = rest.kind
            && list.len() + 1 < self.count
        {
            list.push(right);
            rest = left;
        }
        list.push(rest);
        list
    }
}

/// The enclosing `fix` binders, by de Bruijn index, whose two variables are ordered and not equal.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Assumptions(Vec<(u32, Direction)>);

/// `Forward` when the variable on the source's side is the subtype.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Direction {
    Forward,
    Backward,
}

impl Assumptions {
    fn within(&self, binders: u32) -> Self {
        Assumptions(self.0.iter().copied().filter(|&(depth, _)| depth < binders).collect())
    }

    fn under_binder(&self) -> Self {
        Assumptions(self.0.iter().map(|&(depth, direction)| (depth + 1, direction)).collect())
    }

    fn flipped(&self) -> Self {
        let flip = |direction| {
            if direction == Direction::Forward { Direction::Backward } else { Direction::Forward }
        };
        Assumptions(self.0.iter().map(|&(depth, direction)| (depth, flip(direction))).collect())
    }
}

pub(super) type Verdict = Result<(), Blame>;

/// The binders whose order may have caused a failure, a bit for each. The sign bit stands for all further ones.
#[derive(Clone, Copy)]
pub(super) struct Blame(i64);

impl Blame {
    const NONE: Self = Blame(0);

    fn on(depth: u32) -> Self {
        Blame(1 << depth.min(63))
    }

    fn is_on_innermost(self) -> bool {
        self.0 & 1 == 1
    }

    fn outside(self) -> Self {
        Blame(self.0 >> 1)
    }
}

fn or_else(first: Verdict, second: impl FnOnce() -> Verdict) -> Verdict {
    first.or_else(|blame| second().map_err(|more| Blame(blame.0 | more.0)))
}

fn any<T>(items: impl IntoIterator<Item = T>, test: impl Fn(T) -> Verdict) -> Verdict {
    let mut verdict = Err(Blame::NONE);
    for item in items {
        verdict = or_else(verdict, || test(item));
    }
    verdict
}
