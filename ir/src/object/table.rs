//! Side tables that give a value to each variable or node of a large program.

use std::marker::PhantomData;
use std::ops::Index;

use rustc_hash::FxHashMap;

use super::{Expr, ExprNode, Var};

const PAGE: usize = 32;

/// Something that is numbered in the order in which it was made.
pub trait Numbered: Copy {
    #[doc(hidden)]
    fn number(self) -> usize;
}

impl Numbered for Var<'_> {
    #[inline]
    fn number(self) -> usize {
        self.id as usize
    }
}

impl Numbered for Expr<'_> {
    #[inline]
    fn number(self) -> usize {
        std::ptr::from_ref(self).addr() / size_of::<ExprNode<'_>>()
    }
}

/// A map from variables, or from nodes by identity. Keys that were made together are stored together, so a walk
/// over a program stays in the cache where a hash map would miss at every node. It cannot be iterated, since
/// the order would depend on addresses.
pub struct Table<K, V> {
    /// Where in `values` each page of numbers starts.
    pages: FxHashMap<usize, usize>,
    values: Vec<Option<V>>,
    key: PhantomData<K>,
}

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Table { pages: FxHashMap::default(), values: Vec::new(), key: PhantomData }
    }
}

impl<K: Numbered, V> Table<K, V> {
    pub fn get(&self, key: &K) -> Option<&V> {
        let number = key.number();
        self.values[self.pages.get(&(number / PAGE))? + number % PAGE].as_ref()
    }

    /// Gives the value that the key had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.slot(key).replace(value)
    }

    /// The key's value, to read, set or take.
    pub fn slot(&mut self, key: K) -> &mut Option<V> {
        let number = key.number();
        let start = *self.pages.entry(number / PAGE).or_insert_with(|| {
            let start = self.values.len();
            self.values.resize_with(start + PAGE, || None);
            start
        });
        &mut self.values[start + number % PAGE]
    }
}

/// Panics if the key has no value.
impl<K: Numbered, V> Index<&K> for Table<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the table has a value for every key that it is indexed by")
    }
}
