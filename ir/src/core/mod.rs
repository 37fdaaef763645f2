//! `core`: annotated F_i^+ with base types, arrays, references, unions and `fix` types.
//!
//! Every node has its type, as written, since the choices of an upcast depend on the order of components.
//! Every binder is a distinct [`Var`], so no substitution can capture. In the final form, wherever one type
//! is required the expression's type is equivalent to it: all other subtyping is an [`ExprKind::Upcast`].

mod infer;
mod laziness;
mod parse;
mod print;
#[allow(missing_docs, reason = "not in the stable API")]
mod sugar;
mod traverse;
mod verify;

pub use sugar::{Form, Forms, Parameter, Parent, Sugar};

use crate::literal::{Literal, Primitive};
use crate::types::{Type, TypeVar};
use crate::{Context, Name, Span};

/// A whole program.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    /// In the order in which they run, those of libraries included.
    pub definitions: &'a [Definition<'a>],
    /// Runs last, and is what the program prints.
    pub result: Expr<'a>,
    /// The sugar that may remain. The final form has none.
    #[doc(hidden)]
    pub sugar: Forms,
}

/// A top-level definition.
#[derive(Clone, Copy, Debug)]
pub struct Definition<'a> {
    /// In scope in the later definitions and the result.
    pub var: Var<'a>,
    /// Of a type equivalent to the variable's.
    pub value: Expr<'a>,
}

handle! {
    /// A term variable, distinct from every other whatever its name.
    Var => VarNode
}

/// What a [`Var`] points to.
#[derive(Debug)]
pub struct VarNode<'a> {
    id: u32,
    /// [`Name::NONE`] for a temporary or `_`.
    pub name: Name<'a>,
    /// The type of each use.
    pub ty: Type<'a>,
}

/// An expression, in its arena.
pub type Expr<'a> = &'a ExprNode<'a>;

/// What an [`Expr`] points to. [`Context::core_expr`] makes one.
#[derive(Clone, Copy, Debug)]
pub struct ExprNode<'a> {
    /// Its form and operands.
    pub kind: ExprKind<'a>,
    /// As written: the order of its components matters.
    pub ty: Type<'a>,
    /// Where a message about it points.
    pub span: Span,
}

/// The forms of expression.
#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    /// A constant.
    Literal(Literal<'a>),
    /// A use of a variable.
    Var(Var<'a>),
    /// A function, or a trait when the node's type has the mark.
    Lambda(Var<'a>, Expr<'a>),
    /// Abstracts over a type.
    TypeLambda(TypeVar<'a>, Expr<'a>),
    /// Calls each function component from left to right, and merges the results, leaving out any whose type
    /// is equivalent to an earlier one's. With several components, the argument is upcast for each.
    Apply(Expr<'a>, Expr<'a>),
    /// Distributes as `Apply` does.
    TypeApply(Expr<'a>, Type<'a>),
    /// A record of one field. A lazy field runs at its first use, once, and never if it is top-like.
    Record {
        /// The field's name.
        label: Name<'a>,
        /// The field's contents.
        value: Expr<'a>,
        /// Whether the contents wait for their first use.
        lazy: bool,
    },
    /// Distributes over the record components with this label, as `Apply` does. It does not unfold.
    Project(Expr<'a>, Name<'a>),
    /// The type is the `intersection` of the parts' types. With no parts this is `{}`.
    Merge(&'a [Expr<'a>]),
    /// Converts to the node's type. Between equivalent types, at any depth, it changes nothing.
    Upcast(Expr<'a>),
    /// `let var = value in body`, which is strict.
    Let(Var<'a>, Expr<'a>, Expr<'a>),
    /// The variable is the finished value of the body, and has an equivalent type.
    Fix(Var<'a>, Expr<'a>),
    /// Folds to the node's type, a `fix` type.
    Fold(Expr<'a>),
    /// Unfolds the operand's type, a `fix` type.
    Unfold(Expr<'a>),
    /// A condition and its two branches. Also `&&` and `||`.
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    /// Each alternative of the scrutinee's type goes to the first case whose type is a supertype of it.
    Switch(Expr<'a>, &'a [Case<'a>]),
    /// An operation on these operands.
    Primitive(Primitive, &'a [Expr<'a>]),
    /// Gone in the final form.
    #[doc(hidden)]
    Sugar(Sugar<'a>),
}

/// One case of a `switch`. The variable's type is the case's type.
#[derive(Clone, Copy, Debug)]
pub struct Case<'a> {
    /// Bound in the body to the scrutinee.
    pub var: Var<'a>,
    /// What runs in this case.
    pub body: Expr<'a>,
}

arenas!(core {
    variables: VarNode<'a>,
    expressions: ExprNode<'a>,
    lists: Expr<'a>,
    cases: Case<'a>,
    variable_lists: Var<'a>,
    parents: Parent<'a>,
    parameters: Parameter<'a>,
    definitions: Definition<'a>,
});

impl<'a> Context<'a> {
    /// Makes a new `core` variable.
    pub fn core_var(&'a self, name: Name<'a>, ty: Type<'a>) -> Var<'a> {
        Var(self.alloc(VarNode { id: self.next_id(), name, ty }))
    }

    /// Makes a `core` node. [`ExprKind::infer`] finds the type of most forms.
    pub fn core_expr(&'a self, kind: ExprKind<'a>, ty: Type<'a>, span: Span) -> Expr<'a> {
        self.alloc(ExprNode { kind, ty, span })
    }
}
