//! How operators are spelt and how tightly they bind, for CP and for the languages that borrow its operators.

use super::{Binary, Unary};
use crate::literal::Operator::*;
use crate::syntax::Parsed;
use crate::{Diagnostic, Span};

/// Which operand may hold an operator of the same level without parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grouping {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Copy)]
pub(crate) struct Infix {
    pub symbol: &'static str,
    /// `None` for the merge, which has a node of its own.
    pub operator: Option<Binary>,
    /// Higher binds tighter.
    pub level: u8,
    pub grouping: Grouping,
}

pub(crate) const LOOSEST: u8 = 1;
pub(crate) const MERGE: u8 = 3;
pub(super) const TIGHTEST: u8 = 11;

const fn infix(symbol: &'static str, operator: Binary, level: u8, grouping: Grouping) -> Infix {
    Infix { symbol, operator: Some(operator), level, grouping }
}

pub(crate) const INFIX: &[Infix] = &[
    infix(">>", Binary::Sequence, LOOSEST, Grouping::Left),
    infix(":=", Binary::Assign, 2, Grouping::Neither),
    Infix { symbol: ",", operator: None, level: MERGE, grouping: Grouping::Left },
    Infix { symbol: ",,", operator: None, level: MERGE, grouping: Grouping::Left },
    infix("+,", Binary::MergeLeft, MERGE, Grouping::Left),
    infix(",+", Binary::MergeRight, MERGE, Grouping::Left),
    infix("\\-", Binary::Difference, MERGE, Grouping::Left),
    infix("^", Binary::Forward, 4, Grouping::Left),
    infix("||", Binary::Or, 5, Grouping::Right),
    infix("&&", Binary::And, 6, Grouping::Right),
    infix("==", Binary::Base(Equal), 7, Grouping::Neither),
    infix("!=", Binary::Base(NotEqual), 7, Grouping::Neither),
    infix("<", Binary::Base(Less), 7, Grouping::Neither),
    infix("<=", Binary::Base(LessOrEqual), 7, Grouping::Neither),
    infix(">", Binary::Base(Greater), 7, Grouping::Neither),
    infix(">=", Binary::Base(GreaterOrEqual), 7, Grouping::Neither),
    infix("++", Binary::Base(Concat), 8, Grouping::Left),
    infix("+", Binary::Base(Add), 9, Grouping::Left),
    infix("-", Binary::Base(Subtract), 9, Grouping::Left),
    infix("*", Binary::Base(Multiply), 10, Grouping::Left),
    infix("/", Binary::Base(Divide), 10, Grouping::Left),
    infix("%", Binary::Base(Remainder), 10, Grouping::Left),
    infix("!!", Binary::Index, TIGHTEST, Grouping::Left),
];

/// The operators that take a whole application.
pub(crate) const PREFIX: &[(&str, Unary)] =
    &[("-", Unary::Base(Negate)), ("√", Unary::Base(SquareRoot)), ("#", Unary::Length)];

impl Infix {
    pub fn spelt(symbol: &str) -> Option<&'static Infix> {
        INFIX.iter().find(|infix| infix.symbol == symbol)
    }

    /// The loosest level that the right operand may have without parentheses.
    pub fn right_level(&self) -> u8 {
        self.level + u8::from(self.grouping != Grouping::Right)
    }

    /// Fails if the operator at `span`, after this one's right operand, would make a chain that does not group.
    pub fn may_precede(&self, next: Option<&Infix>, span: Span) -> Parsed<()> {
        match next {
            Some(next) if self.grouping == Grouping::Neither && next.level == self.level => {
                let message = format!("`{}` cannot be chained with `{}`", next.symbol, self.symbol);
                Err(Box::new(
                    Diagnostic::error(span, message).help("add parentheses, or write two operations"),
                ))
            }
            _ => Ok(()),
        }
    }
}

impl Binary {
    pub(super) fn infix(self) -> Infix {
        *INFIX.iter().find(|infix| infix.operator == Some(self)).expect("a binary operator has a symbol")
    }
}
