//! The warning for a choice between parts, which shows the derivation that is used and another.
//!
//! It stays silent when they must agree: both parts are one value, or the wanted type has only one.

use fiplus_ir::direct::{Expr, ExprKind, Operation};
use fiplus_ir::types::{Base, Type, TypeKind};
use fiplus_ir::{Diagnostic, Span};

use super::parts::{Choice, Part};
use super::print::brief;
use super::subtype::{Derivation, Rule};
use super::{Checked, Checker};

const HALF: &str = "for a part of that, ";

/// The most judgements that a warning shows before the choice.
const MAX_STEPS: usize = 12;

/// So that the budget also bounds the text of the warnings.
const STEPS_PER_WARNING: usize = 200;

/// Where a value was made: a part of what an expression gives.
#[derive(Clone)]
struct Origin<'a> {
    expr: Expr<'a>,
    /// The halves to take, the first one last.
    pending: Vec<u32>,
}

impl Origin<'_> {
    fn is(&self, other: &Self) -> bool {
        self.pending == other.pending
            && match (self.expr.kind, other.expr.kind) {
                (ExprKind::Var(a), ExprKind::Var(b)) => a == b,
                (ExprKind::Literal(a), ExprKind::Literal(b)) => a == b,
                _ => std::ptr::eq(self.expr, other.expr),
            }
    }
}

/// The judgements that lead to a choice, each with the reason for asking it.
type Steps<'a, 'd> = Vec<(String, &'d Derivation<'a>)>;

fn has_one_value(ty: Type<'_>) -> bool {
    match ty.kind {
        TypeKind::Record { field, .. } => has_one_value(field),
        TypeKind::And(left, right) => has_one_value(left) && has_one_value(right),
        kind => kind == TypeKind::Base(Base::Unit),
    }
}

fn judgement(derivation: &Derivation<'_>) -> String {
    format!("{} <: {}", brief(derivation.from), brief(derivation.to))
}

fn by_part<T>(choice: &Choice<'_, T>, part: &Part<'_, T>) -> String {
    format!("by part {} of {}, ", part.number, choice.whole.width)
}

impl<'a> Checker<'a> {
    /// Warns if a part was chosen to be used, and gives that part. `use_of` finishes a sentence about its type.
    pub(super) fn take<T>(
        &mut self,
        value: Expr<'a>,
        choice: &Choice<'a, T>,
        use_of: &str,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let origin = Origin { expr: value, pending: Vec::new() };
        self.warn_of_use(Some(&origin), choice, use_of, span)?;
        self.project(value, &choice.chosen.path, span)
    }

    /// For an update, which tells even two copies of a value apart.
    pub(super) fn warn_of_update<T>(
        &mut self,
        choice: &Choice<'a, T>,
        use_of: &str,
        span: Span,
    ) -> Checked<()> {
        self.warn_of_use(None, choice, use_of, span)
    }

    fn warn_of_use<T>(
        &mut self,
        origin: Option<&Origin<'a>>,
        choice: &Choice<'a, T>,
        use_of: &str,
        span: Span,
    ) -> Checked<()> {
        let derivation = |part: &Part<'a, T>| {
            format!(
                "{} {use_of}\n  {}{} {use_of}",
                brief(choice.whole),
                by_part(choice, part),
                brief(part.ty)
            )
        };
        self.warn_of_choice(origin, choice, span, || use_of.to_owned(), derivation).map(drop)
    }

    pub(super) fn warn_of_derivation(
        &mut self,
        value: Expr<'a>,
        derivation: &Derivation<'a>,
        span: Span,
    ) -> Checked<()> {
        let origin = Origin { expr: value, pending: Vec::new() };
        self.search(Some(&origin), String::new(), derivation, &mut Vec::new(), span).map(drop)
    }

    /// Warns of the first choice in a derivation that matters, and tells whether there was one.
    fn search<'d>(
        &mut self,
        origin: Option<&Origin<'a>>,
        reason: String,
        derivation: &'d Derivation<'a>,
        steps: &mut Steps<'a, 'd>,
        span: Span,
    ) -> Checked<bool> {
        steps.push((reason, derivation));
        let mut within =
            |origin, reason: &str, premise| self.search(origin, reason.to_owned(), premise, steps, span);
        let has_warned = match &*derivation.rule {
            Rule::Same => false,
            Rule::Both(left, right) => within(origin, HALF, left)? || within(origin, HALF, right)?,
            Rule::Field(field) => within(origin, "for the field, ", field)?,
            Rule::Forall(_, body) => within(None, "for the body, ", body)?,
            Rule::Function { argument, result, .. } => {
                within(None, "for the argument, ", argument)? || within(None, "for the result, ", result)?
            }
            Rule::Part(_) if has_one_value(derivation.to) => false,
            Rule::Part(choice) => {
                let use_of = || format!("fits `{}`", brief(derivation.to));
                let show = |part: &Part<'a, Derivation<'a>>| {
                    // Only the innermost of a run of halves says anything new.
                    let is_shown = |at: &usize| {
                        steps[*at].0 != HALF || steps.get(at + 1).is_none_or(|next| next.0 != HALF)
                    };
                    let lines = (0..steps.len())
                        .filter(is_shown)
                        .map(|at| format!("{}{}", steps[at].0, judgement(steps[at].1)));
                    let last = by_part(choice, part) + &judgement(&part.evidence);
                    lines.take(MAX_STEPS).chain([last]).collect::<Vec<_>>().join("\n  ")
                };
                self.warn_of_choice(origin, choice, span, use_of, show)? || {
                    let origin = self.trace(origin, &choice.chosen.path, span)?;
                    let reason = by_part(choice, &choice.chosen);
                    self.search(origin.as_ref(), reason, &choice.chosen.evidence, steps, span)?
                }
            }
        };
        steps.pop();
        Ok(has_warned)
    }

    fn warn_of_choice<T>(
        &mut self,
        origin: Option<&Origin<'a>>,
        choice: &Choice<'a, T>,
        span: Span,
        use_of: impl FnOnce() -> String,
        derivation: impl Fn(&Part<'a, T>) -> String,
    ) -> Checked<bool> {
        for rival in choice.rivals.iter().rev() {
            let made =
                self.trace(origin, &choice.chosen.path, span)?.zip(self.trace(origin, &rival.path, span)?);
            if rival.ty == choice.chosen.ty && made.as_ref().is_some_and(|(chosen, rival)| chosen.is(rival)) {
                continue;
            }
            self.spend(STEPS_PER_WARNING, span)?;
            let message = format!("more than one part of a merge {}; the rightmost is used", use_of());
            let mut warning = Diagnostic::warning(span, message)
                .note(format!("this derivation is used:\n  {}", derivation(&choice.chosen)))
                .note(format!("this one could give another result:\n  {}", derivation(rival)));
            if let Some((chosen, rival)) = made.filter(|(chosen, rival)| chosen.expr.span != rival.expr.span)
            {
                warning = warning.also(rival.expr.span, "not this").also(chosen.expr.span, "this is used");
            }
            self.warnings.push(warning);
            return Ok(true);
        }
        Ok(false)
    }

    /// Follows a part of a value back through definitions and merges.
    fn trace(&mut self, whole: Option<&Origin<'a>>, path: &[u32], span: Span) -> Checked<Option<Origin<'a>>> {
        let Some(whole) = whole else { return Ok(None) };
        let (mut expr, mut pending) =
            (whole.expr, Vec::from_iter(path.iter().rev().chain(&whole.pending).copied()));
        loop {
            self.spend(1, span)?;
            expr = match (expr.kind, pending.last()) {
                (ExprKind::Var(var), _) if self.definitions.contains_key(&var) => self.definitions[&var],
                (ExprKind::Block(_, result), _) => result,
                (ExprKind::Operation(Operation::Select(half), [pair]), _) => {
                    pending.push(half);
                    pair
                }
                (ExprKind::Operation(Operation::Tuple, halves), Some(&half)) => {
                    pending.pop();
                    halves[half as usize]
                }
                _ => return Ok(Some(Origin { expr, pending })),
            };
        }
    }
}
