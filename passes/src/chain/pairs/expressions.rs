//! The forms that make values or choose between them.
//!
//! Wherever `core` allows an equivalent type, the one that is wanted is pushed down to the tails. So a function
//! is built with the layout that it needs, and its call to itself stays in tail position.

use fiplus_ir::core::{self, Case, ExprKind};
use fiplus_ir::direct::Expr;
use fiplus_ir::types::{SwitchPlan, Type, TypeKind};

use super::{Pairs, Value};

impl<'a> Pairs<'_, 'a> {
    pub(super) fn define(&mut self, var: core::Var<'a>, value: core::Expr<'a>) {
        let value = self.expr(value, var.ty);
        self.bind(var, value);
    }

    pub(super) fn bind(&mut self, var: core::Var<'a>, value: Expr<'a>) {
        let expr = self.named(var.name, value);
        self.vars.insert(var, Value { expr, ty: var.ty });
    }

    /// As [`Self::expr`], for what must not run before the expressions to its left.
    pub(super) fn operand(&mut self, expr: core::Expr<'a>, wanted: Type<'a>) -> Expr<'a> {
        self.block(|this| this.expr(expr, wanted))
    }

    /// Its value in the layout of `wanted`, which is equivalent to its type.
    pub(super) fn expr(&mut self, expr: core::Expr<'a>, wanted: Type<'a>) -> Expr<'a> {
        self.at(expr, |this| {
            let value = this.translate(expr, wanted);
            this.convert(value, wanted)
        })
    }

    /// Its value in whichever equivalent layout takes no conversion.
    pub(super) fn value(&mut self, expr: core::Expr<'a>) -> Value<'a> {
        let expr = self.without_conversions(expr);
        self.at(expr, |this| this.translate(expr, expr.ty))
    }

    pub(super) fn without_conversions(&self, mut expr: core::Expr<'a>) -> core::Expr<'a> {
        while let ExprKind::Upcast(value) = expr.kind
            && self.cx.equivalent(value.ty, expr.ty)
        {
            expr = value;
        }
        expr
    }

    fn at<T>(&mut self, expr: core::Expr<'a>, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.b;
        self.b = outer.at(expr.span);
        let built = build(self);
        self.b = outer;
        built
    }

    /// In the layout of `wanted` if that comes for free.
    fn translate(&mut self, expr: core::Expr<'a>, wanted: Type<'a>) -> Value<'a> {
        use ExprKind::*;
        let (b, cx) = (self.b, self.cx);
        let ty = match expr.kind {
            Record { .. } | Fold(_) if wanted.is_top_like => expr.kind.infer(cx).unwrap_or(expr.ty),
            Lambda(..) | TypeLambda(..) | Record { .. } | Fold(_) => self.sole(wanted),
            _ => wanted,
        };
        let built = match (expr.kind, ty.kind) {
            (Lambda(..) | TypeLambda(..) | Record { lazy: true, .. }, _) if ty.is_top_like => {
                self.inhabitant(ty)
            }
            (Literal(literal), _) => {
                let ty = cx.base(literal.base());
                return Value { expr: self.hold(ty, b.literal(literal)), ty };
            }
            (Var(var), _) if let Some(&value) = self.vars.get(&var) => return value,
            (Lambda(var, body), TypeKind::Arrow { param, result, .. }) => {
                let layout = cx.direct_var(var.name, self.layouts.of(param));
                self.vars.insert(var, Value { expr: b.var(layout), ty: param });
                b.lambda(&[], &[layout], self.operand(body, result))
            }
            (TypeLambda(var, body), TypeKind::Forall { body: result, .. }) => self
                .type_function(var, |this| {
                    this.expr(body, cx.instantiate(result, cx.ty(TypeKind::Var(var))))
                }),
            (Record { value, lazy: true, .. }, TypeKind::Record { field, .. }) => {
                self.delay(ty, Some(self.site()), |this| this.expr(value, field))
            }
            (Record { value, .. } | Fold(value), _) if let Some(inside) = self.inside(ty) => {
                let contents = self.expr(value, inside);
                self.hold(ty, contents)
            }
            (Merge(parts), _) => return self.merge(parts, |this, part| this.value(part)),
            (Upcast(value), _) if cx.equivalent(value.ty, expr.ty) => {
                return self.at(value, |this| this.translate(value, wanted));
            }
            (Upcast(value), _) => {
                let source = Value { expr: self.expr(value, value.ty), ty: value.ty };
                return Value { expr: self.upcast(&[source], expr.ty), ty: expr.ty };
            }
            (Let(var, value, body), _) => {
                self.define(var, value);
                self.expr(body, ty)
            }
            (Fix(var, body), _) => return self.fix(var, body),
            (If(condition, then, otherwise), _) => {
                let holds = self.contents(condition).expr;
                b.if_(holds, self.operand(then, ty), self.operand(otherwise, ty))
            }
            (Switch(scrutinee, cases), _) => self.switch(scrutinee, cases, ty),
            (Apply(function, argument), _) => return self.apply(function, argument),
            (TypeApply(function, argument), _) => return self.type_apply(function, argument),
            (Project(record, label), _) => return self.project(record, label),
            (Unfold(value), _) => return self.unfold(value),
            (Primitive(primitive, operands), _) => return self.primitive(primitive, operands, expr.ty),
            _ => self.ill_typed(ty),
        };
        Value { expr: built, ty }
    }

    /// Runs the parts in order, and pairs them up from the left.
    pub(super) fn merge<T: Copy>(
        &mut self,
        parts: &[T],
        mut run: impl FnMut(&mut Self, T) -> Value<'a>,
    ) -> Value<'a> {
        let (b, cx) = (self.b, self.cx);
        let mut merged = Value { expr: b.tuple(&[]), ty: cx.top() };
        for (at, &part) in parts.iter().enumerate() {
            if at == 0 {
                merged = run(self, part);
                continue;
            }
            let (left, right) = (self.shared(merged), run(self, part));
            merged = match (left.ty.kind, right.ty.kind) {
                (TypeKind::Top, _) => right,
                (_, TypeKind::Top) => {
                    self.share(right.expr);
                    left
                }
                _ => Value {
                    expr: b.tuple(&[left.expr, right.expr]),
                    ty: cx.intersection([left.ty, right.ty]),
                },
            };
        }
        merged
    }

    fn switch(&mut self, scrutinee: core::Expr<'a>, cases: &[Case<'a>], wanted: Type<'a>) -> Expr<'a> {
        let (b, cx) = (self.b, self.cx);
        let types: Vec<_> = cases.iter().map(|case| case.var.ty).collect();
        let Some(plan) = cx.switch_plan(scrutinee.ty, &types) else { return self.ill_typed(wanted) };
        let value = Value { expr: self.expr(scrutinee, scrutinee.ty), ty: scrutinee.ty };
        let mut run = |this: &mut Self, at: usize, value| {
            this.bind(cases[at].var, value);
            this.expr(cases[at].body, wanted)
        };
        let mut reached = plan.cases();
        reached.sort_unstable();
        if reached.is_sorted_by(|a, b| a < b) {
            return self.dispatch(&plan, value, &types, &mut run);
        }
        // Several alternatives share a case, so they are first sorted into a sum of the cases.
        let sum = cx.con_sum(types.iter().map(|&ty| self.layouts.of(ty)));
        let sorted = self.dispatch(&plan, value, &types, &mut |_, at, value| b.inject(at as u32, sum, value));
        self.case(sorted, run)
    }

    /// `arrive` gets the position of a case, and the value upcast to its type.
    fn dispatch(
        &mut self,
        plan: &SwitchPlan<'a>,
        value: Value<'a>,
        cases: &[Type<'a>],
        arrive: &mut dyn FnMut(&mut Self, usize, Expr<'a>) -> Expr<'a>,
    ) -> Expr<'a> {
        match plan {
            &SwitchPlan::Take { case, .. } => {
                let value = self.upcast(&[value], cases[case]);
                arrive(self, case, value)
            }
            SwitchPlan::Split { union, left, right } => {
                let component = self.component(value, *union);
                let expr = self.convert(component, *union);
                let held = self.read(Value { expr, ty: *union });
                let sides: Vec<_> = union.kind.children().map(|(side, _)| side).collect();
                self.case(held, |this, at, expr| {
                    this.dispatch([left, right][at], Value { expr, ty: sides[at] }, cases, arrive)
                })
            }
        }
    }
}
