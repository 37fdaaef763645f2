//! `direct`: Fω with singleton kinds, exceptions and continuations, in direct style. Its text is a `.fw` file.
//!
//! It is call-by-value, from left to right. Every node has its type, and every binder is a distinct [`Var`] or
//! [`ConVar`], so no substitution can capture.

mod build;
mod operation;
mod parse;
mod print;
mod printed;
mod scope;
mod spelling;
#[cfg(test)]
mod tests;
mod traverse;
mod typing;
mod verify;

pub use build::Builder;
pub use operation::{Failure, Operation};
pub use printed::Printed;
pub(crate) use scope::InScope;
pub use typing::{TypeError, alternatives, call_result};
pub(crate) use typing::{count, expect};
pub(crate) use typing::{tag_payload, unpacked};

use crate::literal::Literal;
use crate::omega::{Con, ConVar};
use crate::{Context, Name, Span};

#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    /// A [`ExprKind::Block`] whose bindings are the top-level definitions, or just the result.
    pub body: Expr<'a>,
    /// How the result is shown. It fits the body's type.
    pub printed: Printed<'a>,
}

handle! {
    /// A term variable of `direct` or `cps`, distinct from every other whatever its name.
    Var => VarNode
}

#[derive(Debug)]
pub struct VarNode<'a> {
    id: u32,
    /// [`Name::NONE`] for a temporary or `_`.
    pub name: Name<'a>,
    pub ty: Con<'a>,
}

pub type Expr<'a> = &'a ExprNode<'a>;

#[derive(Clone, Copy, Debug)]
pub struct ExprNode<'a> {
    pub kind: ExprKind<'a>,
    pub ty: Con<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Literal(Literal<'a>),
    Var(Var<'a>),
    /// The body runs at each call, even if there are only type parameters.
    Lambda(Lambda<'a>),
    Call {
        callee: Expr<'a>,
        types: &'a [Con<'a>],
        arguments: &'a [Expr<'a>],
    },
    /// Its type mentions no variable that it binds.
    Block(&'a [Binding<'a>], Expr<'a>),
    Operation(Operation<'a>, &'a [Expr<'a>]),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    /// One arm for each alternative of a sum.
    Case(Expr<'a>, &'a [Arm<'a>]),
    /// Runs the arm, with the payload, if the exception has the tag.
    IfTag {
        exception: Expr<'a>,
        tag: Expr<'a>,
        arm: Arm<'a>,
        otherwise: Expr<'a>,
    },
    /// Ends the program at a site. No handler sees it. It has any type, as have `Raise` and `Throw`.
    Fail(Failure, Expr<'a>),
    Raise(Expr<'a>),
    /// The arm gets any exception that the expression raises.
    Handle(Expr<'a>, Arm<'a>),
    /// The arm gets the continuation of this node.
    CallCc(Arm<'a>),
    /// A continuation, and the value for it.
    Throw(Expr<'a>, Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Lambda<'a> {
    pub type_params: &'a [ConVar<'a>],
    pub params: &'a [Var<'a>],
    pub body: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Arm<'a> {
    pub var: Var<'a>,
    pub body: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Binding<'a> {
    Let(Var<'a>, Expr<'a>),
    /// Functions that may call each other. Each value is a `Lambda`.
    Recursive(&'a [(Var<'a>, Expr<'a>)]),
    /// Opens an existential package.
    Unpack(ConVar<'a>, Var<'a>, Expr<'a>),
}

arenas!(direct {
    variables: VarNode<'a>,
    variable_lists: Var<'a>,
    expressions: ExprNode<'a>,
    lists: Expr<'a>,
    arms: Arm<'a>,
    bindings: Binding<'a>,
    functions: (Var<'a>, Expr<'a>),
    printed: Printed<'a>,
});

#[doc(hidden)]
impl<'a> Context<'a> {
    /// Makes a new variable of `direct` or `cps`.
    pub fn direct_var(&'a self, name: Name<'a>, ty: Con<'a>) -> Var<'a> {
        Var(self.alloc(VarNode { id: self.next_id(), name, ty }))
    }
}
