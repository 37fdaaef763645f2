//! Calls, projections and unfoldings. Each goes to the components that it fits, and merges their results.

use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Name, core};
use rustc_hash::FxHashSet;

use super::{Pairs, Value};

#[derive(Clone, Copy)]
pub(super) enum Argument<'a> {
    /// Shared.
    Value(Value<'a>),
    Type(Type<'a>),
}

impl<'a> Pairs<'_, 'a> {
    pub(super) fn apply(&mut self, function: core::Expr<'a>, argument: core::Expr<'a>) -> Value<'a> {
        let (callee, components) = (self.value(function), self.cx.distinct_components(function.ty));
        if let [only] = self.live(components.clone())[..]
            && let TypeKind::Arrow { param, .. } = only.kind
            && self.cx.equivalent(argument.ty, param)
        {
            // Nothing comes between the calls of a curried function.
            let callee = self.component(callee, only);
            let TypeKind::Arrow { param, result, .. } = callee.ty.kind else { return callee };
            return Value {
                expr: self.b.call(callee.expr, &[], &[self.operand(argument, param)]),
                ty: result,
            };
        }
        let callee = self.shared(callee);
        let argument = Value { expr: self.expr(argument, argument.ty), ty: argument.ty };
        let argument = Argument::Value(self.shared(argument));
        self.distribute(callee, components, |this, callee, written| {
            let callee = Value { expr: this.convert(callee, written), ty: written };
            this.call(callee, argument)
        })
    }

    pub(super) fn type_apply(&mut self, function: core::Expr<'a>, argument: Type<'a>) -> Value<'a> {
        let (callee, components) = (self.value(function), self.cx.distinct_components(function.ty));
        self.distribute(callee, components, |this, callee, _| this.call(callee, Argument::Type(argument)))
    }

    pub(super) fn project(&mut self, record: core::Expr<'a>, label: Name<'a>) -> Value<'a> {
        let (value, components) = (self.value(record), self.cx.components_labelled(record.ty, label));
        self.distribute(value, components, |this, field, _| this.field(field))
    }

    pub(super) fn unfold(&mut self, folded: core::Expr<'a>) -> Value<'a> {
        let (value, components) = (self.value(folded), self.cx.distinct_components(folded.ty));
        self.distribute(value, components, |this, folded, _| this.field(folded))
    }

    /// What a base value, array or reference holds, and the component that held it.
    pub(super) fn contents(&mut self, operand: core::Expr<'a>) -> Value<'a> {
        let value = self.value(operand);
        let component = self.component(value, self.sole(value.ty));
        Value { expr: self.read(component), ..component }
    }

    /// The one component that a type is equivalent to.
    pub(super) fn sole(&self, ty: Type<'a>) -> Type<'a> {
        self.cx.distinct_components(ty).into_iter().find(|each| !each.is_top_like).unwrap_or(ty)
    }

    /// Calls one component, with the argument upcast for it.
    pub(super) fn call(&mut self, callee: Value<'a>, argument: Argument<'a>) -> Value<'a> {
        let b = self.b;
        match (callee.ty.kind, argument) {
            (TypeKind::Arrow { param, result, .. }, Argument::Value(value)) => {
                let argument = self.block(|this| this.upcast(&[value], param));
                Value { expr: b.call(callee.expr, &[], &[argument]), ty: result }
            }
            (TypeKind::Forall { body, .. }, Argument::Type(ty)) => {
                let expr = b.call(callee.expr, &[self.layouts.of(ty)], self.dictionary(ty).as_slice());
                Value { expr, ty: self.cx.instantiate(body, ty) }
            }
            _ => Value { expr: self.ill_typed(callee.ty), ..callee },
        }
    }

    fn field(&mut self, component: Value<'a>) -> Value<'a> {
        Value { expr: self.read(component), ty: self.inside(component.ty).unwrap_or(component.ty) }
    }

    /// `eliminate` gets each component as the value has it, and as the operand's type writes it.
    fn distribute(
        &mut self,
        value: Value<'a>,
        components: Vec<Type<'a>>,
        eliminate: impl Fn(&mut Self, Value<'a>, Type<'a>) -> Value<'a>,
    ) -> Value<'a> {
        let components = self.live(components);
        let value = if components.len() == 1 { value } else { self.shared(value) };
        self.merge(&components, |this, written| {
            let component = this.component(value, written);
            eliminate(this, component, written)
        })
    }

    /// Without any that is top-like, or equivalent to an earlier one.
    fn live(&self, mut components: Vec<Type<'a>>) -> Vec<Type<'a>> {
        let (mut seen, is_alone) = (FxHashSet::default(), components.len() == 1);
        components.retain(|&each| !each.is_top_like && (is_alone || seen.insert(self.cx.index(each))));
        components
    }
}
