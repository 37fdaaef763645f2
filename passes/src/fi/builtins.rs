//! Operators, `println`, and the methods `toString` and `concat`.

use fiplus_ir::direct::{Expr, Operation};
use fiplus_ir::literal::{Operator, Primitive};
use fiplus_ir::surface::Ident;
use fiplus_ir::types::{Base, Type, TypeKind};
use fiplus_ir::{Diagnostic, Name, Span};

use super::coerce::Named;
use super::parts::Choice;
use super::print::brief;
use super::{Checked, Checker, Typed};

/// A definition may hide it.
pub(super) const PRINTLN: &str = "println";

impl<'a> Checker<'a> {
    pub(super) fn println(&self, span: Span) -> Typed<'a> {
        self.builtin(Base::String, Base::Unit, span, |line| {
            self.at(span).operation(Operation::Print, &[line])
        })
    }

    /// `None` if the value has no method of this name.
    pub(super) fn method(
        &mut self,
        value: Typed<'a>,
        label: Ident<'a>,
        span: Span,
    ) -> Checked<Option<Typed<'a>>> {
        let (operator, param) = match label.name.as_str() {
            "toString" => (Operator::ToString, Base::Unit),
            "concat" => (Operator::Concat, Base::String),
            _ => return Ok(None),
        };
        let Some(choice) = self.operand(operator, value.ty, None, span)? else { return Ok(None) };
        let receiver = self.take(value.expr, &choice, &format!("has the method `{}`", label.name), span)?;
        let (build, mut named, (base, result)) = (self.at(span), Named::default(), choice.chosen.evidence);
        let receiver = build.var(self.name(receiver, &mut named));
        let method = self.builtin(param, result, span, |argument| {
            build.operation(primitive(operator, base), &[receiver, argument][..operator.arity()])
        });
        Ok(Some(Typed { expr: build.block(named.bindings, method.expr), ..method }))
    }

    fn builtin(
        &self,
        param: Base,
        result: Base,
        span: Span,
        body: impl FnOnce(Expr<'a>) -> Expr<'a>,
    ) -> Typed<'a> {
        let (cx, build) = (self.cx, self.at(span));
        let var = cx.direct_var(Name::NONE, cx.con_base(param));
        Typed {
            expr: build.lambda(&[], &[var], body(build.var(var))),
            ty: cx.arrow(cx.base(param), cx.base(result)),
        }
    }

    pub(super) fn operate(
        &mut self,
        operator: Operator,
        first: Typed<'a>,
        second: Option<(Typed<'a>, Span)>,
        span: Span,
    ) -> Checked<Typed<'a>> {
        let other = second.map(|(second, _)| second.ty);
        let Some(choice) = self.operand(operator, first.ty, other, span)? else {
            let other = other.map(|ty| format!(" and `{}`", brief(ty))).unwrap_or_default();
            let message = format!("this operator does not take `{}`{other}", brief(first.ty));
            return self.fail(Diagnostic::error(span, message));
        };
        let (base, result) = choice.chosen.evidence;
        let mut operands = vec![self.take(first.expr, &choice, "suits the operator", span)?];
        if let Some((second, span)) = second {
            operands.push(self.upcast(second, self.cx.base(base), "the operand", span)?);
        }
        Ok(Typed {
            expr: self.at(span).operation(primitive(operator, base), &operands),
            ty: self.cx.base(result),
        })
    }

    /// Chooses a base type that the operator takes and the other operand has too, with the result's.
    fn operand(
        &mut self,
        operator: Operator,
        ty: Type<'a>,
        other: Option<Type<'a>>,
        span: Span,
    ) -> Checked<Option<Choice<'a, (Base, Base)>>> {
        self.choose(ty, span, |this, part| {
            let TypeKind::Base(base) = part.kind else { return Ok(None) };
            let is_shared = this.derive(other.unwrap_or(part), part, span)?.is_some();
            Ok(operator.result(base).filter(|_| is_shared).map(|result| (base, result)))
        })
    }
}

fn primitive<'a>(operator: Operator, base: Base) -> Operation<'a> {
    Operation::Primitive(Primitive::Base(operator, base))
}
