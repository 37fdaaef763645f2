//! Where an expression needs parentheses.

use crate::js::{Binary, Expr, ExprKind, ExprNode};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Lowest,
    Coalesce,
    Or,
    And,
    BitOr,
    BitAnd,
    Equality,
    Relation,
    Shift,
    Sum,
    Product,
    Prefix,
    Postfix,
}

/// An operator's text, its precedence, and the least that its left and right operands may have.
pub(super) fn syntax(operator: Binary) -> (&'static str, [Precedence; 3]) {
    use Precedence::*;
    let (product, sum, relation) =
        ([Product, Product, Prefix], [Sum, Sum, Product], [Relation, Shift, Shift]);
    match operator {
        Binary::Multiply => ("*", product),
        Binary::Divide => ("/", product),
        Binary::Remainder => ("%", product),
        Binary::Add => ("+", sum),
        Binary::Subtract => ("-", sum),
        Binary::Less => ("<", relation),
        Binary::LessOrEqual => ("<=", relation),
        Binary::Greater => (">", relation),
        Binary::GreaterOrEqual => (">=", relation),
        Binary::InstanceOf => ("instanceof", relation),
        Binary::Equal => ("===", [Equality, Shift, Shift]),
        Binary::NotEqual => ("!==", [Equality, Shift, Shift]),
        // Few readers know where the bitwise operators rank, and `??` may not meet `&&` or `||` at all.
        Binary::ShiftRight => (">>", [Shift, Prefix, Prefix]),
        Binary::ShiftRightUnsigned => (">>>", [Shift, Prefix, Prefix]),
        Binary::BitAnd => ("&", [BitAnd, Prefix, Prefix]),
        Binary::BitOr => ("|", [BitOr, Prefix, Prefix]),
        Binary::Coalesce => ("??", [Coalesce, Prefix, Prefix]),
        Binary::And => ("&&", [And, And, And]),
        Binary::Or => ("||", [Or, Or, Or]),
    }
}

pub(super) fn precedence(expr: &ExprNode<'_>) -> Precedence {
    match expr.kind {
        ExprKind::Arrow(_) | ExprKind::Conditional(..) => Precedence::Lowest,
        ExprKind::Binary(operator, ..) => syntax(operator).1[0],
        ExprKind::Unary(..) | ExprKind::Number(_) => Precedence::Prefix,
        _ => Precedence::Postfix,
    }
}

/// Whether its text starts with a `{`, which at the start of a statement would open a block.
pub(super) fn starts_with_brace(expr: Expr<'_>) -> bool {
    use ExprKind::*;
    match expr.kind {
        Object(_) => true,
        Member(first, _) | Call(first, _) | Binary(_, first, _) | Conditional(first, ..) => {
            starts_with_brace(first)
        }
        _ => false,
    }
}
