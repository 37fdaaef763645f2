//! From a tree of `object` to a term of the e-graph, and back.

mod read;
mod write;

use fiplus_ir::Span;
use fiplus_ir::object::{Builder, Expr};
use rustc_hash::FxHashMap;

/// What a term leaves out of its tree.
pub(super) struct Term<'a> {
    build: Builder<'a>,
    leaves: Vec<Expr<'a>>,
    /// Of the copies, by their positions in the term.
    spans: FxHashMap<usize, Span>,
}

impl<'a> Term<'a> {
    pub fn span_of(&self, position: usize) -> Span {
        self.spans.get(&position).copied().unwrap_or(self.build.span)
    }
}
