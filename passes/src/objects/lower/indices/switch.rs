//! `switch` becomes a tree of `Case`s in which each body occurs once, and stays in tail position.

use fiplus_ir::core;
use fiplus_ir::object::{Arm, Binding, Builder, Definition, Expr, ExprKind, Shape, Side};
use fiplus_ir::types::{SwitchPlan, Type, TypeKind};

use super::{Lowering, malformed, upcast};
use crate::objects::lower::build::Typed;

/// What to do with a value that is upcast to the case at some position.
type Leaf<'f, 'a> = &'f mut dyn FnMut(usize, Expr<'a>) -> Expr<'a>;

impl<'a> Lowering<'a> {
    pub(super) fn switch(
        &mut self,
        b: Builder<'a>,
        scrutinee: core::Expr<'a>,
        cases: &[core::Case<'a>],
        ty: Type<'a>,
    ) -> Expr<'a> {
        let types: Vec<_> = cases.iter().map(|case| case.var.ty).collect();
        let Some(plan) = b.cx.switch_plan(scrutinee.ty, &types) else { return malformed(b) };
        let value = self.expr(scrutinee);
        let enter = &mut |position: usize, value| {
            let core::Case { var, body } = cases[position];
            b.block([Binding::Let(Definition { var: self.var(var), value })], self.expr(body))
        };
        let dispatch = Dispatch { b, types: &types };
        let mut reached = plan.cases();
        let leaves = reached.len();
        reached.sort_unstable();
        reached.dedup();
        if reached.len() == leaves {
            return dispatch.follow(&plan, value, b.shape(ty), enter);
        }
        // Several alternatives share a body, so first sort them into a union of the cases.
        let sorted =
            dispatch.follow(&plan, value, b.shape(dispatch.union(&reached)), &mut |position, value| {
                dispatch.inject(&reached, position, value)
            });
        dispatch.select(&reached, sorted, b.shape(ty), enter)
    }
}

struct Dispatch<'t, 'a> {
    b: Builder<'a>,
    /// Of the cases, by position.
    types: &'t [Type<'a>],
}

impl<'a> Dispatch<'_, 'a> {
    fn follow(
        &self,
        plan: &SwitchPlan<'a>,
        value: Expr<'a>,
        shape: Shape<'a>,
        leaf: Leaf<'_, 'a>,
    ) -> Expr<'a> {
        let b = self.b;
        match plan {
            &SwitchPlan::Take { case, from } => leaf(case, upcast(b, value, from, self.types[case])),
            SwitchPlan::Split { union, left, right } => {
                let TypeKind::Or(left_type, right_type) = union.kind else { return malformed(b) };
                let arms = [(left, left_type), (right, right_type)]
                    .map(|(plan, side)| b.arm(side, |held| self.follow(plan, held, shape, leaf)));
                b.case(value, *union, arms, shape)
            }
        }
    }

    /// The balanced union of some cases, of which there is at least one.
    fn union(&self, cases: &[usize]) -> Type<'a> {
        match halves(cases) {
            Some([left, right]) => self.b.cx.ty(TypeKind::Or(self.union(left), self.union(right))),
            None => self.types[cases[0]],
        }
    }

    fn inject(&self, cases: &[usize], case: usize, value: Expr<'a>) -> Expr<'a> {
        let Some([left, right]) = halves(cases) else { return value };
        let (side, half) = if case < right[0] { (Side::Left, left) } else { (Side::Right, right) };
        let (b, union) = (self.b, self.union(cases));
        b.wrap(b.contents(ExprKind::Inject(side, self.inject(half, case, value)), union), union)
    }

    fn select(&self, cases: &[usize], value: Expr<'a>, shape: Shape<'a>, leaf: Leaf<'_, 'a>) -> Expr<'a> {
        let Some(halves) = halves(cases) else { return leaf(cases[0], value) };
        let arms: [Arm<'a>; 2] =
            halves.map(|half| self.b.arm(self.union(half), |held| self.select(half, held, shape, leaf)));
        self.b.case(value, self.union(cases), arms, shape)
    }
}

fn halves(cases: &[usize]) -> Option<[&[usize]; 2]> {
    (cases.len() > 1).then(|| cases.split_at(cases.len() / 2).into())
}
