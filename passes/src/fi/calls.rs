//! Application. A merge of functions is overloaded: the rightmost that accepts the argument is called.

use fiplus_ir::direct::{Binding, Expr, ExprKind, Lambda};
use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Diagnostic, Span, fi};

use super::print::brief;
use super::types::forced;
use super::{Checked, Checker, Typed};

fn arrow(ty: Type<'_>) -> Option<(Type<'_>, Type<'_>)> {
    if let TypeKind::Arrow { param, result, .. } = ty.kind { Some((param, result)) } else { None }
}

fn forall(ty: Type<'_>) -> Option<Type<'_>> {
    if let TypeKind::Forall { body, .. } = ty.kind { Some(body) } else { None }
}

impl<'a> Checker<'a> {
    pub(super) fn apply(
        &mut self,
        function: Typed<'a>,
        argument: &fi::Expr<'a>,
        span: Span,
    ) -> Checked<Typed<'a>> {
        let Some(functions) = self.choose(function.ty, span, |_, part| Ok(arrow(part)))? else {
            let message = format!("a value of type `{}` takes no argument", brief(function.ty));
            let error = Diagnostic::error(argument.span, message);
            return self.fail(match forall(function.ty) {
                Some(_) => error.help("it takes a type first; type arguments are always written"),
                None => error,
            });
        };
        if !functions.rivals.is_empty() {
            return self.apply_overloaded(function, argument, span);
        }
        let (param, ty) = functions.chosen.evidence;
        let callee = self.project(function.expr, &functions.chosen.path, span)?;
        let argument = self.check(argument, forced(param), "the argument")?;
        Ok(Typed { expr: self.call(callee, self.pass(argument, param), span), ty })
    }

    fn apply_overloaded(
        &mut self,
        function: Typed<'a>,
        written: &fi::Expr<'a>,
        span: Span,
    ) -> Checked<Typed<'a>> {
        let argument = self.infer(written)?;
        let accepts = |this: &mut Self, part| {
            let Some((param, result)) = arrow(part) else { return Ok(None) };
            Ok(this.derive(argument.ty, forced(param), span)?.map(|derivation| (derivation, param, result)))
        };
        let Some(choice) = self.choose(function.ty, span, accepts)? else {
            let message = format!("no part of `{}` accepts `{}`", brief(function.ty), brief(argument.ty));
            return self.fail(Diagnostic::error(written.span, message));
        };
        let callee = self.take(function.expr, &choice, &format!("accepts `{}`", brief(argument.ty)), span)?;
        let (derivation, param, ty) = choice.chosen.evidence;
        let argument = self.coerce(argument.expr, &derivation, written.span)?;
        Ok(Typed { expr: self.call(callee, self.pass(argument, param), span), ty })
    }

    pub(super) fn apply_to_type(
        &mut self,
        function: Typed<'a>,
        written: &fi::Type<'a>,
        span: Span,
    ) -> Checked<Typed<'a>> {
        let Some(choice) = self.choose(function.ty, span, |_, part| Ok(forall(part)))? else {
            let message = format!("a value of type `{}` takes no type argument", brief(function.ty));
            return self.fail(Diagnostic::error(written.span, message));
        };
        let (argument, body) = (self.resolve(written)?, choice.chosen.evidence);
        self.spend_on_copy(body, span)?;
        let ty = self.within_limit(self.cx.instantiate(body, argument), span)?;
        let callee = self.take(function.expr, &choice, "takes a type", span)?;
        Ok(Typed { expr: self.at(span).call(callee, &[self.layouts.of(argument)], &[]), ty })
    }

    /// A call of a lambda, such as a built-in function's, is a `let`.
    pub(super) fn call(&self, callee: Expr<'a>, argument: Expr<'a>, span: Span) -> Expr<'a> {
        let build = self.at(span);
        match callee.kind {
            ExprKind::Lambda(Lambda { params: &[param], body, .. }) => {
                build.block([Binding::Let(param, argument)], body)
            }
            ExprKind::Block(&[receiver], method) => {
                build.block([receiver], self.call(method, argument, span))
            }
            _ => build.call(callee, &[], &[argument]),
        }
    }
}
