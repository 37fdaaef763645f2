//! The verifier of `core`: a type checker that allows no subtyping but what a form spells out, and no sugar but
//! what the program declares.

mod scope;
mod sugar;
#[cfg(test)]
mod tests;

use super::infer::{operative_components, sole};
use super::{Expr, ExprKind, Forms, Program, Var};
use crate::literal::Primitive;
use crate::types::{Base, Type, TypeKind};
use crate::{Cx, Diagnostic, Span};
use scope::Scope;

/// The error is boxed to keep the frames of a deep recursion small.
type Verdict<T = ()> = Result<T, Box<Diagnostic>>;

impl<'a> Program<'a> {
    /// Checks scopes and types, and that only the declared sugar remains.
    pub fn verify(&self, cx: Cx<'a>) -> Result<(), Diagnostic> {
        let mut verifier = Verifier { cx, sugar: self.sugar, scope: Scope::default() };
        let definitions = self.definitions.iter().try_for_each(|definition| {
            verifier.typed(definition.value, definition.var.ty)?;
            verifier.scope.bind(definition.var, definition.value.span)
        });
        definitions.and_then(|()| verifier.expr(self.result)).map_err(|error| *error)
    }
}

struct Verifier<'a> {
    cx: Cx<'a>,
    sugar: Forms,
    scope: Scope<'a>,
}

fn require(holds: bool, span: Span, message: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(Diagnostic::error(span, message()).into()) }
}

impl<'a> Verifier<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Verdict {
        self.scope.check_type(expr.ty, expr.span)?;
        self.operands(expr)?;
        match expr.kind.infer(self.cx) {
            Some(implied) => self.equivalent(expr.ty, implied, expr.span),
            None => require(!expr.kind.implies_type(), expr.span, || {
                let mut operands = Vec::new();
                expr.for_each_child(&mut |child| operands.push(format!("`{}`", child.ty)));
                format!("this form does not take operands of type {}", operands.join(" and "))
            }),
        }
    }

    /// Checks the operands, and whatever else the implied type does not show.
    fn operands(&mut self, expr: Expr<'a>) -> Verdict {
        let (cx, span) = (self.cx, expr.span);
        match expr.kind {
            ExprKind::Literal(_) => Ok(()),
            ExprKind::Var(var) => self.scope.check_var(var, span),
            ExprKind::Lambda(var, body) => self.under([var], body),
            ExprKind::TypeLambda(var, body) => {
                self.scope.bind_type(var, span)?;
                self.expr(body)?;
                self.scope.unbind_type(var);
                Ok(())
            }
            ExprKind::Apply(function, argument) => self.apply(function, argument),
            ExprKind::TypeApply(function, argument) => {
                self.expr(function)?;
                self.scope.check_type(argument, span)?;
                operative_components(cx, function.ty).into_iter().try_for_each(|part| match part.kind {
                    TypeKind::Forall { constraint, .. } => self.disjoint([argument, constraint], span),
                    _ => Ok(()),
                })
            }
            // The unfoldings of an intersection's `fix` components are projected from with no disjointness check.
            ExprKind::Project(record, _) if let ExprKind::Merge(parts) = record.kind => {
                parts.iter().try_for_each(|part| self.expr(part))?;
                self.equivalent(record.ty, cx.intersection(parts.iter().map(|part| part.ty)), span)
            }
            ExprKind::Record { value, .. } | ExprKind::Project(value, _) | ExprKind::Unfold(value) => {
                self.expr(value)
            }
            ExprKind::Merge(parts) => {
                parts.iter().try_for_each(|part| self.expr(part))?;
                self.disjoint(parts.iter().map(|part| part.ty), span)
            }
            ExprKind::Upcast(value) => self.upcast(value, expr.ty),
            ExprKind::Let(var, value, body) => {
                self.typed(value, var.ty)?;
                self.under([var], body)
            }
            ExprKind::Fix(var, body) => {
                self.under([var], body)?;
                self.equivalent(body.ty, var.ty, span)
            }
            ExprKind::Fold(value) => match cx.unfold(expr.ty) {
                Some(unfolding) => self.typed(value, unfolding),
                None => Err(Diagnostic::error(span, format!("`{}` is not a `fix` type", expr.ty)).into()),
            },
            ExprKind::If(condition, then, otherwise) => {
                self.typed(condition, cx.base(Base::Bool))?;
                self.expr(then)?;
                self.typed(otherwise, then.ty)
            }
            ExprKind::Switch(scrutinee, cases) => {
                self.expr(scrutinee)?;
                for case in cases {
                    self.under([case.var], case.body)?;
                    self.equivalent(case.body.ty, expr.ty, case.body.span)?;
                }
                let types: Vec<_> = cases.iter().map(|case| case.var.ty).collect();
                require(cx.switch_plan(scrutinee.ty, &types).is_some(), span, || {
                    format!("the cases do not cover `{}`", scrutinee.ty)
                })
            }
            ExprKind::Primitive(primitive, operands) => self.primitive(expr, primitive, operands),
            ExprKind::Sugar(sugar) => self.sugar(expr, sugar),
        }
    }

    fn apply(&mut self, function: Expr<'a>, argument: Expr<'a>) -> Verdict {
        self.expr(function)?;
        self.expr(argument)?;
        let parts = operative_components(self.cx, function.ty);
        parts.iter().try_for_each(|part| match part.kind {
            TypeKind::Arrow { param, .. } if parts.len() == 1 => {
                self.equivalent(argument.ty, param, argument.span)
            }
            TypeKind::Arrow { param, .. } => self.subtype(argument.ty, param, argument.span),
            _ => Ok(()),
        })
    }

    fn primitive(&mut self, expr: Expr<'a>, primitive: Primitive, operands: &[Expr<'a>]) -> Verdict {
        use Primitive::{Append, Array, Assign, Deref, Element, Length, NewRef, SameRef, Undefined};
        let cx = self.cx;
        operands.iter().try_for_each(|operand| self.expr(operand))?;
        let expected = match (primitive, operands) {
            (Primitive::Base(operator, base), _) if operands.len() == operator.arity() => {
                Some(vec![cx.base(base); operands.len()])
            }
            (Array, _) if let TypeKind::Array(element) = expr.ty.kind => Some(vec![element; operands.len()]),
            (Undefined, []) | (Length | NewRef | Deref, [_]) => Some(Vec::new()),
            (Primitive::Import, [_]) => Some(vec![cx.base(Base::String)]),
            (Primitive::Export, _) if let (pairs, []) = operands.as_chunks() => {
                Some(pairs.iter().flat_map(|[_, value]| [cx.base(Base::String), value.ty]).collect())
            }
            (Element, [array, _]) => Some(vec![array.ty, cx.base(Base::Int)]),
            (Append, [left, _]) => Some(vec![left.ty, left.ty]),
            (Assign, [target, _]) if let TypeKind::Ref(contents) = sole(cx, target.ty).kind => {
                Some(vec![target.ty, contents])
            }
            (SameRef, [_, right]) if let TypeKind::Ref(_) = sole(cx, right.ty).kind => Some(Vec::new()),
            _ => None,
        };
        let expected = expected.ok_or_else(|| {
            Diagnostic::error(expr.span, format!("`{primitive:?}` does not take these operands"))
        })?;
        operands
            .iter()
            .zip(expected)
            .try_for_each(|(operand, ty)| self.equivalent(operand.ty, ty, operand.span))
    }

    fn under(&mut self, vars: impl IntoIterator<Item = Var<'a>> + Clone, body: Expr<'a>) -> Verdict {
        vars.clone().into_iter().try_for_each(|var| self.scope.bind(var, body.span))?;
        self.expr(body)?;
        vars.into_iter().for_each(|var| self.scope.unbind(var));
        Ok(())
    }

    fn typed(&mut self, expr: Expr<'a>, expected: Type<'a>) -> Verdict {
        self.expr(expr)?;
        self.equivalent(expr.ty, expected, expr.span)
    }

    fn upcast(&mut self, value: Expr<'a>, target: Type<'a>) -> Verdict {
        self.expr(value)?;
        self.subtype(value.ty, target, value.span)
    }

    fn equivalent(&self, found: Type<'a>, expected: Type<'a>, span: Span) -> Verdict {
        require(self.cx.equivalent(found, expected), span, || {
            format!("expected `{expected}`, found `{found}`")
        })
    }

    fn subtype(&self, source: Type<'a>, target: Type<'a>, span: Span) -> Verdict {
        require(self.cx.is_subtype(source, target), span, || {
            format!("`{source}` is not a subtype of `{target}`")
        })
    }

    fn disjoint(&self, types: impl IntoIterator<Item = Type<'a>>, span: Span) -> Verdict {
        let mut before = self.cx.top();
        for ty in types {
            if let Some(overlap) = self.cx.why_not_disjoint(before, ty) {
                let message = format!("`{}` and `{}` are not disjoint", overlap.left, overlap.right);
                return Err(Diagnostic::error(span, message).into());
            }
            before = self.cx.intersection([before, ty]);
        }
        Ok(())
    }
}
