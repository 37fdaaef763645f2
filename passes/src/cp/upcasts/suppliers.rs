//! Which source components a component of the target draws on: S-Split, S-AndL and S-AndR, as a choice.

use fiplus_ir::Cx;
use fiplus_ir::types::{Type, TypeKind};

use super::by_label::ByLabel;

/// Up to this many candidates are simply tried in turn.
const FEW: usize = 8;

/// The most parts that one component may be split into.
const MAX_SPLITS: usize = 25_000;

#[derive(Clone, Copy)]
pub(crate) struct Supplier<'a> {
    /// Of the source that the component is in.
    pub position: usize,
    pub component: Type<'a>,
    /// The target, cut down to what this component supplies.
    pub portion: Type<'a>,
}

/// Each ordinary part of `target` comes from the leftmost component that is a subtype of it. A part may need
/// none, as `{l: Top | Int}` does. `None` if there are too many parts.
pub(crate) fn suppliers<'a>(
    cx: Cx<'a>,
    sources: impl Iterator<Item = Type<'a>>,
    target: Type<'a>,
) -> Option<Vec<Supplier<'a>>> {
    let candidates: Vec<(usize, Type<'a>)> = (sources.enumerate())
        .flat_map(|(position, ty)| cx.components_like(ty, target).into_iter().map(move |ty| (position, ty)))
        .filter(|&(_, component)| is_candidate(cx, component, target))
        .collect();

    let by_label = (candidates.len() > FEW).then(|| ByLabel::new(candidates.iter().map(|&(_, ty)| ty)));
    let mut parts = vec![Vec::new(); candidates.len()];
    let (mut pending, mut splits) = (vec![target], 0);
    while let Some(part) = pending.pop() {
        if part.is_top_like {
            continue;
        }
        let fits = |&(_, component): &(usize, Type<'a>)| cx.is_subtype(component, part);
        // What the first candidate supplies whole need not be split.
        match if candidates.first().is_some_and(fits) { None } else { cx.split(part) } {
            Some(_) if splits == MAX_SPLITS => return None,
            Some((left, right)) => {
                splits += 1;
                pending.extend([right, left]);
            }
            None => {
                let first = match by_label.as_ref().and_then(|table| table.worth_asking(part)) {
                    Some(positions) => positions.into_iter().find(|&position| fits(&candidates[position])),
                    None => candidates.iter().position(fits),
                };
                first.into_iter().for_each(|first| parts[first].push(part));
            }
        }
    }

    let drawn_on = candidates.into_iter().zip(parts).filter(|(_, parts)| !parts.is_empty());
    let mut suppliers: Vec<_> = drawn_on
        .map(|((position, component), parts)| {
            let payload = cx.intersection(parts.iter().filter_map(|part| part.kind.payload()));
            Supplier { position, component, portion: cx.with_payload(target, payload) }
        })
        .collect();
    if let [only] = &mut suppliers[..] {
        only.portion = target;
    }
    Some(suppliers)
}

/// Whether a component of the target's own form, or of no one form, takes what the target takes.
fn is_candidate<'a>(cx: Cx<'a>, component: Type<'a>, target: Type<'a>) -> bool {
    use TypeKind::*;
    match (component.kind, target.kind) {
        (Bot | Or(..), _) | (Fix { .. }, Fix { .. }) => true,
        _ if component.is_top_like => false,
        (Arrow { param: accepted, .. }, Arrow { param: given, .. })
        | (Forall { constraint: accepted, .. }, Forall { constraint: given, .. }) => {
            cx.is_subtype(given, accepted)
        }
        (a, b) => std::mem::discriminant(&a) == std::mem::discriminant(&b),
    }
}
