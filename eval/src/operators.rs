//! The operators on base types, which both languages have.

use std::cmp::Ordering;

use fiplus_ir::Span;
use fiplus_ir::literal::{Double, Literal, Operator, quote};

use crate::{Error, Failure, Result};

/// A value of a base type. An operand lends its text, and a result owns it.
#[derive(Clone, Copy)]
pub(crate) enum Scalar<Text> {
    Int(i32),
    Double(f64),
    String(Text),
    Bool(bool),
    Unit,
}

impl From<Literal<'_>> for Scalar<String> {
    fn from(literal: Literal<'_>) -> Self {
        match literal {
            Literal::Int(n) => Scalar::Int(n),
            Literal::Double(x) => Scalar::Double(x.value()),
            Literal::String(text) => Scalar::String(text.as_str().to_owned()),
            Literal::Bool(b) => Scalar::Bool(b),
            Literal::Unit => Scalar::Unit,
        }
    }
}

impl Scalar<&str> {
    /// As it is in a printed result.
    pub fn printed(self) -> String {
        if let Scalar::String(text) = self { quote(text) } else { self.spelt() }
    }

    fn spelt(self) -> String {
        match self {
            Scalar::Int(n) => n.to_string(),
            Scalar::Double(x) => Double::new(x).to_string(),
            Scalar::String(text) => text.to_owned(),
            Scalar::Bool(b) => b.to_string(),
            Scalar::Unit => "()".to_owned(),
        }
    }

    /// The memory that it needs beyond its node.
    pub fn bytes(self) -> usize {
        if let Scalar::String(text) = self { text.len() } else { 0 }
    }
}

pub(crate) fn unary(operator: Operator, operand: Scalar<&str>) -> Result<Scalar<String>> {
    Ok(match (operator, operand) {
        (Operator::Negate, Scalar::Int(n)) => Scalar::Int(n.wrapping_neg()),
        (Operator::Negate, Scalar::Double(x)) => Scalar::Double(-x),
        (Operator::SquareRoot, Scalar::Double(x)) => Scalar::Double(x.sqrt()),
        (Operator::ToString, _) => Scalar::String(operand.spelt()),
        _ => return Err(Failure::Stuck),
    })
}

pub(crate) fn binary(
    operator: Operator,
    left: Scalar<&str>,
    right: Scalar<&str>,
    span: Span,
) -> Result<Scalar<String>> {
    use Operator::*;
    use Scalar::{Bool, Double, Int, String};
    let order = || match (left, right) {
        (Int(a), Int(b)) => a.partial_cmp(&b),
        (Double(a), Double(b)) => a.partial_cmp(&b),
        (Bool(a), Bool(b)) => a.partial_cmp(&b),
        (String(a), String(b)) => a.encode_utf16().partial_cmp(b.encode_utf16()),
        _ => None,
    };
    Ok(match (operator, left, right) {
        (Divide | Remainder, _, Int(0)) => return Err(Failure::Error(Error::DivisionByZero, span)),
        (Add, Int(a), Int(b)) => Int(a.wrapping_add(b)),
        (Subtract, Int(a), Int(b)) => Int(a.wrapping_sub(b)),
        (Multiply, Int(a), Int(b)) => Int(a.wrapping_mul(b)),
        (Divide, Int(a), Int(b)) => Int(a.wrapping_div_euclid(b)),
        (Remainder, Int(a), Int(b)) => Int(a.wrapping_rem_euclid(b)),
        (Add, Double(a), Double(b)) => Double(a + b),
        (Subtract, Double(a), Double(b)) => Double(a - b),
        (Multiply, Double(a), Double(b)) => Double(a * b),
        (Divide, Double(a), Double(b)) => Double(a / b),
        (Remainder, Double(a), Double(b)) => Double(a % b),
        (Concat, String(a), String(b)) => String([a, b].concat()),
        (Equal, ..) => Bool(order().is_some_and(Ordering::is_eq)),
        (NotEqual, ..) => Bool(!order().is_some_and(Ordering::is_eq)),
        (Less, ..) => Bool(order().is_some_and(Ordering::is_lt)),
        (LessOrEqual, ..) => Bool(order().is_some_and(Ordering::is_le)),
        (Greater, ..) => Bool(order().is_some_and(Ordering::is_gt)),
        (GreaterOrEqual, ..) => Bool(order().is_some_and(Ordering::is_ge)),
        _ => return Err(Failure::Stuck),
    })
}

/// `elements !! index`.
pub(crate) fn element<T>(elements: &[T], index: i32, span: Span) -> Result<&T> {
    let found = usize::try_from(index).ok().and_then(|index| elements.get(index));
    found.ok_or(Failure::Error(Error::OutOfRange { index, length: elements.len() }, span))
}

/// `#elements`.
pub(crate) fn length<T>(elements: &[T]) -> Result<i32> {
    i32::try_from(elements.len()).map_err(|_| Failure::OutOfMemory)
}
