//! The attributes of ML types, which are numbers: sizes and offsets.

use fiplus_ir::Cx;
use fiplus_ir::kinded::{Kind, Type, TypeKind, TypeVar};
use fiplus_ir::literal::Literal;
use fiplus_ir::object::{self, Builder, Expr, ExprKind, Shape, Singleton, Var};

use super::algorithm::{Attribute, Calculus, Specializer};

pub(super) fn specializer(cx: Cx<'_>) -> Specializer<'_, Ml> {
    Specializer::new(cx, vec![Box::new(Size), Box::new(Offset)])
}

/// A value of any type may be kept in a variable.
struct Size;

impl<'a> Attribute<'a, Ml> for Size {
    fn required(&self, _: Kind<'a>, ty: Type<'a>) -> Vec<Singleton<'a>> {
        vec![object::Attribute::Size.of(ty)]
    }
}

/// Each field of a record kind may be read or updated, and each tag of a variant kind may be injected.
struct Offset;

impl<'a> Attribute<'a, Ml> for Offset {
    fn required(&self, kind: Kind<'a>, ty: Type<'a>) -> Vec<Singleton<'a>> {
        kind.fields().iter().map(|field| object::Attribute::Index(field.label).of(ty)).collect()
    }
}

/// Λ^ml, whose attributes are passed as `object` expressions of singleton shapes.
pub(super) struct Ml;

impl<'a> Calculus<'a> for Ml {
    type TypeVar = TypeVar<'a>;
    type Kind = Kind<'a>;
    type Type = Type<'a>;
    type Singleton = Singleton<'a>;
    type Parameter = Var<'a>;
    type Term = Expr<'a>;

    fn kinding(cx: Cx<'a>, var: TypeVar<'a>) -> (Type<'a>, Kind<'a>) {
        (cx.kinded_type(TypeKind::Var(var)), var.kind)
    }

    fn parameter(cx: Cx<'a>, _: TypeVar<'a>, singleton: Singleton<'a>) -> Var<'a> {
        let name = match singleton.attribute.spelling() {
            (word, None) => cx.name(word),
            (word, Some(label)) => cx.name(&format!("{word}_{label}")),
        };
        cx.object_var(name, Shape::Attribute(cx.alloc(singleton)))
    }

    fn mention(b: Builder<'a>, parameter: Var<'a>) -> Expr<'a> {
        b.var(parameter)
    }

    fn constant(b: Builder<'a>, singleton: Singleton<'a>) -> Option<Expr<'a>> {
        let number = Literal::Int(singleton.constant()?.try_into().ok()?);
        Some(b.node(ExprKind::Literal(number), Shape::Attribute(b.cx.alloc(singleton))))
    }
}
