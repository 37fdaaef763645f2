//! The type that a form has, given those of its operands.

use super::{ExprKind, Field, Type, TypeKind};
use crate::Cx;
use crate::literal::Primitive;
use crate::types::Base;

impl<'a> ExprKind<'a> {
    /// `None` if the form does not [imply a type](Self::implies_type), or an operand has the wrong constructor.
    pub(super) fn infer(self, cx: Cx<'a>) -> Option<Type<'a>> {
        use ExprKind::*;
        Some(match self {
            Literal(literal) => cx.kinded_base(literal.base()),
            Var(var, arguments) => var.scheme.instantiate(cx, arguments),
            Lambda(var, body) => cx.kinded_function(var.scheme.body, body.ty),
            Apply(function, _) => match function.ty.kind {
                TypeKind::Function(_, result) => result,
                _ => return None,
            },
            Let(_, like) | If(_, like, _) | Update(like, ..) => like.ty,
            Record(fields) => {
                let fields = fields.iter().map(|&(label, value)| Field { label, ty: value.ty });
                cx.kinded_type(TypeKind::Record(cx.kinded_row(fields)))
            }
            Select(record, label) => record.ty.field(label)?,
            Inject(..) => return None,
            Case(_, arms) => arms.first()?.body.ty,
            Primitive(primitive, operands) => of_primitive(cx, primitive, operands.first()?.ty)?,
        })
    }

    /// Whether the operands decide the type. Otherwise the node's type is part of the form.
    pub(super) fn implies_type(self) -> bool {
        use ExprKind::{Case, Inject};
        !matches!(
            self,
            Inject(..) | Case(_, []) | ExprKind::Primitive(Primitive::Array | Primitive::Undefined, [])
        )
    }
}

fn of_primitive<'a>(cx: Cx<'a>, primitive: Primitive, first: Type<'a>) -> Option<Type<'a>> {
    Some(match (primitive, first.kind) {
        (Primitive::Base(operator, base), _) => cx.kinded_base(operator.result(base)?),
        (Primitive::Array, _) => cx.kinded_type(TypeKind::Array(first)),
        (Primitive::Length, TypeKind::Array(_)) => cx.kinded_base(Base::Int),
        (Primitive::Element, TypeKind::Array(element)) => element,
        (Primitive::Append, TypeKind::Array(_)) => first,
        _ => return None,
    })
}
