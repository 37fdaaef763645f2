//! The printed form of `core`.

use super::{Expr, Program};
use crate::Cx;

impl<'a> Program<'a> {
    pub fn print(&self, _cx: Cx<'a>) -> String {
        format!("{self:#?}\n")
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.definitions.iter().map(|definition| size(definition.value)).sum::<usize>() + size(self.result)
    }
}

fn size(expr: Expr<'_>) -> usize {
    let mut total = 1;
    expr.for_each_child(&mut |child| total += size(child));
    total
}
