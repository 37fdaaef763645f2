//! The memo tables of subtyping, disjointness and difference.

use std::cell::{Cell, RefCell};
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{NoDifference, Overlap, Type, components, subtype};

#[derive(Default)]
pub(super) struct Memo<'a> {
    pub components: Table<Type<'a>, components::Components<'a>>,
    pub halves: Table<Type<'a>, Option<(Type<'a>, Type<'a>)>>,
    pub unfoldings: Table<Type<'a>, Type<'a>>,
    pub subtypes: Table<subtype::Question<'a>, subtype::Verdict>,
    /// How often subtyping has had to split a target for a union.
    pub splits: Cell<u32>,
    pub overlaps: Table<(Type<'a>, Type<'a>), Option<Overlap<'a>>>,
    pub differences: Table<(Type<'a>, Type<'a>), Result<Type<'a>, NoDifference<'a>>>,
}

pub(super) struct Table<K, V>(RefCell<FxHashMap<K, V>>);

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Table(RefCell::default())
    }
}

impl<K: Eq + Hash, V: Clone> Table<K, V> {
    pub fn get(&self, key: &K) -> Option<V> {
        self.0.borrow().get(key).cloned()
    }

    pub fn clear(&self) {
        self.0.borrow_mut().clear();
    }

    /// The known answer, or else that of `compute`, which may itself use the table.
    pub fn remember(&self, key: K, compute: impl FnOnce() -> V) -> V {
        self.get(&key).unwrap_or_else(|| {
            let answer = compute();
            self.0.borrow_mut().insert(key, answer.clone());
            answer
        })
    }
}
