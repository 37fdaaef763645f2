//! The rule for each form of expression.

use std::cell::OnceCell;
use std::rc::Rc;

use fiplus_ir::core::{Case, Expr, ExprKind, Var};
use fiplus_ir::types::{Base, SwitchPlan, Type, TypeKind};
use fiplus_ir::{Name, Span};

use crate::casts::Site;
use crate::operators::Scalar;
use crate::scope::{Scope, Types};
use crate::value::{Argument, Part, Parts, Step, Value};
use crate::{Error, Evaluator, Failure, Result};

impl<'a> Evaluator<'a> {
    pub(crate) fn eval(&self, expr: Expr<'a>, scope: &Scope<'a>) -> Result<Value<'a>> {
        self.finish(self.step(expr, scope)?)
    }

    /// Follows expressions in tail position, which therefore take no stack.
    pub(crate) fn finish(&self, mut step: Step<'a>) -> Result<Value<'a>> {
        loop {
            step = match step {
                Step::Done(value) => return Ok(value),
                Step::Next(expr, scope) => self.step(expr, &scope)?,
            };
        }
    }

    /// An argument, definition, field or element: what runs at once by value, and waits by need.
    pub(crate) fn operand(&self, expr: Expr<'a>, scope: &Scope<'a>) -> Result<Value<'a>> {
        if !self.by_need {
            return self.eval(expr, scope);
        }
        let mut inner = expr;
        while let ExprKind::Upcast(value) = inner.kind
            && self.choices.equivalent(value.ty, inner.ty)
        {
            inner = value;
        }
        match inner.kind {
            ExprKind::Var(var) => self.look_up(scope, var),
            _ => Ok(self.suspend(expr, scope, expr.span)),
        }
    }

    fn suspend(&self, expr: Expr<'a>, scope: &Scope<'a>, span: Span) -> Value<'a> {
        let scope = scope.clone();
        self.delay(span, move |this| this.eval(expr, &scope))
    }

    fn step(&self, expr: Expr<'a>, scope: &Scope<'a>) -> Result<Step<'a>> {
        use ExprKind::*;
        self.tick()?;
        let (ty, types) = (expr.ty, &*scope.types);
        let site = || Site { types: Rc::clone(&scope.types), span: expr.span };
        Ok(Step::Done(match expr.kind {
            Literal(literal) => self.single(ty, types, Scalar::from(literal).into()),
            Var(var) => self.demand(&self.look_up(scope, var)?, ty, types)?,
            Lambda(..) | TypeLambda(..) => self.single(ty, types, closure(expr, scope.clone())),
            Apply(function, argument) => {
                let (callee, value) = (self.eval(function, scope)?, self.operand(argument, scope)?);
                return self.call_each(&callee, function.ty, types, &|component| {
                    let TypeKind::Arrow { param, .. } = component.kind else { return Err(Failure::Stuck) };
                    self.cast_operand(&value, argument.ty, param, &site()).map(Argument::Value)
                });
            }
            TypeApply(function, argument) => {
                let argument = |_| Ok(Argument::Type(self.close(argument, types)));
                return self.call_each(&self.eval(function, scope)?, function.ty, types, &argument);
            }
            Record { value, lazy, .. } if lazy || self.by_need => {
                self.single(ty, types, Part::Field(self.suspend(value, scope, expr.span)))
            }
            Record { value, .. } | Fold(value) => {
                self.single(ty, types, Part::Field(self.eval(value, scope)?))
            }
            Project(record, label) => self.project(&self.eval(record, scope)?, record.ty, label, types)?,
            Unfold(value) => self.force(&self.field(&self.eval(value, scope)?, value.ty, types)?)?,
            Merge(parts) => self.merge_all(parts.iter().map(|part| self.eval(part, scope)))?,
            Upcast(value) if self.choices.equivalent(value.ty, ty) => {
                return Ok(Step::Next(value, scope.clone()));
            }
            Upcast(value) => self.cast(&[(self.eval(value, scope)?, value.ty)], ty, &site())?,
            Let(var, value, body) => {
                let is_sequence = var.name == Name::NONE && var.ty.kind == TypeKind::Base(Base::Unit);
                let value = if is_sequence { self.eval(value, scope)? } else { self.operand(value, scope)? };
                return Ok(Step::Next(body, self.bind(scope, var, value)));
            }
            Fix(var, body) => self.fix(var, body, scope, expr.span)?,
            If(condition, then, otherwise) => {
                let holds = self.read(&self.eval(condition, scope)?, condition.ty, types)?;
                let branch = if matches!(holds, Part::Bool(true)) { then } else { otherwise };
                return Ok(Step::Next(branch, scope.clone()));
            }
            Switch(scrutinee, cases) => return self.switch(scrutinee, cases, scope, &site()),
            Primitive(primitive, operands) => self.primitive(primitive, expr, operands, scope)?,
            Sugar(_) => return Err(Failure::Stuck),
        }))
    }

    /// Calls every component from left to right, and merges the results.
    fn call_each(
        &self,
        callee: &Value<'a>,
        ty: Type<'a>,
        types: &Types<'a>,
        argument: &dyn Fn(Type<'a>) -> Result<Argument<'a>>,
    ) -> Result<Step<'a>> {
        let call = |&component: &Type<'a>| self.call(callee, component, types, argument(component)?);
        match &*self.choices.components(ty, None) {
            [only] => call(only),
            several => self.merge_all(several.iter().map(|each| self.finish(call(each)?))).map(Step::Done),
        }
    }

    pub(crate) fn call(
        &self,
        callee: &Value<'a>,
        component: Type<'a>,
        types: &Types<'a>,
        argument: Argument<'a>,
    ) -> Result<Step<'a>> {
        self.tick()?;
        match self.read(callee, component, types)? {
            Part::Function(function) => function(self, argument),
            // Its result is top-like, so it was not kept.
            _ => Ok(Step::Done(self.top())),
        }
    }

    fn project(
        &self,
        record: &Value<'a>,
        ty: Type<'a>,
        label: Name<'a>,
        types: &Types<'a>,
    ) -> Result<Value<'a>> {
        let field = |&component: &Type<'a>| self.force(&self.field(record, component, types)?);
        match &*self.choices.components(ty, Some(label)) {
            [only] => field(only),
            several => self.merge_all(several.iter().map(field)),
        }
    }

    /// Until the body has a value, self is a merge of stand-ins, which can be moved about but not used.
    #[inline(never)]
    fn fix(&self, var: Var<'a>, body: Expr<'a>, scope: &Scope<'a>, span: Span) -> Result<Value<'a>> {
        let finished = Rc::new(OnceCell::<Value<'a>>::new());
        let stand_ins = self.tags(var.ty, &scope.types).iter().map(|&tag| {
            let finished = Rc::clone(&finished);
            let object = move || finished.get().cloned().ok_or(Failure::Error(Error::Unfinished, span));
            let part = match tag.ty.kind {
                TypeKind::Arrow { .. } | TypeKind::Forall { .. } => {
                    Part::Function(Rc::new(move |this, argument| {
                        this.call(&object()?, tag.ty, &Types::default(), argument)
                    }))
                }
                TypeKind::Record { .. } | TypeKind::Fix { .. } => {
                    Part::Field(self.delay(span, move |this| {
                        this.force(&this.field(&object()?, tag.ty, &Types::default())?)
                    }))
                }
                _ => Part::Promised(self.delay(span, move |this| {
                    let types = &Types::default();
                    Ok(this.single(tag.ty, types, this.read(&object()?, tag.ty, types)?))
                })),
            };
            (tag, part)
        });
        let this = self.merge(stand_ins.collect());
        self.tie(&this, &self.eval(body, &self.bind(scope, var, this.clone()))?);
        Ok(finished.get_or_init(|| this).clone())
    }

    #[inline(never)]
    fn switch(
        &self,
        scrutinee: Expr<'a>,
        cases: &[Case<'a>],
        scope: &Scope<'a>,
        site: &Site<'a>,
    ) -> Result<Step<'a>> {
        let plan = self.choices.switch(scrutinee.ty, cases.iter().map(|case| case.var.ty).collect());
        let (mut plan, mut value) = (plan.as_deref().ok_or(Failure::Stuck)?, self.eval(scrutinee, scope)?);
        loop {
            (plan, value) = match plan {
                SwitchPlan::Split { union, left, right } => match self.read(&value, *union, &scope.types)? {
                    Part::Left(held) => (&**left, held),
                    Part::Right(held) => (&**right, held),
                    _ => return Err(Failure::Stuck),
                },
                &SwitchPlan::Take { case, from } => {
                    let Case { var, body } = cases[case];
                    let value = self.cast(&[(value, from)], var.ty, site)?;
                    return Ok(Step::Next(body, self.bind(scope, var, value)));
                }
            };
        }
    }

    fn merge_all(&self, values: impl Iterator<Item = Result<Value<'a>>>) -> Result<Value<'a>> {
        let mut parts = Parts::default();
        for value in values {
            value?.add_to(&mut parts);
        }
        Ok(self.merge(parts))
    }
}

fn closure<'a>(abstraction: Expr<'a>, scope: Scope<'a>) -> Part<'a> {
    Part::Function(Rc::new(move |this, argument| match (abstraction.kind, argument) {
        (ExprKind::Lambda(var, body), Argument::Value(value)) => {
            Ok(Step::Next(body, this.bind(&scope, var, value)))
        }
        (ExprKind::TypeLambda(var, body), Argument::Type(ty)) => {
            Ok(Step::Next(body, scope.with_type(var, ty)))
        }
        _ => Err(Failure::Stuck),
    }))
}
