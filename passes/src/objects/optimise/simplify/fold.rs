//! Operators on constants.

use fiplus_ir::literal::{Literal, Operator, Primitive};
use fiplus_ir::object::{Builder, Expr, ExprKind};

use super::Simplifier;
use super::scope::Fact;
use crate::constants::{binary, unary};

impl<'a> Simplifier<'a> {
    pub(super) fn fold(&self, expr: Expr<'a>, primitive: Primitive, operands: &'a [Expr<'a>]) -> Expr<'a> {
        self.folded(Builder::new(self.cx, expr.span), primitive, operands)
            .or_else(|| self.scope.recall(Fact::computed(primitive, operands)?))
            .unwrap_or_else(|| expr.with_kind(self.cx, ExprKind::Primitive(primitive, operands)))
    }

    fn folded(&self, build: Builder<'a>, primitive: Primitive, operands: &[Expr<'a>]) -> Option<Expr<'a>> {
        let is_empty = |array| self.elements(array).is_some_and(<[_]>::is_empty);
        match (primitive, operands) {
            (Primitive::Base(Operator::ToString, fiplus_ir::types::Base::String), &[text]) => Some(text),
            (Primitive::Base(operator, _), &[a]) => {
                Some(build.literal(unary(self.cx, operator, self.constant(a)?)?))
            }
            (Primitive::Base(operator, _), &[a, b]) => match (self.constant(a), self.constant(b)) {
                (Some(a), Some(b)) => Some(build.literal(binary(self.cx, operator, a, b)?)),
                (Some(unit), _) if is_unit(operator, unit) => Some(b),
                (_, Some(unit)) if is_unit(operator, unit) => Some(a),
                _ => None,
            },
            (Primitive::Length, &[array]) => {
                Some(build.literal(Literal::Int(self.elements(array)?.len().try_into().ok()?)))
            }
            (Primitive::Element, &[array, index]) => {
                let Literal::Int(index) = self.constant(index)? else { return None };
                self.elements(array)?.get(usize::try_from(index).ok()?).copied()
            }
            (Primitive::Append, &[a, b] | &[b, a]) if is_empty(a) => Some(b),
            _ => None,
        }
    }

    fn constant(&self, atom: Expr<'a>) -> Option<Literal<'a>> {
        if let ExprKind::Literal(literal) = self.value_of(atom)?.kind { Some(literal) } else { None }
    }

    pub(super) fn elements(&self, array: Expr<'a>) -> Option<&'a [Expr<'a>]> {
        if let ExprKind::Primitive(Primitive::Array, elements) = self.value_of(array)?.kind {
            Some(elements)
        } else {
            None
        }
    }
}

fn is_unit(operator: Operator, literal: Literal<'_>) -> bool {
    match (operator, literal) {
        (Operator::Add, Literal::Int(0)) | (Operator::Multiply, Literal::Int(1)) => true,
        (Operator::Concat, Literal::String(text)) => text.as_str().is_empty(),
        _ => false,
    }
}
