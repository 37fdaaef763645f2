//! Operators on constants.

use std::cmp::Ordering;

use fiplus_ir::Cx;
use fiplus_ir::literal::{Double, Literal, Operator, Primitive};
use fiplus_ir::object::{Builder, Expr, ExprKind};

use super::Simplifier;
use super::scope::Fact;

/// Joining constants again and again must not take the compiler's memory.
const LONGEST_STRING: usize = 200;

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

fn unary<'a>(cx: Cx<'a>, operator: Operator, a: Literal<'a>) -> Option<Literal<'a>> {
    Some(match (operator, a) {
        (Operator::Negate, Literal::Int(n)) => Literal::Int(n.wrapping_neg()),
        (Operator::Negate, Literal::Double(x)) => double(-x.value())?,
        (Operator::SquareRoot, Literal::Double(x)) => double(x.value().sqrt())?,
        (Operator::ToString, _) => Literal::String(cx.name(&a.to_string())),
        _ => return None,
    })
}

fn binary<'a>(cx: Cx<'a>, operator: Operator, a: Literal<'a>, b: Literal<'a>) -> Option<Literal<'a>> {
    use Operator::{Add, Concat, Divide, Multiply, Remainder, Subtract};
    let order = match (a, b) {
        (Literal::Int(m), Literal::Int(n)) => match operator {
            Add => return Some(Literal::Int(m.wrapping_add(n))),
            Subtract => return Some(Literal::Int(m.wrapping_sub(n))),
            Multiply => return Some(Literal::Int(m.wrapping_mul(n))),
            Divide => return m.checked_div_euclid(n).map(Literal::Int),
            Remainder => return m.checked_rem_euclid(n).map(Literal::Int),
            _ => m.cmp(&n),
        },
        (Literal::Double(x), Literal::Double(y)) => match operator {
            Add => return double(x.value() + y.value()),
            Subtract => return double(x.value() - y.value()),
            Multiply => return double(x.value() * y.value()),
            Divide => return double(x.value() / y.value()),
            _ => x.value().partial_cmp(&y.value())?,
        },
        (Literal::String(s), Literal::String(t)) => match operator {
            Concat if s.as_str().len() + t.as_str().len() <= LONGEST_STRING => {
                return Some(Literal::String(cx.name(&format!("{s}{t}"))));
            }
            _ => s.as_str().encode_utf16().cmp(t.as_str().encode_utf16()),
        },
        (Literal::Bool(p), Literal::Bool(q)) => p.cmp(&q),
        _ => return None,
    };
    compare(operator, order).map(Literal::Bool)
}

fn compare(operator: Operator, order: Ordering) -> Option<bool> {
    Some(match operator {
        Operator::Equal => order.is_eq(),
        Operator::NotEqual => order.is_ne(),
        Operator::Less => order.is_lt(),
        Operator::LessOrEqual => order.is_le(),
        Operator::Greater => order.is_gt(),
        Operator::GreaterOrEqual => order.is_ge(),
        _ => return None,
    })
}

/// `None` for what has no literal.
fn double<'a>(value: f64) -> Option<Literal<'a>> {
    value.is_finite().then(|| Literal::Double(Double::new(value)))
}
