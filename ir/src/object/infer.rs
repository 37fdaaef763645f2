//! The shapes that the text form leaves out. The printer writes a shape just where this would give another.

use super::{Attribute, Convention, Dialect, Expr, ExprKind, Shape, Singleton};
use crate::literal::Primitive;
use crate::types::{Base, Type, TypeKind};
use crate::{Cx, kinded};

impl Dialect {
    /// Whether every shape is part of the text. Otherwise only those of `Fix` and `Pick` nodes are.
    pub(super) fn keeps_shapes(self) -> bool {
        self.convention != Convention::Bare || self.exact_shapes
    }

    /// The shape of a node, if it follows from those of its operands and binders.
    pub(super) fn infer<'a>(self, cx: Cx<'a>, kind: ExprKind<'a>) -> Option<Shape<'a>> {
        if self.convention == Convention::Typed { infer_typed(cx, kind) } else { infer(cx, kind) }
    }
}

fn infer<'a>(cx: Cx<'a>, kind: ExprKind<'a>) -> Option<Shape<'a>> {
    use ExprKind::*;
    let object = |ty| Shape::Object(cx.index(ty));
    let ty = |shape: Shape<'a>| shape.index().map(|index| index.ty);
    match kind {
        Var(var) => Some(var.shape),
        Literal(literal) => slot(cx, cx.base(literal.base())),
        Primitive(primitive, operands) => infer_primitive(cx, primitive, operands),
        Object(slots) => Some(Shape::Object(cx.index_of_keys(slots.iter().map(|slot| slot.key)))),
        Read(_, key) => Some(Shape::contents(cx, key)),
        Merge(parts) => {
            let keys = parts.iter().filter_map(|part| part.shape.index()).flat_map(|index| index.keys);
            Some(Shape::Object(cx.index_of_keys(keys.copied())))
        }
        Coerce { to, .. } => Some(object(to)),
        Fresh(operand) | Copy(operand) => Some(operand.shape),
        Lambda(params, body) => {
            let arrow = |result, param: &super::Var<'a>| Some(cx.arrow(ty(param.shape)?, result));
            slot(cx, params.iter().rev().try_fold(ty(body.shape)?, arrow)?)
        }
        Call(function, arguments) => {
            let result = |ty: Type<'a>, _| match ty.kind {
                TypeKind::Arrow { result, .. } => Some(result),
                _ => None,
            };
            let Shape::Slot(key) = function.shape else { return None };
            arguments.iter().try_fold(key.ty, result).map(object)
        }
        AttributeLambda(var, body) => slot(cx, cx.forall(var, ty(body.shape)?)),
        AttributeCall(function, index) => match function.shape.slot_kind()? {
            TypeKind::Forall { body, .. } => Some(object(cx.instantiate(body, index.ty))),
            _ => None,
        },
        Delay(value) => Some(value.shape.index().map_or(value.shape, Shape::Lazy)),
        Force(cell) => Some(cell.shape.index().map_or(cell.shape, Shape::Object)),
        IsCell(_) => slot(cx, cx.base(Base::Bool)),
        Map(_, arm) => match arm.body.shape {
            Shape::Object(element) => slot(cx, cx.ty(TypeKind::Array(element.ty))),
            _ => Some(Shape::Host),
        },
        View(_, [read, _]) => slot(cx, cx.ty(TypeKind::Ref(ty(read.body.shape)?))),
        Case(_, [left, right]) => Some(either(left.body, right.body)),
        If(_, then, otherwise) => Some(either(then, otherwise)),
        Block(_, result) => Some(result.shape),
        Fix(arm) => Some(arm.var.shape),
        Loop(inner) if !only_continues(inner.body) => {
            let first = inner.attributes.iter().map(|&(var, first)| (var, first.ty)).collect();
            Some(inner.body.shape.substitute(cx, &first))
        }
        Tuple(_) => Some(Shape::Host),
        Pick(_) | Inject(..) | Fail(_) | Loop(_) | Continue(..) => None,
    }
}

fn infer_primitive<'a>(cx: Cx<'a>, primitive: Primitive, operands: &[Expr<'a>]) -> Option<Shape<'a>> {
    let first = || operands.first().map(|operand| operand.shape);
    let ty = match primitive {
        Primitive::Base(operator, base) => cx.base(operator.result(base)?),
        Primitive::Array => cx.ty(TypeKind::Array(first()?.index()?.ty)),
        Primitive::NewRef => cx.ty(TypeKind::Ref(first()?.index()?.ty)),
        Primitive::Length => cx.base(Base::Int),
        Primitive::Assign | Primitive::Export => cx.base(Base::Unit),
        Primitive::SameRef => cx.base(Base::Bool),
        Primitive::Undefined => cx.bot(),
        Primitive::Unfinished | Primitive::Select | Primitive::Import => return None,
        Primitive::Load | Primitive::Store | Primitive::Closure | Primitive::Variant | Primitive::Switch => {
            return None;
        }
        Primitive::Append | Primitive::Extend | Primitive::Fill => return first(),
        Primitive::Update | Primitive::Memo => return first(),
        Primitive::Element | Primitive::Deref => match first()?.slot_kind()? {
            TypeKind::Array(inner) | TypeKind::Ref(inner) => return Some(Shape::Object(cx.index(inner))),
            _ => return None,
        },
    };
    slot(cx, ty)
}

fn infer_typed<'a>(cx: Cx<'a>, kind: ExprKind<'a>) -> Option<Shape<'a>> {
    use ExprKind::*;
    let ty = match kind {
        Var(var) => return Some(var.shape),
        If(_, result, _) | Block(_, result) => return Some(result.shape),
        Literal(literal) => cx.kinded_base(literal.base()),
        Lambda([param], body) => cx.kinded_function(param.shape.value_type()?, body.shape.value_type()?),
        Call(callee, attributes) if let Shape::Generic(generic) = callee.shape => {
            let scheme = kinded::Scheme { variables: generic.variables, body: generic.body };
            scheme.instantiate(cx, &generic.type_arguments(attributes)?)
        }
        Call(function, _) => result_of(function)?,
        Tuple(items) => {
            cx.kinded_tuple(items.iter().map(|item| item.shape.value_type()).collect::<Option<Vec<_>>>()?)
        }
        Primitive(primitive, operands) => infer_typed_primitive(cx, primitive, operands)?,
        _ => return None,
    };
    Some(Shape::Value(ty))
}

fn infer_typed_primitive<'a>(
    cx: Cx<'a>,
    primitive: Primitive,
    operands: &[Expr<'a>],
) -> Option<kinded::Type<'a>> {
    match (primitive, operands) {
        (Primitive::Base(operator, base), _) => Some(cx.kinded_base(operator.result(base)?)),
        (Primitive::Length, _) => Some(cx.kinded_base(Base::Int)),
        (Primitive::Array, [first, ..]) => {
            Some(cx.kinded_type(kinded::TypeKind::Array(first.shape.value_type()?)))
        }
        (Primitive::Element, [array, _]) => array.shape.value_type()?.kind.children().next(),
        (Primitive::Load | Primitive::Store | Primitive::Closure, [_, same])
        | (Primitive::Append | Primitive::Update, [same, ..]) => same.shape.value_type(),
        (Primitive::Select, [_, offset]) => match offset.shape.singleton()? {
            Singleton { attribute: Attribute::Index(label), of } => of.field(label),
            _ => None,
        },
        (Primitive::Variant, [offset, _]) => Some(offset.shape.singleton()?.of),
        (Primitive::Switch, [_, arm, ..]) => result_of(arm),
        _ => None,
    }
}

fn result_of(function: Expr<'_>) -> Option<kinded::Type<'_>> {
    if let kinded::TypeKind::Function(_, result) = function.shape.value_type()?.kind {
        Some(result)
    } else {
        None
    }
}

/// The singleton that the first operand of a `load`, `store` or `closure` must have, and so need not show.
pub(super) fn implied_size<'a>(primitive: Primitive, operands: &[Expr<'a>]) -> Option<Singleton<'a>> {
    let stored = match (primitive, operands) {
        (Primitive::Load | Primitive::Store, [_, value]) => value.shape,
        (Primitive::Closure, [_, lambda]) if let ExprKind::Lambda([param], _) = lambda.kind => param.shape,
        _ => return None,
    };
    Some(Attribute::Size.of(stored.value_type()?))
}

fn slot<'a>(cx: Cx<'a>, ty: Type<'a>) -> Option<Shape<'a>> {
    cx.key(ty).map(Shape::Slot)
}

fn either<'a>(first: Expr<'a>, second: Expr<'a>) -> Shape<'a> {
    if first.shape != second.shape && only_continues(first) { second.shape } else { first.shape }
}

/// Whether every tail is a `Continue`. Such an expression takes the shape of its parent.
pub(super) fn only_continues(expr: Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Continue(..) => true,
        ExprKind::Block(_, result) => only_continues(result),
        ExprKind::If(_, then, otherwise) => only_continues(then) && only_continues(otherwise),
        ExprKind::Case(_, arms) => arms.iter().all(|arm| only_continues(arm.body)),
        _ => false,
    }
}
