//! The type and the translation of each form of expression.

use fiplus_ir::direct::Expr;
use fiplus_ir::fi::{self, ExprKind};
use fiplus_ir::literal::Literal;
use fiplus_ir::types::{Base, Type};
use fiplus_ir::{Diagnostic, Name, Span};

use super::builtins::PRINTLN;
use super::print::brief;
use super::types::forced;
use super::{Checked, Checker, Typed};

impl<'a> Checker<'a> {
    pub(super) fn infer(&mut self, written: &fi::Expr<'a>) -> Checked<Typed<'a>> {
        let typed = self.translate(written)?;
        self.within_limit(typed.ty, written.span).map(|_| typed)
    }

    /// The wanted type goes down to the tails, so that a call there which has it stays a tail call.
    pub(super) fn check(&mut self, written: &fi::Expr<'a>, ty: Type<'a>, subject: &str) -> Checked<Expr<'a>> {
        match &*written.kind {
            ExprKind::If(condition, then, otherwise) => {
                let condition = self.boolean(condition, "the condition")?;
                let (then, otherwise) = (self.check(then, ty, subject)?, self.check(otherwise, ty, subject)?);
                Ok(self.at(written.span).if_(condition, then, otherwise))
            }
            ExprKind::Block(..) => {
                let block = self
                    .block(written, |this, result| Ok(Typed { expr: this.check(result, ty, subject)?, ty }));
                Ok(block?.expr)
            }
            _ => {
                let value = self.infer(written)?;
                self.upcast(value, ty, subject, written.span)
            }
        }
    }

    fn translate(&mut self, written: &fi::Expr<'a>) -> Checked<Typed<'a>> {
        let (kind, span) = (&*written.kind, written.span);
        let (cx, build) = (self.cx, self.at(span));
        match kind {
            &ExprKind::Literal(literal) => {
                Ok(Typed { expr: build.literal(literal), ty: cx.base(literal.base()) })
            }
            &ExprKind::Var(name) => self.variable(name, span),
            ExprKind::Lambda(name, param, body) => self.scoped(|this| {
                let param = this.resolve(param)?;
                let (var, body) = (this.bind(*name, Ok(param))?, this.infer(body)?);
                Ok(Typed { expr: build.lambda(&[], &[var], body.expr), ty: cx.arrow(param, body.ty) })
            }),
            ExprKind::TypeLambda(name, body) => self.scoped(|this| {
                let (var, body) = (this.bind_variable(*name), this.infer(body)?);
                let ty = this.generalise(var, body.ty, span)?;
                Ok(Typed { expr: build.lambda(&[this.layouts.variable(var)], &[], body.expr), ty })
            }),
            ExprKind::Apply(function, argument) => {
                self.infer(function).and_then(|f| self.apply(f, argument, span))
            }
            ExprKind::TypeApply(function, ty) => {
                self.infer(function).and_then(|f| self.apply_to_type(f, ty, span))
            }
            ExprKind::Merge(left, right) => {
                let (left, right) = (self.infer(left)?, self.infer(right)?);
                Ok(self.merge(left, right, span))
            }
            ExprKind::Record(label, value) => {
                self.infer(value).map(|value| Typed { ty: cx.record(label.name, value.ty), ..value })
            }
            ExprKind::Select(record, label) => {
                self.infer(record).and_then(|record| self.select(record, *label, span))
            }
            ExprKind::Update(record, label, value) => {
                self.infer(record).and_then(|record| self.update(record, *label, value, span))
            }
            ExprKind::Annotated(value, ty) => {
                let ty = self.resolve(ty)?;
                Ok(Typed { expr: self.check(value, ty, "this")?, ty })
            }
            ExprKind::Unary(operator, operand) => {
                self.infer(operand).and_then(|operand| self.operate(*operator, operand, None, span))
            }
            ExprKind::Binary(operator, left, right) => {
                let (first, second) = (self.infer(left)?, self.infer(right)?);
                self.operate(*operator, first, Some((second, right.span)), span)
            }
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                let (left, right) = (self.boolean(left, "the operand")?, self.boolean(right, "the operand")?);
                let is_or = matches!(kind, ExprKind::Or(..));
                let decided = build.literal(Literal::Bool(is_or));
                let (then, otherwise) = if is_or { (decided, right) } else { (right, decided) };
                Ok(Typed { expr: build.if_(left, then, otherwise), ty: cx.base(Base::Bool) })
            }
            ExprKind::If(condition, then, otherwise) => self.conditional(condition, [then, otherwise], span),
            ExprKind::Block(..) => self.block(written, Self::infer),
        }
    }

    fn variable(&mut self, name: Name<'a>, span: Span) -> Checked<Typed<'a>> {
        match self.values.get(name) {
            Some(bound) => bound.map(|(var, ty)| Typed { expr: self.read(var, ty, span), ty: forced(ty) }),
            None if name.as_str() == PRINTLN => Ok(self.println(span)),
            None => {
                let error = Diagnostic::error(span, format!("there is no value named `{name}`"));
                self.spend(self.values.len(), span)?;
                let names = self.values.names().map(Name::as_str).chain([PRINTLN]);
                self.fail(error.suggest(name.as_str(), names))
            }
        }
    }

    fn boolean(&mut self, written: &fi::Expr<'a>, subject: &str) -> Checked<Expr<'a>> {
        self.check(written, self.cx.base(Base::Bool), subject)
    }

    /// With no wanted type, one branch's type must include the other's.
    fn conditional(
        &mut self,
        condition: &fi::Expr<'a>,
        written: [&fi::Expr<'a>; 2],
        span: Span,
    ) -> Checked<Typed<'a>> {
        let condition = self.boolean(condition, "the condition")?;
        let branches = [self.infer(written[0])?, self.infer(written[1])?];
        for (narrow, wide) in [(1, 0), (0, 1)] {
            let (ty, span_of_narrow) = (branches[wide].ty, written[narrow].span);
            if let Some(derivation) = self.derive(branches[narrow].ty, ty, span_of_narrow)? {
                let mut exprs = branches.map(|branch| branch.expr);
                exprs[narrow] = self.coerce(exprs[narrow], &derivation, span_of_narrow)?;
                return Ok(Typed { expr: self.at(span).if_(condition, exprs[0], exprs[1]), ty });
            }
        }
        let error = Diagnostic::error(written[1].span, "neither branch has a subtype of the other's type")
            .label(format!("`{}`", brief(branches[1].ty)))
            .also(written[0].span, format!("`{}`", brief(branches[0].ty)));
        self.fail(error.help("if they have parts in common, name those: `(if … : Type)`"))
    }
}
