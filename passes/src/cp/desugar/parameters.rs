//! Curries: each parameter gets a lambda of its own.
//!
//! In: `surface`. Out: `surface` in which only lambdas, and bindings with a result type, have parameters.
//! Those bindings may be recursive, so the checker reads their type off their head.
//!
//! ```text
//! \x y -> e    =>  \x -> \y -> e
//! /\X Y. e     =>  /\X. /\Y. e
//! f X x = e    =>  f = /\X. \x -> e       at the top level and in a `let`
//! { l x = e }  =>  { l = \x -> e }
//! ```

use fiplus_ir::Cx;
use fiplus_ir::surface::{Binding, Expr, ExprKind, Field, Param, Program, Rewrite, Sugar, TypeParam};

use crate::{Outcome, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("parameters", "give each parameter a lambda of its own", Transform::Surface(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Outcome<Program<'a>> {
    Ok(program.desugar(session.cx, Sugar::Parameters, &mut Parameters(session.cx)))
}

struct Parameters<'a>(Cx<'a>);

impl<'a> Rewrite<'a> for Parameters<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let ExprKind::Curried(type_params, params, body) = expr.kind else { return expr };
        self.0.surface_expr(self.curry(type_params, params, body).kind, expr.span)
    }

    fn binding(&mut self, binding: Binding<'a>) -> Binding<'a> {
        if binding.result.is_some() {
            return binding;
        }
        let value = self.curry(binding.type_params, binding.params, binding.value);
        Binding { type_params: &[], params: &[], value, ..binding }
    }

    fn field(&mut self, field: Field<'a>) -> Field<'a> {
        Field { params: &[], value: self.curry(&[], field.params, field.value), ..field }
    }
}

impl<'a> Parameters<'a> {
    fn curry(&self, type_params: &'a [TypeParam<'a>], params: &'a [Param<'a>], body: Expr<'a>) -> Expr<'a> {
        let cx = self.0;
        let function = params.iter().rfold(body, |body, param| {
            cx.surface_expr(ExprKind::Lambda(param, body), param.span.to(body.span))
        });
        type_params.iter().rfold(function, |body, param| {
            cx.surface_expr(ExprKind::TypeLambda(param, body), param.name.span.to(body.span))
        })
    }
}
