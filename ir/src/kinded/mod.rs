//! `kinded`: Ohori's explicitly typed calculus Λ^ml, with record and variant kinds.
//!
//! Types are abstracted only at a [`Binding`] and applied only at a variable. Every node has its type, and
//! every binder is a distinct [`Var`] or [`TypeVar`], so no substitution can capture.

mod infer;
mod parse;
mod print;
mod scope;
mod substitute;
#[cfg(test)]
mod tests;
mod traverse;
mod type_text;
mod types;
mod verify;

pub(crate) use scope::TypeScope;
pub use substitute::Substitution;
pub use type_text::TypeNames;
pub use types::{Field, Kind, Row, Scheme, Type, TypeKind, TypeNode, TypeVar, TypeVarNode, label_order};

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::literal::{Literal, Primitive};
use crate::{Context, Name, Span};

#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    /// In the order in which they run.
    pub definitions: &'a [Binding<'a>],
    /// Its type is closed: an instance of `principal`.
    pub result: Expr<'a>,
    /// The most general type of the result, which `fiplus check` prints.
    pub principal: Scheme<'a>,
}

/// `x : ∀ts. T = Λts. value`. The variables of `var.scheme` are the ones in scope in `value`.
#[derive(Clone, Copy, Debug)]
pub struct Binding<'a> {
    pub var: Var<'a>,
    /// Then `value` is a `Lambda` and may mention `var`, applied to exactly the scheme's own variables.
    pub recursive: bool,
    pub value: Expr<'a>,
}

handle! {
    /// A term variable, distinct from every other whatever its name.
    Var => VarNode
}

#[derive(Debug)]
pub struct VarNode<'a> {
    id: u32,
    /// [`Name::NONE`] for a temporary or `_`.
    pub name: Name<'a>,
    /// It has variables only if a [`Binding`] binds this.
    pub scheme: Scheme<'a>,
}

pub type Expr<'a> = &'a ExprNode<'a>;

#[derive(Clone, Copy, Debug)]
pub struct ExprNode<'a> {
    pub kind: ExprKind<'a>,
    pub ty: Type<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Literal(Literal<'a>),
    /// With one type for each variable of its scheme.
    Var(Var<'a>, &'a [Type<'a>]),
    Lambda(Var<'a>, Expr<'a>),
    Apply(Expr<'a>, Expr<'a>),
    /// Strict: the value runs once, however polymorphic it is.
    Let(Binding<'a>, Expr<'a>),
    /// Also `&&` and `||`.
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    /// A record or a tuple. The fields are in the order in which they run, not that of the type.
    Record(&'a [(Name<'a>, Expr<'a>)]),
    Select(Expr<'a>, Name<'a>),
    /// `{record with label = value}`, which keeps the field's type.
    Update(Expr<'a>, Name<'a>, Expr<'a>),
    /// Into the node's type: a variant, or a variable of a variant kind.
    Inject(Name<'a>, Expr<'a>),
    /// One arm for each tag of the scrutinee's variant type, in the order of that type.
    Case(Expr<'a>, &'a [Arm<'a>]),
    /// `Base`, `Array`, `Length`, `Element`, `Append`, or `Undefined`, which has any type and fails at once.
    Primitive(Primitive, &'a [Expr<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub struct Arm<'a> {
    pub tag: Name<'a>,
    pub var: Var<'a>,
    pub body: Expr<'a>,
}

#[derive(Default)]
pub(crate) struct Tables<'a> {
    arenas: Arenas<'a>,
    types: RefCell<FxHashMap<TypeKind<'a>, Type<'a>>>,
}

arenas!(kinded.arenas {
    types: TypeNode<'a>,
    type_lists: Type<'a>,
    type_variables: TypeVarNode<'a>,
    type_variable_lists: TypeVar<'a>,
    rows: Field<'a>,
    variables: VarNode<'a>,
    expressions: ExprNode<'a>,
    lists: Expr<'a>,
    fields: (Name<'a>, Expr<'a>),
    arms: Arm<'a>,
    bindings: Binding<'a>,
});

#[doc(hidden)]
impl<'a> Context<'a> {
    /// Makes a new `kinded` variable, of a scheme or a plain type.
    pub fn kinded_var(&'a self, name: Name<'a>, scheme: impl Into<Scheme<'a>>) -> Var<'a> {
        Var(self.alloc(VarNode { id: self.next_id(), name, scheme: scheme.into() }))
    }

    pub fn kinded_expr(&'a self, kind: ExprKind<'a>, ty: Type<'a>, span: Span) -> Expr<'a> {
        self.alloc(ExprNode { kind, ty, span })
    }
}
