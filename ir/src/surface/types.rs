//! Types as written: names are not yet resolved, and aliases and sorts not yet expanded.

use super::Ident;
use crate::types::Base;
use crate::{Name, Span};

pub type Type<'a> = &'a TypeNode<'a>;

#[derive(Clone, Copy, Debug)]
pub struct TypeNode<'a> {
    pub kind: TypeKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum TypeKind<'a> {
    Base(Base),
    Top,
    Bot,
    /// An alias, a sort or a variable.
    Name(Name<'a>),
    Arrow(Type<'a>, Type<'a>),
    And(Type<'a>, Type<'a>),
    Or(Type<'a>, Type<'a>),
    /// `A \ B`
    Difference(Type<'a>, Type<'a>),
    /// With at least one parameter. Each is in scope in the constraints after it.
    Forall(&'a [TypeParam<'a>], Type<'a>),
    Fix(Ident<'a>, Type<'a>),
    /// With no fields this is `{}`.
    Record(&'a [FieldType<'a>]),
    Array(Type<'a>),
    Ref(Type<'a>),
    /// `Trait<I => O>`, or `Trait<O>`.
    Trait(Option<Type<'a>>, Type<'a>),
    /// `F A`
    Apply(Type<'a>, Type<'a>),
    /// `Sig<A>`, or `Sig<A => B>`.
    ApplySort(Type<'a>, Type<'a>, Option<Type<'a>>),
}

/// `X`, `_` or `(X * constraint)`
#[derive(Clone, Copy, Debug)]
pub struct TypeParam<'a> {
    pub name: Ident<'a>,
    pub constraint: Option<Type<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct FieldType<'a> {
    pub label: Ident<'a>,
    /// `label?: ty`, which is [`Sugar::OptionalFields`](super::Sugar::OptionalFields).
    pub optional: bool,
    pub ty: Type<'a>,
}
