//! The type that a node's operands imply. Passes build with it, the verifier compares with it, and the printer
//! leaves it out.

use super::{ExprKind, Sugar};
use crate::literal::Primitive;
use crate::types::{Base, Type, TypeKind};
use crate::{Context, Cx};

impl<'a> ExprKind<'a> {
    /// The type of a node of this form. `None` if the operands do not decide it, as for an upcast, a fold or
    /// an empty array, or if one has the wrong constructor.
    pub fn infer(self, cx: Cx<'a>) -> Option<Type<'a>> {
        use ExprKind::*;
        Some(match self {
            Literal(literal) => cx.base(literal.base()),
            Var(var) => var.ty,
            Lambda(var, body) => cx.arrow(var.ty, body.ty),
            TypeLambda(var, body) => cx.forall(var, body.ty),
            Apply(function, _) => distribute(cx, function.ty, |part| match part.kind {
                TypeKind::Arrow { result, .. } => Some(result),
                _ => None,
            })?,
            TypeApply(function, argument) => distribute(cx, function.ty, |part| match part.kind {
                TypeKind::Forall { body, .. } => Some(cx.instantiate(body, argument)),
                _ => None,
            })?,
            Record { label, value, .. } => cx.record(label, value.ty),
            Project(record, label) => cx.field_type(record.ty, label)?,
            Merge(parts) => cx.intersection(parts.iter().map(|part| part.ty)),
            Upcast(_) | Fold(_) => return None,
            Let(_, _, body) | Fix(_, body) | If(_, body, _) => body.ty,
            Unfold(value) => cx.unfold(sole(cx, value.ty))?,
            Switch(_, cases) => cases.first()?.body.ty,
            Primitive(primitive, operands) => {
                of_primitive(cx, primitive, operands.first().map(|first| first.ty))?
            }
            Sugar(sugar) => of_sugar(cx, sugar)?,
        })
    }

    /// Whether the operands decide the type. Otherwise the node's type is part of the form.
    pub(super) fn implies_type(self) -> bool {
        !matches!(
            self,
            ExprKind::Upcast(_)
                | ExprKind::Fold(_)
                | ExprKind::Primitive(Primitive::Array, [])
                | ExprKind::Primitive(Primitive::Import, _)
                | ExprKind::Sugar(Sugar::Exclude(_) | Sugar::Rename { .. })
        )
    }
}

#[doc(hidden)]
impl<'a> Context<'a> {
    /// The input and output of a trait, or of an intersection of traits.
    pub fn trait_sides(&'a self, ty: Type<'a>) -> Option<(Type<'a>, Type<'a>)> {
        let parts = operative_components(self, ty).into_iter().map(|part| match part.kind {
            TypeKind::Arrow { param, result, .. } => Some((param, result)),
            _ => None,
        });
        let (inputs, outputs): (Vec<_>, Vec<_>) = parts.collect::<Option<_>>()?;
        Some((self.intersection(inputs), join(self, outputs)?))
    }
}

/// The components that a call goes to: all but the top-like ones that are not functions or foralls.
pub(super) fn operative_components<'a>(cx: Cx<'a>, ty: Type<'a>) -> Vec<Type<'a>> {
    let mut parts = cx.distinct_components(ty);
    parts.retain(|part| {
        !part.is_top_like || matches!(part.kind, TypeKind::Arrow { .. } | TypeKind::Forall { .. })
    });
    parts
}

/// The one component that a type is equivalent to, or else the type itself.
pub(super) fn sole<'a>(cx: Cx<'a>, ty: Type<'a>) -> Type<'a> {
    cx.distinct_components(ty).into_iter().find(|&part| cx.equivalent(part, ty)).unwrap_or(ty)
}

fn distribute<'a>(
    cx: Cx<'a>,
    function: Type<'a>,
    result: impl Fn(Type<'a>) -> Option<Type<'a>>,
) -> Option<Type<'a>> {
    join(cx, operative_components(cx, function).into_iter().map(result).collect::<Option<Vec<_>>>()?)
}

/// `None` if no component took part.
fn join<'a>(cx: Cx<'a>, results: Vec<Type<'a>>) -> Option<Type<'a>> {
    (!results.is_empty()).then(|| cx.merged_results(results))
}

fn of_primitive<'a>(cx: Cx<'a>, primitive: Primitive, first: Option<Type<'a>>) -> Option<Type<'a>> {
    let constructor = || first.map(|first| sole(cx, first).kind);
    Some(match primitive {
        Primitive::Base(operator, operand) => cx.base(operator.result(operand)?),
        Primitive::Undefined => cx.bot(),
        Primitive::Export => cx.base(Base::Unit),
        Primitive::Array => cx.ty(TypeKind::Array(first?)),
        Primitive::NewRef => cx.ty(TypeKind::Ref(first?)),
        _ => match (primitive, constructor()?) {
            (Primitive::Length, TypeKind::Array(_)) => cx.base(Base::Int),
            (Primitive::Append, TypeKind::Array(_)) => first?,
            (Primitive::Element, TypeKind::Array(inside)) | (Primitive::Deref, TypeKind::Ref(inside)) => {
                inside
            }
            (Primitive::Assign, TypeKind::Ref(_)) => cx.base(Base::Unit),
            (Primitive::SameRef, TypeKind::Ref(_)) => cx.base(Base::Bool),
            _ => return None,
        },
    })
}

fn of_sugar<'a>(cx: Cx<'a>, sugar: Sugar<'a>) -> Option<Type<'a>> {
    let trait_type = |param, result| cx.ty(TypeKind::Arrow { param, result, is_trait: true });
    Some(match sugar {
        Sugar::Trait { this, parent, body } => trait_type(
            this.ty,
            cx.intersection(parent.map(|parent| parent.kept).into_iter().chain([body.ty])),
        ),
        Sugar::MergeTraits(parts) => {
            let (inputs, outputs): (Vec<_>, Vec<_>) =
                parts.iter().map(|part| cx.trait_sides(part.ty)).collect::<Option<_>>()?;
            trait_type(cx.intersection(inputs), cx.intersection(outputs))
        }
        Sugar::New(value) => cx.trait_sides(value.ty)?.1,
        Sugar::Rename { .. } | Sugar::Exclude(_) => return None,
        Sugar::Update { record: same, .. }
        | Sugar::Sequence(_, same)
        | Sugar::Parameters { body: same, .. }
        | Sugar::Open { body: same, .. }
        | Sugar::Alias(_, _, same) => same.ty,
    })
}
