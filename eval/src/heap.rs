//! Counts the memory in use, and frees long chains of values without recursion.

use std::cell::{Cell, RefCell};

/// `T` is what a node holds.
pub(crate) struct Heap<T> {
    bytes: Cell<usize>,
    is_freeing: Cell<bool>,
    garbage: RefCell<Vec<T>>,
}

impl<T> Default for Heap<T> {
    fn default() -> Self {
        Heap { bytes: Cell::new(0), is_freeing: Cell::new(false), garbage: RefCell::default() }
    }
}

impl<T> Heap<T> {
    pub fn bytes(&self) -> usize {
        self.bytes.get()
    }

    pub fn charge(&self, bytes: usize) {
        self.bytes.set(self.bytes.get() + bytes);
    }

    pub fn refund(&self, bytes: usize) {
        self.bytes.set(self.bytes.get() - bytes);
    }

    /// For a node's `drop`.
    pub fn free(&self, contents: T, bytes: usize) {
        self.refund(bytes);
        self.garbage.borrow_mut().push(contents);
        if !self.is_freeing.replace(true) {
            std::iter::from_fn(|| self.garbage.borrow_mut().pop()).for_each(drop);
            self.is_freeing.set(false);
        }
    }
}
