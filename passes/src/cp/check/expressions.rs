//! Sends each form of expression to its rule. Also annotations, `fold` and `unfold`.

use fiplus_ir::core::{Expr, ExprKind};
use fiplus_ir::literal::Primitive;
use fiplus_ir::surface::{self, ExprKind as Written};
use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Diagnostic, Span};

use super::expected::Expected;
use super::{Checked, Checker};

impl<'a> Checker<'a> {
    pub(super) fn expr(&mut self, expr: surface::Expr<'a>, expected: Expected<'a>) -> Checked<Expr<'a>> {
        let passes_it_on = matches!(expr.kind, Written::Let(..) | Written::Open(..) | Written::If(..));
        let checked = if expected.folds && !passes_it_on && matches!(expected.ty.kind, TypeKind::Fix { .. }) {
            self.fold_for_signature(expr, expected)
        } else {
            self.form(expr, expected)
        }?;
        self.within_limits(checked.ty, expr.span).map(|_| checked)
    }

    /// Checks an expression of which nothing is expected.
    pub(super) fn infer(&mut self, expr: surface::Expr<'a>) -> Checked<Expr<'a>> {
        self.expr(expr, Expected::nothing(self.cx))
    }

    /// Pushes `ty` into the expression, and upcasts to it.
    pub(super) fn check(
        &mut self,
        expr: surface::Expr<'a>,
        ty: Type<'a>,
        subject: &str,
    ) -> Checked<Expr<'a>> {
        let value = self.expr(expr, Expected::annotation(self.cx, ty))?;
        self.coerce(value, ty, subject)
    }

    fn form(&mut self, expr: surface::Expr<'a>, expected: Expected<'a>) -> Checked<Expr<'a>> {
        let span = expr.span;
        match expr.kind {
            Written::Literal(literal) => {
                Ok(self.node(ExprKind::Literal(literal), self.cx.base(literal.base()), span))
            }
            Written::Undefined => Ok(self.primitive(Primitive::Undefined, &[], self.cx.bot(), span)),
            Written::Var(name) => self.variable(name, span),
            Written::Annotate(value, ty) => self.annotate(value, ty, span),
            Written::Array(elements) => self.array(elements, span),
            Written::Unary(operator, operand) => self.unary(operator, operand, span),
            Written::Binary(operator, left, right) => self.binary(operator, [left, right], expected, span),
            Written::Merge(operands) => self.merge(operands, expected, span),
            Written::Lambda(param, body) => self.lambda(param, body, expected, span),
            Written::TypeLambda(param, body) => self.type_lambda(param, body, expected, span),
            Written::Apply(function, argument) => self.apply(function, argument, span),
            Written::TypeApply(function, argument) => self.type_apply(function, argument, span),
            Written::If(condition, then, otherwise) => {
                self.conditional(condition, [then, otherwise], expected, span)
            }
            Written::Switch(scrutinee, name, cases) => self.switch(scrutinee, name, cases, span),
            Written::Let(binding, body) => self.let_in(binding, body, expected, span),
            Written::Open(record, body) => self.open(record, body, expected, span),
            Written::Fix(name, ty, body) => self.fix(name, ty, body, span),
            Written::Fold(ty, value) => self.fold(ty, value, span),
            Written::Unfold(ty, value) => self.unfold(ty, value, span),
            Written::Trait(written) => self.trait_literal(written, expected, span),
            Written::New(operand) => self.instantiate(operand, span),
            Written::Record(fields) => self.record(fields, expected, span),
            Written::Project(record, label) => self.project(record, label, span),
            Written::Update(record, fields) => self.update(record, fields, span),
            Written::Rename(value, from, to) => self.rename(value, from, to, span),
            Written::ExcludeLabel(value, label) => self.exclude_label(value, label, span),
            Written::ExcludeType(value, ty) => self.exclude_type(value, ty, span),
            Written::Curried(..) | Written::Construct(..) | Written::Document(_) => self.leftover_sugar(span),
        }
    }

    pub(super) fn leftover_sugar<T>(&mut self, span: Span) -> Checked<T> {
        self.fail(Diagnostic::error(span, "this must be desugared before it is checked"))
    }

    fn annotate(&mut self, value: surface::Expr<'a>, ty: surface::Type<'a>, span: Span) -> Checked<Expr<'a>> {
        let ty = self.resolve(ty)?;
        let value = self.check(value, ty, "the annotated value")?;
        // An upcast takes in the annotation. Any other node may fail at its own span.
        Ok(self.node(value.kind, ty, if let ExprKind::Upcast(_) = value.kind { span } else { value.span }))
    }

    fn fold(&mut self, ty: surface::Type<'a>, value: surface::Expr<'a>, span: Span) -> Checked<Expr<'a>> {
        let (types, value) = (self.recursive_type(ty), self.infer(value));
        let (recursive, unfolding) = types?;
        let value = self.coerce(value?, unfolding, "the folded value")?;
        Ok(self.node(ExprKind::Fold(value), recursive, span))
    }

    fn unfold(&mut self, ty: surface::Type<'a>, value: surface::Expr<'a>, span: Span) -> Checked<Expr<'a>> {
        let (types, value) = (self.recursive_type(ty), self.infer(value));
        let (recursive, unfolding) = types?;
        let value = self.coerce(value?, recursive, "the unfolded value")?;
        Ok(self.node(ExprKind::Unfold(value), unfolding, span))
    }

    /// A `fix` type and its unfolding.
    fn recursive_type(&mut self, written: surface::Type<'a>) -> Checked<(Type<'a>, Type<'a>)> {
        let ty = self.resolve(written)?;
        if let Some(unfolding) = self.cx.unfold(ty) {
            return Ok((ty, self.within_limits(unfolding, written.span)?));
        }
        let error = Diagnostic::error(written.span, format!("{} is not a recursive type", self.show(ty)))
            .label("expected a `fix` type or an interface");
        self.fail(match ty.kind {
            TypeKind::And(..) if !self.cx.recursive_components(ty).is_empty() => error.note(
                "it is an intersection, as is an interface that `extends` another; take each part in turn",
            ),
            _ => error,
        })
    }

    /// Folds once for each `fix` of `fix X. fix Y. …` that the value is not already a value of.
    fn fold_for_signature(&mut self, expr: surface::Expr<'a>, expected: Expected<'a>) -> Checked<Expr<'a>> {
        let cx = self.cx;
        let (mut levels, mut written, mut contents) = (Vec::new(), expected.ty, expected.ty);
        while let TypeKind::Fix { body, .. } = written.kind
            && let Some(unfolding) = cx.unfold(contents)
        {
            levels.push((contents, unfolding));
            (written, contents) = (body, unfolding);
        }
        let value = self.form(expr, Expected { ty: contents, signature: contents, ..expected })?;
        let provided = cx.intersection([expected.inherited, value.ty]);
        let missing = levels.iter().take_while(|level| !cx.is_subtype(provided, level.0)).count();
        levels[..missing].iter().try_rfold(value, |value, &(recursive, unfolding)| {
            let contents = self.coerce(value, unfolding, "this implementation of a recursive type")?;
            Ok(self.node(ExprKind::Fold(contents), recursive, expr.span))
        })
    }
}
