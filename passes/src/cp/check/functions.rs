//! Lambdas, type lambdas and their parameters, plain and named.

use fiplus_ir::core::{Expr, ExprKind, Parameter, Sugar, Var};
use fiplus_ir::surface::{self, Ident, NamedParam, ParamKind, TypeParam};
use fiplus_ir::types::{Base, Type, TypeKind, TypeVar};
use fiplus_ir::{Diagnostic, Name, Span};
use rustc_hash::FxHashMap;

use super::expected::Expected;
use super::records::own_labels;
use super::{Checked, Checker, all};

/// A checked parameter. Named parameters are the `fields` of a nameless one.
pub(super) struct Param<'a> {
    pub var: Var<'a>,
    fields: &'a [Parameter<'a>],
}

impl<'a> Checker<'a> {
    pub(super) fn lambda(
        &mut self,
        param: &surface::Param<'a>,
        body: surface::Expr<'a>,
        expected: Expected<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let (implied, of_body) = expected.function(self.cx);
        self.scoped(|this| {
            let param = this.declare_param(param, implied)?;
            let body = this.expr(body, of_body)?;
            Ok(this.abstraction(&param, body, span))
        })
    }

    pub(super) fn type_lambda(
        &mut self,
        param: &TypeParam<'a>,
        body: surface::Expr<'a>,
        expected: Expected<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let cx = self.cx;
        let (implied, of_body) = match expected.ty.kind {
            TypeKind::Forall { constraint, body, .. } => (constraint, Some(body)),
            _ => (cx.top(), None),
        };
        self.scoped(|this| {
            let var = this.declare_type_param(param, implied)?;
            let of_body = of_body.map(|ty| cx.instantiate(ty, cx.ty(TypeKind::Var(var))));
            let body = this.expr(body, expected.part(cx, of_body))?;
            Ok(this.type_abstraction(var, body, span))
        })
    }

    pub(super) fn abstraction(&self, param: &Param<'a>, body: Expr<'a>, span: Span) -> Expr<'a> {
        let body = match param.fields {
            [] => body,
            fields => self.sugar(Sugar::Parameters { record: param.var, fields, body }, body.ty, span),
        };
        self.node(ExprKind::Lambda(param.var, body), self.cx.arrow(param.var.ty, body.ty), span)
    }

    pub(super) fn type_abstraction(&self, var: TypeVar<'a>, body: Expr<'a>, span: Span) -> Expr<'a> {
        self.node(ExprKind::TypeLambda(var, body), self.cx.forall(var, body.ty), span)
    }

    /// Checks a parameter and binds its names. `implied` is the type that a signature gives it.
    pub(super) fn declare_param(
        &mut self,
        param: &surface::Param<'a>,
        implied: Option<Type<'a>>,
    ) -> Checked<Param<'a>> {
        let param = match (param.kind, implied) {
            (ParamKind::Plain(name, Some(ty)), _) => {
                Param { var: self.cx.core_var(name.name, self.resolve(ty)?), fields: &[] }
            }
            (ParamKind::Plain(name, None), Some(ty)) => {
                Param { var: self.cx.core_var(name.name, ty), fields: &[] }
            }
            (ParamKind::Plain(name, None), None) => return self.fail(untyped(name)),
            (ParamKind::Named { wildcard: true, .. }, None) => {
                let error = Diagnostic::error(param.span, "nothing says which fields `..` stands for")
                    .label("no signature or annotation reaches this parameter")
                    .help("list the fields with their types, as in `{x: Int; y: Int}`");
                return self.fail(error);
            }
            (ParamKind::Named { fields, wildcard }, _) => {
                self.named_params(fields, implied.filter(|_| wildcard).unwrap_or(self.cx.top()), param.span)?
            }
        };
        self.bind_param(&param);
        Ok(param)
    }

    pub(super) fn bind_param(&mut self, param: &Param<'a>) {
        for var in [param.var].into_iter().chain(param.fields.iter().map(|field| field.var)) {
            self.terms.bind(var.name, Ok(var));
        }
    }

    /// The listed parameters, then the other fields of `wildcard`.
    fn named_params(
        &mut self,
        listed: &[NamedParam<'a>],
        wildcard: Type<'a>,
        span: Span,
    ) -> Checked<Param<'a>> {
        let cx = self.cx;
        let mut places = FxHashMap::default();
        let mut fields = all(listed.iter().map(|&param| {
            let (NamedParam::Required(name, _) | NamedParam::Optional(name, _)) = param;
            match places.insert(name.name, name.span) {
                None => self.named_param(param, cx.field_type(wildcard, name.name)),
                Some(first) => self.fail(
                    Diagnostic::error(name.span, format!("the parameter `{}` is listed twice", name.name))
                        .also(first, "first listed here"),
                ),
            }
        }))?;
        for label in own_labels(cx, wildcard) {
            let Some(ty) = cx.field_type(wildcard, label).filter(|_| !places.contains_key(&label)) else {
                continue;
            };
            if optional(ty).is_some() {
                let error =
                    Diagnostic::error(span, format!("the optional parameter `{label}` needs a default"))
                        .label("`..` adds only the required fields")
                        .help(format!("list it: `{{{label} = …; ..}}`"));
                return self.fail(error);
            }
            fields.push(Parameter { var: cx.core_var(label, ty), default: None });
        }
        let record = cx.intersection(fields.iter().map(|&Parameter { var, default }| match default {
            Some(_) => cx.record(var.name, cx.ty(TypeKind::Or(var.ty, cx.base(Base::Unit)))),
            None => cx.record(var.name, var.ty),
        }));
        Ok(Param { var: cx.core_var(Name::NONE, record), fields: cx.list(fields) })
    }

    fn named_param(&mut self, param: NamedParam<'a>, implied: Option<Type<'a>>) -> Checked<Parameter<'a>> {
        let cx = self.cx;
        match param {
            NamedParam::Required(name, ty) => {
                Ok(Parameter { var: cx.core_var(name.name, self.resolve(ty)?), default: None })
            }
            NamedParam::Optional(name, default) => {
                let default = self.infer(default)?;
                // A default such as `[]` is narrower than what the signature lets callers pass.
                let wider =
                    implied.map(|ty| optional(ty).unwrap_or(ty)).filter(|&ty| cx.is_subtype(default.ty, ty));
                let default = self.upcast(default, wider.unwrap_or(default.ty));
                Ok(Parameter { var: cx.core_var(name.name, default.ty), default: Some(default) })
            }
        }
    }
}

/// The T of `T | ()`.
pub(super) fn optional(field: Type<'_>) -> Option<Type<'_>> {
    match field.kind {
        TypeKind::Or(given, absent) if absent.kind == TypeKind::Base(Base::Unit) => Some(given),
        _ => None,
    }
}

pub(super) fn untyped(param: Ident<'_>) -> Diagnostic {
    let name = if param.name == Name::NONE { "_" } else { param.name.as_str() };
    Diagnostic::error(param.span, format!("the parameter `{name}` has no type"))
        .label("no signature or annotation gives it one")
        .help(format!("write its type, as in `({name}: Int)`"))
}
