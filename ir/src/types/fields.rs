//! The types of projections and of other forms that go to several components.

use rustc_hash::FxHashSet;

use super::{Type, TypeKind};
use crate::{Context, Name};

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
            let unfoldings = self.holders(record, label).into_iter().map(|(_, unfolding)| unfolding);
            self.field_type(self.intersection(unfoldings), label)
        })
    }

    /// The `fix` components that a projection unfolds, each with its unfolding. There are none when a plain
    /// component has the label.
    pub fn holders(&'a self, record: Type<'a>, label: Name<'a>) -> Vec<(Type<'a>, Type<'a>)> {
        let has_label = |ty| !self.components_labelled(ty, label).is_empty();
        if has_label(record) {
            return Vec::new();
        }
        let mut holders = self.recursive_components(record);
        holders.retain(|part| part.kind.payload().is_some_and(has_label));
        holders.into_iter().filter_map(|part| Some((part, self.unfold(part)?))).collect()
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
