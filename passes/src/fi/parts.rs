//! The choice of a part of an intersection, which every elimination makes in the same way.

use fiplus_ir::Span;
use fiplus_ir::direct::Expr;
use fiplus_ir::types::{Type, TypeKind};

use super::{Checked, Checker};

/// A part of a type that is not itself an intersection.
pub(super) struct Part<'a, T> {
    pub ty: Type<'a>,
    /// From the left, counting from 1.
    pub number: u32,
    /// The halves that lead to it: 0 for the left, 1 for the right.
    pub path: Vec<u32>,
    /// What shows that it fits.
    pub evidence: T,
}

pub(super) struct Choice<'a, T> {
    pub whole: Type<'a>,
    /// The rightmost part that fits.
    pub chosen: Part<'a, T>,
    /// The others that do, from left to right.
    pub rivals: Vec<Part<'a, T>>,
}

/// What a kept item costs, where a step that keeps nothing costs 1.
pub(super) const KEPT: usize = 8;

impl<'a> Checker<'a> {
    /// `None` if no part fits.
    pub(super) fn choose<T>(
        &mut self,
        whole: Type<'a>,
        span: Span,
        mut fits: impl FnMut(&mut Self, Type<'a>) -> Checked<Option<T>>,
    ) -> Checked<Option<Choice<'a, T>>> {
        self.spend(whole.width as usize, span)?;
        let (mut found, mut path, mut number) = (Vec::new(), Vec::new(), 0);
        let mut pending = vec![(whole, 0, None)];
        while let Some((ty, depth, half)) = pending.pop() {
            path.truncate(depth);
            path.extend(half);
            if let TypeKind::And(left, right) = ty.kind {
                pending.extend([(right, path.len(), Some(1)), (left, path.len(), Some(0))]);
                continue;
            }
            number += 1;
            if let Some(evidence) = fits(self, ty)? {
                self.spend(KEPT + path.len(), span)?;
                found.push(Part { ty, number, path: path.clone(), evidence });
            }
        }
        Ok(found.pop().map(|chosen| Choice { whole, chosen, rivals: found }))
    }

    pub(super) fn project(&mut self, value: Expr<'a>, path: &[u32], span: Span) -> Checked<Expr<'a>> {
        self.spend(2 * path.len(), span)?;
        Ok(path.iter().fold(value, |pair, &half| self.at(span).select(pair, half)))
    }
}
