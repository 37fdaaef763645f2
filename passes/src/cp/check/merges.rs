//! Merges of values and of traits, plain and biased. A chain of merges is one node, and each operand is
//! compared once with the indexed type of all those before it.

use fiplus_ir::Span;
use fiplus_ir::core::{Expr, ExprKind, Sugar};
use fiplus_ir::surface::{self, Binary};
use fiplus_ir::types::{Overlap, Type, TypeKind};

use super::expected::Expected;
use super::traits::as_trait;
use super::{Checked, Checker};

impl<'a> Checker<'a> {
    pub(super) fn merge(
        &mut self,
        operands: &[surface::Expr<'a>],
        expected: Expected<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let operands = self.merge_operands(operands, expected)?;
        self.merge_checked(&operands, span)
    }

    /// `a +, b` or `a ,+ b`
    pub(super) fn biased_merge(
        &mut self,
        operator: Binary,
        operands: [surface::Expr<'a>; 2],
        expected: Expected<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let mut operands = self.merge_operands(&operands, expected)?;
        let (winner, loser) = if operator == Binary::MergeLeft { (0, 1) } else { (1, 0) };
        [operands[loser], operands[winner]] = self.rivals(operands[loser], operands[winner]);
        let rest = self.remainder(operands[loser].ty, operands[winner].ty, span)?;
        operands[loser] = self.upcast(operands[loser], rest);
        self.merge_checked(&operands, span)
    }

    /// Merges group to the left, so the operands merge as traits for as long as all but `Top` are traits.
    fn merge_checked(&mut self, operands: &[Expr<'a>], span: Span) -> Checked<Expr<'a>> {
        const SUBJECT: &str = "the sides of this merge";
        let (mut traits, mut tops, mut rest) = (Vec::new(), Vec::new(), operands);
        while let [next, after @ ..] = rest
            && (next.ty.kind == TypeKind::Top || as_trait(next.ty).is_some())
        {
            rest = after;
            if next.ty.kind == TypeKind::Top {
                tops.push(*next);
            } else {
                traits.push(self.merge_values(tops.drain(..).chain([*next]), SUBJECT, next.span)?);
            }
        }
        let leading = match traits[..] {
            [first, .., last] => vec![self.merge_traits(&traits, first.span.to(last.span))?],
            _ => traits,
        };
        self.merge_values(leading.into_iter().chain(tops).chain(rest.iter().copied()), SUBJECT, span)
    }

    fn merge_traits(&mut self, traits: &[Expr<'a>], span: Span) -> Checked<Expr<'a>> {
        let sides = || traits.iter().filter_map(|part| Some((as_trait(part.ty)?, part.span)));
        let output =
            self.disjoint_union(sides().map(|((_, output), span)| (output, span)), "the merged traits")?;
        let input = self.cx.intersection(sides().map(|((input, _), _)| input));
        Ok(self.sugar(
            Sugar::MergeTraits(self.cx.list(traits.iter().copied())),
            self.trait_type(input, output),
            span,
        ))
    }

    /// `subject` is what an error calls two parts that overlap.
    pub(super) fn merge_values(
        &mut self,
        parts: impl IntoIterator<Item = Expr<'a>>,
        subject: &str,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let parts: Vec<_> = parts.into_iter().collect();
        if let [only] = parts[..] {
            // A record of one field takes in its braces. Any other node may fail at its own span.
            let span = if let ExprKind::Record { .. } = only.kind { span } else { only.span };
            return Ok(self.node(only.kind, only.ty, span));
        }
        let ty = self.disjoint_union(parts.iter().map(|part| (part.ty, part.span)), subject)?;
        Ok(self.node(ExprKind::Merge(self.cx.list(parts)), ty, span))
    }

    /// The intersection of types that must be disjoint from each other.
    pub(super) fn disjoint_union(
        &mut self,
        parts: impl IntoIterator<Item = (Type<'a>, Span)>,
        subject: &str,
    ) -> Checked<Type<'a>> {
        let parts: Vec<_> = parts.into_iter().collect();
        let mut whole = self.cx.top();
        for (position, &(ty, span)) in parts.iter().enumerate() {
            if let Some(overlap) = self.cx.why_not_disjoint(whole, ty) {
                return self.overlapping_parts(&parts[..position], (ty, span), overlap, subject);
            }
            whole = self.within_limits(self.cx.intersection([whole, ty]), span)?;
        }
        Ok(whole)
    }

    fn overlapping_parts<T>(
        &mut self,
        earlier: &[(Type<'a>, Span)],
        (ty, span): (Type<'a>, Span),
        overlap: Overlap<'a>,
        subject: &str,
    ) -> Checked<T> {
        let mut error = self.overlap(span, subject, overlap);
        let rival = earlier.iter().find(|&&(other, _)| {
            !self.cx.is_disjoint(other, overlap.right) && !self.cx.is_disjoint(other, ty)
        });
        if let Some(&(_, place)) = rival.filter(|&&(_, place)| place != span) {
            error = error.also(place, format!("this provides {}", self.show(overlap.left)));
        }
        self.fail(error)
    }
}
