//! The forms whose type is the widest of several: `if`, `switch` and array literals.

use fiplus_ir::core::{Case, Expr, ExprKind};
use fiplus_ir::literal::Primitive;
use fiplus_ir::surface::{self, Ident};
use fiplus_ir::types::{Base, Type, TypeKind};
use fiplus_ir::{Diagnostic, Name, Span};

use super::expected::{Defaults, Expected};
use super::{Checked, Checker, all};

impl<'a> Checker<'a> {
    pub(super) fn conditional(
        &mut self,
        condition: surface::Expr<'a>,
        branches: [surface::Expr<'a>; 2],
        expected: Expected<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let condition = self.operand(condition, Base::Bool, "the condition");
        // Each branch gives its own methods, so each has its own defaults.
        let expected = Expected { defaults: Defaults::Alone, ..expected };
        let [then, otherwise] = branches.map(|branch| self.expr(branch, expected));
        let (then, otherwise) = (then?, otherwise?);
        let ty = self.widest(&[then, otherwise], "the branches of this `if`")?;
        Ok(self.node(ExprKind::If(condition?, self.upcast(then, ty), self.upcast(otherwise, ty)), ty, span))
    }

    pub(super) fn array(&mut self, elements: &[surface::Expr<'a>], span: Span) -> Checked<Expr<'a>> {
        let elements = all(elements.iter().map(|element| self.infer(element)))?;
        let ty = self.widest(&elements, "the elements of this array")?;
        let elements: Vec<_> = elements.into_iter().map(|element| self.upcast(element, ty)).collect();
        Ok(self.primitive(Primitive::Array, &elements, self.cx.ty(TypeKind::Array(ty)), span))
    }

    pub(super) fn switch(
        &mut self,
        scrutinee: surface::Expr<'a>,
        name: Option<Ident<'a>>,
        written: &[surface::Case<'a>],
        span: Span,
    ) -> Checked<Expr<'a>> {
        let scrutinee = self.infer(scrutinee);
        let cases = all(written.iter().map(|case| {
            let ty = self.resolve(case.ty)?;
            self.scoped(|this| {
                let var = this.declare(name.map_or(Name::NONE, |name| name.name), ty);
                Ok(Case { var, body: this.infer(case.body)? })
            })
        }));
        let (scrutinee, cases) = (scrutinee?, cases?);
        self.check_coverage(scrutinee, &cases.iter().map(|case| case.var.ty).collect::<Vec<_>>(), written)?;
        let bodies: Vec<_> = cases.iter().map(|case| case.body).collect();
        let ty = self.widest(&bodies, "the cases of this `switch`")?;
        let cases =
            self.cx.list(cases.into_iter().map(|case| Case { body: self.upcast(case.body, ty), ..case }));
        Ok(self.node(ExprKind::Switch(scrutinee, cases), ty, span))
    }

    fn check_coverage(
        &mut self,
        scrutinee: Expr<'a>,
        cases: &[Type<'a>],
        written: &[surface::Case<'a>],
    ) -> Checked<()> {
        let Some(plan) = self.cx.switch_plan(scrutinee.ty, cases) else {
            let missing = self.show(self.uncovered(scrutinee.ty, cases));
            let error = self.wrong_form(scrutinee, format!("this `switch` has no case for {missing}"));
            return self.fail(error.help(format!("add `case {} => …`", missing.trim_matches('`'))));
        };
        let mut runs = vec![false; cases.len()];
        plan.cases().into_iter().for_each(|case| runs[case] = true);
        for (case, _) in written.iter().zip(runs).filter(|&(_, runs)| !runs) {
            let why = format!("each alternative of {} goes to another case", self.show(scrutinee.ty));
            self.warn(Diagnostic::warning(case.ty.span, "this case can never run").label(why));
        }
        Ok(())
    }

    /// The leftmost alternative that fits no case.
    fn uncovered(&self, ty: Type<'a>, cases: &[Type<'a>]) -> Type<'a> {
        let TypeKind::Or(left, right) = ty.kind else { return ty };
        self.uncovered(if self.cx.switch_plan(left, cases).is_none() { left } else { right }, cases)
    }

    /// The first type that is a supertype of all the others; `Bot` when there are none.
    pub(super) fn widest(&mut self, values: &[Expr<'a>], subject: &str) -> Checked<Type<'a>> {
        let cx = self.cx;
        let fits = |value: Expr<'a>, other: Expr<'a>| cx.is_subtype(value.ty, other.ty);
        let candidate =
            values.iter().copied().reduce(|best, next| if fits(next, best) { best } else { next });
        let Some(candidate) = candidate else { return Ok(cx.bot()) };
        if values.iter().all(|value| fits(value, candidate)) {
            return Ok(candidate.ty);
        }
        // Blames the first that is unrelated to the widest before it.
        let (mut first, mut second) = (values[0], candidate);
        for &next in values {
            if fits(first, next) {
                first = next;
            } else if !fits(next, first) {
                second = next;
                break;
            }
        }
        let [first_type, second_type] = self.show_together([first.ty, second.ty]);
        let mut error = Diagnostic::error(second.span, format!("{subject} have unrelated types"))
            .label(format!("this has type {second_type}"))
            .also(first.span, format!("this has type {first_type}"))
            .help(
                "one must be a supertype of the rest: annotate it with a type that all fit, such as a union",
            );
        if let Some(fault) = cx.why_not_subtype(second.ty, first.ty) {
            error = self.explain_mismatch(error, &fault, first.ty);
        }
        self.fail(error)
    }
}
