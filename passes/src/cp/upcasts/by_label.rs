//! Narrows the search for a supplier, when thousands of functions or fields each give a few labels.

use fiplus_ir::Name;
use fiplus_ir::types::{Type, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

/// The positions of the candidates that have each label in their results, bodies or fields. Under `None` are those
/// with a `Bot` or a union there, which may stand for any label.
pub(super) struct ByLabel<'a>(FxHashMap<Option<Name<'a>>, Vec<usize>>);

impl<'a> ByLabel<'a> {
    pub fn new(candidates: impl Iterator<Item = Type<'a>>) -> Self {
        let mut table = FxHashMap::<_, Vec<usize>>::default();
        for (position, candidate) in candidates.enumerate() {
            let (mut pending, mut seen) = (vec![candidate], FxHashSet::default());
            while let Some(ty) = pending.pop() {
                match ty.kind {
                    _ if !seen.insert(ty) => continue,
                    TypeKind::And(left, right) => pending.extend([left, right]),
                    TypeKind::Bot | TypeKind::Or(..) => table.entry(None).or_default().push(position),
                    TypeKind::Record { label, .. } => table.entry(Some(label)).or_default().push(position),
                    _ => {}
                }
                pending.extend(ty.kind.payload());
            }
        }
        ByLabel(table)
    }

    /// In order, those that have the rarest label of an ordinary type. `None` if it has no label.
    pub fn worth_asking(&self, part: Type<'a>) -> Option<Vec<usize>> {
        let having = |label| self.0.get(&label).map_or(&[][..], Vec::as_slice);
        let spine = std::iter::successors(Some(part), |ty| ty.kind.payload());
        let lists = spine.filter_map(|ty| match ty.kind {
            TypeKind::Record { label, .. } => Some(having(Some(label))),
            _ => None,
        });
        let mut positions = [lists.min_by_key(|list| list.len())?, having(None)].concat();
        positions.sort_unstable();
        Some(positions)
    }
}
