//! The types of projections and of other forms that go to several components.

use rustc_hash::FxHashSet;

use super::{Type, TypeKind};
use crate::{Context, Name};

/// A way to a label: `fix` types with their unfoldings, each a component of the unfolding before it.
pub type Holder<'a> = Vec<(Type<'a>, Type<'a>)>;

#[doc(hidden)]
impl<'a> Context<'a> {
    /// The type of a call or projection from those of its components' results: their intersection, without
    /// any that is equivalent to an earlier one.
    pub fn merged_results(&'a self, mut results: Vec<Type<'a>>) -> Type<'a> {
        if results.len() > 1 {
            let mut seen = FxHashSet::default();
            results.retain(|&result| seen.insert(self.index(result)));
        }
        self.intersection(results)
    }

    /// The type of `e.label` where `e: record`, without unfolding.
    pub fn field_type(&'a self, record: Type<'a>, label: Name<'a>) -> Option<Type<'a>> {
        let fields: Vec<_> =
            self.components_labelled(record, label).iter().filter_map(|part| part.kind.payload()).collect();
        (!fields.is_empty()).then(|| self.merged_results(fields))
    }

    /// The type of `e.label` in the source, where `fix` components are unfolded if need be.
    pub fn selected_type(&'a self, record: Type<'a>, label: Name<'a>) -> Option<Type<'a>> {
        self.field_type(record, label).or_else(|| {
            let unfoldings = self.holders(record, label).into_iter().filter_map(|path| Some(path.last()?.1));
            self.field_type(self.intersection(unfoldings), label)
        })
    }

    /// The shortest ways to a label through `fix` components. There are none when a plain component has it.
    pub fn holders(&'a self, record: Type<'a>, label: Name<'a>) -> Vec<Holder<'a>> {
        let end = |path: &Holder<'a>| path.last().map_or(record, |&(_, unfolding)| unfolding);
        let has_label = |path: &Holder<'a>| !self.components_labelled(end(path), label).is_empty();
        let (mut paths, mut seen) = (vec![Holder::new()], FxHashSet::default());
        while !paths.is_empty() && !paths.iter().any(has_label) {
            for path in std::mem::take(&mut paths) {
                let parts =
                    self.recursive_components(end(&path)).into_iter().filter(|&part| seen.insert(part));
                let steps = parts.filter_map(|part| Some((part, self.unfold(part)?)));
                paths.extend(steps.map(|step| [&path[..], &[step]].concat()));
            }
        }
        paths.retain(|path| !path.is_empty() && has_label(path));
        paths
    }

    /// The type without its record components that `is_dropped` names, grouped as it was.
    pub fn without_labels(&'a self, ty: Type<'a>, is_dropped: &dyn Fn(Name<'a>) -> bool) -> Type<'a> {
        match ty.kind {
            TypeKind::And(left, right) => {
                self.intersection([left, right].map(|side| self.without_labels(side, is_dropped)))
            }
            TypeKind::Record { label, .. } if is_dropped(label) => self.top(),
            _ => ty,
        }
    }
}
