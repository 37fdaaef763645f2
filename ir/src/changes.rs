//! What a traversal has made of a node's children, kept so that a node whose children stay is not built again.

pub(crate) struct Changes<'a, T> {
    /// How many children came back as they were, before any did not.
    kept: usize,
    rest: Vec<&'a T>,
}

impl<'a, T> Changes<'a, T> {
    pub fn new() -> Self {
        Changes { kept: 0, rest: Vec::new() }
    }

    pub fn record(&mut self, old: &'a T, new: &'a T) {
        if self.rest.is_empty() && std::ptr::eq(old, new) {
            self.kept += 1;
        } else {
            self.rest.push(new);
        }
    }

    /// If any child changed, a function that is given the old children in order and returns the new.
    pub fn replay(self) -> Option<impl FnMut(&'a T) -> &'a T> {
        let changed = !self.rest.is_empty();
        let mut children = std::iter::repeat_n(None, self.kept).chain(self.rest.into_iter().map(Some));
        changed.then_some(move |old| children.next().flatten().unwrap_or(old))
    }
}
