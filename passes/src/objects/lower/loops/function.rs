//! A curried function taken apart, and its saturated calls.

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Definition, Expr, ExprKind, Var};
use fiplus_ir::types::{Index, Key, TypeKind, TypeVar};

pub(super) struct Function<'a> {
    name: Var<'a>,
    /// Outermost first.
    pub layers: Vec<Layer<'a>>,
    pub body: Expr<'a>,
}

/// One `Lambda` or `AttributeLambda`.
pub(super) struct Layer<'a> {
    pub function: Expr<'a>,
    /// Its slot in the object around it, unless it is bare.
    pub key: Option<Key<'a>>,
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
        while let Some((layer, inner)) = abstraction(body) {
            let (between, rest) = Some(inner.as_block())
                .filter(|(_, rest)| abstraction(rest).is_some())
                .unwrap_or((&[], inner));
            layers.push(Layer { between, ..layer });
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
            arguments.push(argument);
            call = match (callee.kind, layer.key) {
                (_, None) => callee,
                (ExprKind::Read(function, _), _) => function,
                _ => return None,
            };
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

/// The outermost layer of a function, and its body.
fn abstraction(expr: Expr<'_>) -> Option<(Layer<'_>, Expr<'_>)> {
    let (function, key) = match expr.kind {
        ExprKind::Object(&[slot]) => (slot.value, Some(slot.key)),
        _ => (expr, None),
    };
    let (param, body) = match function.kind {
        ExprKind::Lambda(&[var], body) => (Param::Value(var), body),
        ExprKind::AttributeLambda(var, body) => (Param::Type(var), body),
        _ => return None,
    };
    Some((Layer { function, key, param, between: &[] }, body))
}
