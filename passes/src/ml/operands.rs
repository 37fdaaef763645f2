//! The types that an overloaded operator takes.

use fiplus_ir::literal::Operator;
use fiplus_ir::types::Base;

/// In the order in which they are tried as a default.
const BASES: [Base; 4] = [Base::Int, Base::Double, Base::String, Base::Bool];

/// A set of types, which holds a base type.
#[derive(Clone, Copy)]
pub(super) struct Operands {
    bases: [bool; BASES.len()],
    pub arrays: bool,
}

impl Operands {
    pub fn of(operator: Operator) -> Self {
        let bases = BASES.map(|base| operator.result(base).is_some());
        Operands { bases, arrays: operator == Operator::Concat }
    }

    pub fn bases(self) -> impl Iterator<Item = Base> {
        BASES.into_iter().zip(self.bases).filter_map(|(base, is_in)| is_in.then_some(base))
    }

    /// What an operand is when nothing else decides.
    pub fn default_base(self) -> Base {
        self.bases().next().unwrap_or(Base::Int)
    }

    pub fn intersect(self, other: Self) -> Option<Self> {
        let bases = std::array::from_fn(|index| self.bases[index] && other.bases[index]);
        bases.contains(&true).then_some(Operands { bases, arrays: self.arrays && other.arrays })
    }

    /// The type of the operator's result, or `None` if it is always that of the operands.
    pub fn fixed_result(operator: Operator) -> Option<Base> {
        BASES.into_iter().find_map(|base| operator.result(base).filter(|&result| result != base))
    }
}
