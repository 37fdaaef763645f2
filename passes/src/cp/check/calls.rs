//! Application to values and to types, which distributes over an intersection.

use fiplus_ir::core::{Expr, ExprKind};
use fiplus_ir::literal::Literal;
use fiplus_ir::types::{Base, Type, TypeKind};
use fiplus_ir::{Cx, Diagnostic, Span, surface};
use indexmap::IndexSet;

use super::expected::Expected;
use super::functions::optional;
use super::{Checked, Checker, Reported};

impl<'a> Checker<'a> {
    pub(super) fn apply(
        &mut self,
        function: surface::Expr<'a>,
        argument: surface::Expr<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let function = self.infer(function)?;
        let arrows = parts(self.cx, function.ty, |kind| match kind {
            TypeKind::Arrow { param, result, .. } => Some((param, result)),
            _ => None,
        });
        let arrows =
            arrows.or_else(|other| self.fail(self.not_a_function(function, other, argument.span)))?;
        let expected = if let [(param, _)] = arrows[..] { param } else { self.cx.top() };
        let argument = self.expr(argument, Expected::annotation(self.cx, expected))?;
        let argument =
            self.fill_optional(argument, self.cx.intersection(arrows.iter().map(|arrow| arrow.0)))?;
        self.call(function, &arrows, argument, "the argument", span)
    }

    /// `arrows` has the parameter and result of each component of the function.
    pub(super) fn call(
        &mut self,
        function: Expr<'a>,
        arrows: &[(Type<'a>, Type<'a>)],
        argument: Expr<'a>,
        subject: &str,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let argument = if let [(param, _)] = *arrows {
            self.coerce(argument, param, subject)?
        } else {
            let mut errors =
                arrows.iter().filter_map(|arrow| self.mismatch(argument.span, subject, argument.ty, arrow.0));
            if let Some(error) = errors.next() {
                let error = error.also(function.span, "every function in this merge is called with it");
                return self.fail(error);
            }
            argument
        };
        let result = self.cx.merged_results(arrows.iter().map(|arrow| arrow.1).collect());
        Ok(self.node(ExprKind::Apply(function, argument), result, span))
    }

    /// Adds `l = ()` for each field `l: T | ()` of `param` that the argument lacks.
    fn fill_optional(&mut self, argument: Expr<'a>, param: Type<'a>) -> Checked<Expr<'a>> {
        let (cx, span) = (self.cx, argument.span);
        if cx.is_subtype(argument.ty, param) {
            return Ok(argument);
        }
        let (mut absent, mut given) = (IndexSet::new(), Vec::new());
        for part in cx.distinct_components(param) {
            match part.kind {
                TypeKind::Record { label, field }
                    if optional(field).is_some()
                        && cx.components_labelled(argument.ty, label).is_empty()
                        && !cx.is_subtype(argument.ty, part) =>
                {
                    absent.insert(label);
                }
                _ => given.push(part),
            }
        }
        if absent.is_empty() {
            return Ok(argument);
        }
        if let Some(error) = self.mismatch(span, "the argument", argument.ty, cx.intersection(given.clone()))
        {
            return self.fail(error);
        }
        let unit = self.node(ExprKind::Literal(Literal::Unit), cx.base(Base::Unit), span);
        let fillers: Vec<_> = absent.into_iter().map(|label| self.field(label, unit, span)).collect();
        // A type variable or a union might hide one of the labels.
        let is_apart = fillers.iter().all(|filler| cx.is_disjoint(argument.ty, filler.ty));
        let argument = if is_apart { argument } else { self.upcast(argument, cx.intersection(given)) };
        self.merge_values([argument].into_iter().chain(fillers), "the argument and its optional fields", span)
    }

    pub(super) fn type_apply(
        &mut self,
        function: surface::Expr<'a>,
        written: surface::Type<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let cx = self.cx;
        let (Ok(function), Ok(argument)) = (self.infer(function), self.resolve(written)) else {
            return Err(Reported);
        };
        let foralls = parts(cx, function.ty, |kind| match kind {
            TypeKind::Forall { constraint, body, .. } => Some((constraint, body)),
            _ => None,
        });
        let foralls = foralls.or_else(|_| {
            let error = self.wrong_form(function, "this takes no type argument");
            self.fail(error.also(written.span, "only a `forall` can be applied to a type"))
        })?;
        for &(constraint, _) in &foralls {
            if let Some(overlap) = cx.why_not_disjoint(constraint, argument) {
                let [shown, excluded] = self.show_together([overlap.right, overlap.left]);
                let error = self
                    .overlap(written.span, "the type argument and its constraint", overlap)
                    .label(format!("{shown} is not disjoint from {excluded}"));
                let requirement = format!("this takes only types disjoint from {}", self.show(constraint));
                return self.fail(error.also(function.span, requirement));
            }
        }
        let result =
            cx.merged_results(foralls.iter().map(|&(_, body)| cx.instantiate(body, argument)).collect());
        Ok(self.node(ExprKind::TypeApply(function, argument), result, span))
    }

    fn not_a_function(&self, function: Expr<'a>, other: Type<'a>, argument: Span) -> Diagnostic {
        let error = match (other.kind, function.kind) {
            (TypeKind::Forall { .. }, _) => self
                .wrong_form(function, "a type argument is missing")
                .help("type arguments are never inferred: pass one first, as in `f @Int x`"),
            (_, ExprKind::Apply(..)) => self
                .wrong_form(function, "this call has too many arguments")
                .also(argument, "this one is extra"),
            _ => self.wrong_form(function, "this is not a function").also(argument, "it is applied to this"),
        };
        if other == function.ty {
            return error;
        }
        error
            .note(format!("every component of a merge is called, and {} is not a function", self.show(other)))
    }
}

/// What `view` makes of each component but `Top`, or else the first that it refuses. There is at least one.
pub(super) fn parts<'a, T>(
    cx: Cx<'a>,
    ty: Type<'a>,
    view: impl Fn(TypeKind<'a>) -> Option<T>,
) -> Result<Vec<T>, Type<'a>> {
    let components = cx.distinct_components(ty).into_iter().filter(|part| part.kind != TypeKind::Top);
    let viewed = components.map(|part| view(part.kind).ok_or(part)).collect::<Result<Vec<T>, _>>()?;
    if viewed.is_empty() { Err(ty) } else { Ok(viewed) }
}
