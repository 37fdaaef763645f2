//! How often each variable is used.

use fiplus_ir::object::{Expr, Var};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Occurrences<'a>(FxHashMap<Var<'a>, usize>);

impl<'a> Occurrences<'a> {
    pub fn in_code(code: Expr<'a>) -> Self {
        let mut found = Occurrences::default();
        found.add(code);
        found
    }

    pub fn add(&mut self, code: Expr<'a>) {
        code.walk(&mut |expr| expr.as_var().into_iter().for_each(|var| *self.0.entry(var).or_default() += 1));
    }

    pub fn of(&self, var: Var<'a>) -> usize {
        self.0.get(&var).copied().unwrap_or(0)
    }
}
