//! The forms that only typed programs have.

use super::Printer;
use crate::object::infer::implied_size;
use crate::object::{Expr, ExprKind, Shape};

impl<'a> Printer<'a> {
    /// Prints the node if it is one of them.
    pub(super) fn typed_form(&mut self, expr: Expr<'a>) -> bool {
        match (expr.kind, expr.shape) {
            (ExprKind::Literal(literal), Shape::Attribute(_)) => {
                self.text(&format!("{literal} : {}", self.shape(expr.shape)));
            }
            (ExprKind::Lambda(params, body), Shape::Generic(generic)) => {
                let names = self.state.kinded.get_mut();
                let binders: Vec<_> = generic.variables.iter().map(|&var| names.binder(var)).collect();
                self.text(&format!("fun [{}] ", binders.join(" ")));
                self.lambda(params, body);
            }
            _ => return false,
        }
        true
    }

    /// The size that starts a `load`, `store` or `closure` is a plain number or variable, on the first line.
    pub(super) fn sized_operands(&mut self, expr: Expr<'a>) -> bool {
        let ExprKind::Primitive(primitive, operands @ &[size, value]) = expr.kind else { return false };
        let Some(implied) = implied_size(primitive, operands) else { return false };
        self.text("(");
        match size.as_offset() {
            Some(words) if size.shape.singleton() == Some(implied) => _ = self.text(&words.to_string()),
            _ => self.expr(size),
        }
        self.text(", ");
        self.expr(value);
        self.text(")");
        true
    }
}
