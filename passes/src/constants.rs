//! Operators on constants, for every optimiser. Each gives `None` for what must wait until the program runs.

use std::cmp::Ordering;

use fiplus_ir::Cx;
use fiplus_ir::literal::{Double, Literal, Operator};

/// Joining constants again and again must not take the compiler's memory.
const LONGEST_STRING: usize = 200;

/// Whether it is free to repeat.
pub(crate) fn is_short(literal: Literal<'_>) -> bool {
    const LONGEST_REPEATED_STRING: usize = 40;
    !matches!(literal, Literal::String(text) if text.as_str().len() > LONGEST_REPEATED_STRING)
}

pub(crate) fn unary<'a>(cx: Cx<'a>, operator: Operator, a: Literal<'a>) -> Option<Literal<'a>> {
    Some(match (operator, a) {
        (Operator::Negate, Literal::Int(n)) => Literal::Int(n.wrapping_neg()),
        (Operator::Negate, Literal::Double(x)) => double(-x.value())?,
        (Operator::SquareRoot, Literal::Double(x)) => double(x.value().sqrt())?,
        (Operator::ToString, Literal::String(_)) => a,
        (Operator::ToString, _) => Literal::String(cx.name(&a.to_string())),
        _ => return None,
    })
}

pub(crate) fn binary<'a>(
    cx: Cx<'a>,
    operator: Operator,
    a: Literal<'a>,
    b: Literal<'a>,
) -> Option<Literal<'a>> {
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
