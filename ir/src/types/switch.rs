//! Which case of a `switch` each alternative of a type goes to.

use super::components::Head;
use super::{Type, TypeKind};
use crate::Context;

/// What a `switch` does with a value of some type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SwitchPlan<'a> {
    /// Upcasts the value, whose type is `from`, to the type of the case at this position.
    Take { case: usize, from: Type<'a> },
    /// Looks at `union`, a component of the value's type, and goes on with the alternative that it holds.
    Split { union: Type<'a>, left: Box<SwitchPlan<'a>>, right: Box<SwitchPlan<'a>> },
}

impl SwitchPlan<'_> {
    /// The position of the case at each leaf, from left to right.
    pub fn cases(&self) -> Vec<usize> {
        let (mut cases, mut pending) = (Vec::new(), vec![self]);
        while let Some(plan) = pending.pop() {
            match plan {
                SwitchPlan::Take { case, .. } => cases.push(*case),
                SwitchPlan::Split { left, right, .. } => pending.extend([&**right, &**left]),
            }
        }
        cases
    }
}

#[doc(hidden)]
impl<'a> Context<'a> {
    /// Sends each alternative to the first case that it fits; `None` if one fits no case. An intersection that
    /// fits none as a whole goes by its leftmost union that the cases cover.
    pub fn switch_plan(&'a self, scrutinee: Type<'a>, cases: &[Type<'a>]) -> Option<SwitchPlan<'a>> {
        if !matches!(scrutinee.kind, TypeKind::Or(..))
            && let Some(case) = cases.iter().position(|&case| self.is_subtype(scrutinee, case))
        {
            return Some(SwitchPlan::Take { case, from: scrutinee });
        }
        self.components_headed(scrutinee, &[Head::Any]).into_iter().find_map(|union| {
            let TypeKind::Or(left, right) = union.kind else { return None };
            let plan = |side| self.switch_plan(side, cases).map(Box::new);
            Some(SwitchPlan::Split { union, left: plan(left)?, right: plan(right)? })
        })
    }
}
