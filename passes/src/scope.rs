//! Names in scope, for the front ends and the passes on `js`.

use fiplus_ir::Name;
use rustc_hash::FxHashMap;

/// A stack of bindings with constant-time lookup.
pub(crate) struct Scope<'a, T> {
    stack: Vec<(Name<'a>, T)>,
    positions: FxHashMap<Name<'a>, Vec<usize>>,
}

impl<T> Default for Scope<'_, T> {
    fn default() -> Self {
        Scope { stack: Vec::new(), positions: FxHashMap::default() }
    }
}

impl<'a, T: Copy> Scope<'a, T> {
    pub fn bind(&mut self, name: Name<'a>, value: T) {
        self.positions.entry(name).or_default().push(self.stack.len());
        self.stack.push((name, value));
    }

    pub fn get(&self, name: Name<'a>) -> Option<T> {
        self.position(name).map(|position| self.stack[position].1)
    }

    /// Changes the innermost binding, if there is one.
    pub fn set(&mut self, name: Name<'a>, value: T) {
        if let Some(position) = self.position(name) {
            self.stack[position].1 = value;
        }
    }

    pub fn names(&self) -> impl Iterator<Item = Name<'a>> {
        self.stack.iter().map(|&(name, _)| name)
    }

    pub fn len(&self) -> usize {
        self.stack.len()
    }

    pub fn position(&self, name: Name<'a>) -> Option<usize> {
        self.positions.get(&name)?.last().copied()
    }

    pub fn truncate(&mut self, len: usize) {
        for (name, _) in self.stack.drain(len..) {
            self.positions.get_mut(&name).and_then(Vec::pop);
        }
    }
}
