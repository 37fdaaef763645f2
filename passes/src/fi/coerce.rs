//! The code that a derivation stands for, written around the value with no function of its own.

use fiplus_ir::direct::{Binding, Expr, ExprKind, Var};
use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Diagnostic, Name, Span};
use rustc_hash::FxHashMap;

use super::print::brief;
use super::subtype::{Derivation, Rule};
use super::types::delayed;
use super::{Checked, Checker, Typed};

/// The values that a coercion names before it builds its result.
#[derive(Default)]
pub(super) struct Named<'a> {
    pub bindings: Vec<Binding<'a>>,
    /// Each pair is taken apart once, or reordering a record would take quadratic code.
    halves: FxHashMap<(Var<'a>, u32), Expr<'a>>,
}

impl<'a> Checker<'a> {
    /// `subject` is what a message calls the value.
    pub(super) fn upcast(
        &mut self,
        value: Typed<'a>,
        to: Type<'a>,
        subject: &str,
        span: Span,
    ) -> Checked<Expr<'a>> {
        if let Some(derivation) = self.derive(value.ty, to, span)? {
            return self.coerce(value.expr, &derivation, span);
        }
        let message = format!("{subject} has type `{}`, but `{}` is needed", brief(value.ty), brief(to));
        let mut error = Diagnostic::error(span, message);
        for part in to.components().into_iter().filter(|&part| part != to) {
            if self.derive(value.ty, part, span)?.is_none() {
                error = error.note(format!("no part of it fits `{}`", brief(part)));
                break;
            }
        }
        self.fail(error)
    }

    pub(super) fn coerce(
        &mut self,
        value: Expr<'a>,
        derivation: &Derivation<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        self.warn_of_derivation(value, derivation, span)?;
        Ok(self.convert(value, derivation, span))
    }

    fn convert(&mut self, value: Expr<'a>, derivation: &Derivation<'a>, span: Span) -> Expr<'a> {
        let mut named = Named::default();
        let result = self.follow(value, derivation, &mut named, span);
        self.at(span).block(named.bindings, result)
    }

    fn follow(
        &mut self,
        value: Expr<'a>,
        derivation: &Derivation<'a>,
        named: &mut Named<'a>,
        span: Span,
    ) -> Expr<'a> {
        let (cx, build) = (self.cx, self.at(span));
        match &*derivation.rule {
            Rule::Same => value,
            Rule::Field(field) => self.follow(value, field, named, span),
            Rule::Both(left, right) => {
                let value = build.var(self.name(value, named));
                build.tuple(&[left, right].map(|half| self.follow(value, half, named, span)))
            }
            Rule::Part(choice) => {
                let part = choice.chosen.path.iter().fold(value, |pair, &half| self.half(pair, half, named));
                self.follow(part, &choice.chosen.evidence, named, span)
            }
            Rule::Function { argument, result, from_param, to_param } => {
                let function = self.hold(value, named);
                let param = cx.direct_var(Name::NONE, self.layouts.of(*to_param));
                let given = self.convert(self.read(param, *to_param, span), argument, span);
                let call = self.call(function, self.pass(given, *from_param), span);
                build.lambda(&[], &[param], self.convert(call, result, span))
            }
            Rule::Forall(var, body) => {
                let (function, var) = (self.hold(value, named), self.layouts.variable(*var));
                let instance = build.call(function, &[cx.con_of(var)], &[]);
                build.lambda(&[var], &[], self.convert(instance, body, span))
            }
        }
    }

    /// Runs a value now, so that it can be used more than once.
    pub(super) fn name(&self, value: Expr<'a>, named: &mut Named<'a>) -> Var<'a> {
        if let ExprKind::Var(var) = value.kind {
            return var;
        }
        let var = self.cx.direct_var(Name::NONE, value.ty);
        named.bindings.push(Binding::Let(var, value));
        var
    }

    /// Runs a function's expression now, for one use in a wrapper. A lambda stays a lambda, as `let rec` needs.
    fn hold(&self, function: Expr<'a>, named: &mut Named<'a>) -> Expr<'a> {
        match function.kind {
            ExprKind::Lambda(_) => function,
            _ => self.at(function.span).var(self.name(function, named)),
        }
    }

    fn half(&self, pair: Expr<'a>, half: u32, named: &mut Named<'a>) -> Expr<'a> {
        let (build, pair) = (self.at(pair.span), self.name(pair, named));
        if let Some(&known) = named.halves.get(&(pair, half)) {
            return known;
        }
        let part = build.var(self.name(build.select(build.var(pair), half), named));
        named.halves.insert((pair, half), part);
        part
    }

    /// The value of a variable of this type, which runs if it is by name.
    pub(super) fn read(&self, var: Var<'a>, ty: Type<'a>, span: Span) -> Expr<'a> {
        let build = self.at(span);
        if delayed(ty).is_some() { build.call(build.var(var), &[], &[]) } else { build.var(var) }
    }

    /// The argument for a parameter of this type. One by name that is passed on is not wrapped again.
    pub(super) fn pass(&self, argument: Expr<'a>, param: Type<'a>) -> Expr<'a> {
        match argument.kind {
            _ if delayed(param).is_none() => argument,
            ExprKind::Call { callee, types: [], arguments: [] }
                if matches!(callee.kind, ExprKind::Var(_)) =>
            {
                callee
            }
            _ => self.at(argument.span).lambda(&[], &[], argument),
        }
    }

    pub(super) fn merge(&self, left: Typed<'a>, right: Typed<'a>, span: Span) -> Typed<'a> {
        let ty = self.cx.ty(TypeKind::And(left.ty, right.ty));
        Typed { expr: self.at(span).tuple(&[left.expr, right.expr]), ty }
    }
}
