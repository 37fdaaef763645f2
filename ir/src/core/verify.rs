//! The verifier of `core`.

use super::{ExprKind, Program};
use crate::{Cx, Diagnostic};

impl<'a> Program<'a> {
    pub fn verify(&self, _cx: Cx<'a>) -> Result<(), Diagnostic> {
        let mut pending: Vec<_> = self.definitions.iter().map(|definition| definition.value).collect();
        pending.push(self.result);
        while let Some(expr) = pending.pop() {
            if let ExprKind::Sugar(sugar) = expr.kind
                && !self.sugar.contains(sugar.form())
            {
                return Err(Diagnostic::error(expr.span, format!("{:?} should be gone", sugar.form())));
            }
            expr.for_each_child(&mut |child| pending.push(child));
        }
        Ok(())
    }
}
