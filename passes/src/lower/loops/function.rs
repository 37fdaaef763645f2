//! A curried function taken apart, and its saturated calls.

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Definition, Expr, ExprKind, Slot, Var};
use fiplus_ir::types::{Index, TypeKind, TypeVar};

pub(super) struct Function<'a> {
    name: Var<'a>,
    /// Outermost first.
    pub layers: Vec<Layer<'a>>,
    pub body: Expr<'a>,
}

/// One `Lambda` or `AttributeLambda`.
pub(super) struct Layer<'a> {
    pub slot: Slot<'a>,
    pub param: Param<'a>,
    /// What runs after this parameter is given and before the next.
    pub between: &'a [Binding<'a>],
}

#[derive(Clone, Copy)]
pub(super) enum Param<'a> {
    Value(Var<'a>),
    Type(TypeVar<'a>),
}

pub(super) enum Argument<'a> {
    Value(Expr<'a>),
    Type(Index<'a>),
}

impl<'a> Function<'a> {
    pub fn new(definition: Definition<'a>) -> Self {
        let (mut layers, mut body) = (Vec::new(), definition.value);
        while let Some((slot, param, inner)) = abstraction(body) {
            let (between, rest) = Some(inner.as_block())
                .filter(|(_, rest)| abstraction(rest).is_some())
                .unwrap_or((&[], inner));
            layers.push(Layer { slot, param, between });
            body = rest;
        }
        Function { name: definition.var, layers, body }
    }

    /// Those that are bound on the way to the body.
    pub fn variables(&self) -> impl Iterator<Item = Var<'a>> {
        self.layers.iter().flat_map(|layer| {
            let param = if let Param::Value(var) = layer.param { Some(var) } else { None };
            param.into_iter().chain(layer.between.iter().flat_map(Binding::definitions).map(|each| each.var))
        })
    }

    pub fn works_between_parameters(&self) -> bool {
        self.layers.iter().any(|layer| !layer.between.is_empty())
    }

    pub fn type_params(&self) -> impl Iterator<Item = TypeVar<'a>> {
        self.layers
            .iter()
            .filter_map(|layer| if let Param::Type(var) = layer.param { Some(var) } else { None })
    }

    /// The arguments of a call that gives this function one for each layer.
    pub fn self_call(&self, mut call: Expr<'a>) -> Option<Vec<Argument<'a>>> {
        let mut arguments = Vec::new();
        for layer in self.layers.iter().rev() {
            let (callee, argument) = match (call.kind, layer.param) {
                (ExprKind::Call(callee, &[value]), Param::Value(_)) => (callee, Argument::Value(value)),
                (ExprKind::AttributeCall(callee, index), Param::Type(_)) => (callee, Argument::Type(index)),
                _ => return None,
            };
            let ExprKind::Read(function, _) = callee.kind else { return None };
            arguments.push(argument);
            call = function;
        }
        arguments.reverse();
        (call.as_var() == Some(self.name) && !arguments.is_empty()).then_some(arguments)
    }

    pub fn changes_types(&self, cx: Cx<'a>, call: &[Argument<'a>]) -> bool {
        self.type_params().map(|var| variable_index(cx, var)).ne(call.iter().filter_map(Argument::index))
    }
}

impl<'a> Argument<'a> {
    pub fn value(&self) -> Option<Expr<'a>> {
        if let Argument::Value(value) = self { Some(value) } else { None }
    }

    pub fn index(&self) -> Option<Index<'a>> {
        if let Argument::Type(index) = self { Some(*index) } else { None }
    }
}

pub(super) fn variable_index<'a>(cx: Cx<'a>, var: TypeVar<'a>) -> Index<'a> {
    cx.index(cx.ty(TypeKind::Var(var)))
}

fn abstraction(expr: Expr<'_>) -> Option<(Slot<'_>, Param<'_>, Expr<'_>)> {
    let ExprKind::Object(&[slot]) = expr.kind else { return None };
    match slot.value.kind {
        ExprKind::Lambda(&[var], body) => Some((slot, Param::Value(var), body)),
        ExprKind::AttributeLambda(var, body) => Some((slot, Param::Type(var), body)),
        _ => None,
    }
}
