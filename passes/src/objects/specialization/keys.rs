//! The attribute of CP's types: the list of their keys.

use fiplus_ir::Cx;
use fiplus_ir::object::Builder;
use fiplus_ir::types::{Index, Type, TypeKind, TypeVar};

use super::algorithm::{Attribute, Calculus, Specializer};

pub(crate) fn specializer(cx: Cx<'_>) -> Specializer<'_, Cp> {
    Specializer::new(cx, vec![Box::new(Keys)])
}

/// A value of any type may be merged and taken apart again.
struct Keys;

impl<'a> Attribute<'a, Cp> for Keys {
    fn required(&self, (): (), ty: Type<'a>) -> Vec<KeysOf<'a>> {
        vec![KeysOf(ty)]
    }
}

/// The singleton type `keys(T)`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct KeysOf<'a>(Type<'a>);

/// F_i^+, in which a type variable is also the name of its keys.
pub(crate) struct Cp;

impl<'a> Calculus<'a> for Cp {
    type TypeVar = TypeVar<'a>;
    /// A disjointness constraint needs nothing at run time, so all variables are of one kind.
    type Kind = ();
    type Type = Type<'a>;
    type Singleton = KeysOf<'a>;
    type Parameter = TypeVar<'a>;
    type Term = Index<'a>;

    fn kinding(cx: Cx<'a>, var: TypeVar<'a>) -> (Type<'a>, ()) {
        (cx.ty(TypeKind::Var(var)), ())
    }

    fn parameter(_: Cx<'a>, var: TypeVar<'a>, _: KeysOf<'a>) -> TypeVar<'a> {
        var
    }

    fn mention(b: Builder<'a>, var: TypeVar<'a>) -> Index<'a> {
        b.cx.index(b.cx.ty(TypeKind::Var(var)))
    }

    /// Unlike the paper's attributes, this may depend on variables below the outermost constructor. The
    /// `attributes` pass finishes such a list at run time.
    fn constant(b: Builder<'a>, KeysOf(ty): KeysOf<'a>) -> Option<Index<'a>> {
        (!matches!(ty.kind, TypeKind::Var(_))).then(|| b.cx.index(ty))
    }
}
