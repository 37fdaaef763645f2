//! Ohori's λ^ml as the parser gives it: the text of a `.lml` file, without sugar and without types.
//!
//! Every function has one parameter, and a tuple is a record. A tuple pattern is a [`Binder`] that knows its
//! length, followed by a `let` for each part. No pass rewrites this tree, so it has no dump.

mod parse;

pub use parse::parse_file;

use crate::literal::{Literal, Operator};
use crate::surface::Ident;
use crate::{Name, Span};

/// Numbers the expressions and binders of one file, so that facts about them can be kept in tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(u32);

#[derive(Debug)]
pub struct Program<'a> {
    pub definitions: Vec<Binding<'a>>,
    pub result: Expr<'a>,
}

#[derive(Debug)]
pub struct Binding<'a> {
    pub binder: Binder<'a>,
    /// Whether the value, which is then a `Lambda`, sees the binder.
    pub recursive: bool,
    pub value: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Binder<'a> {
    pub id: Id,
    /// [`Name::NONE`] unless the pattern is a name.
    pub name: Name<'a>,
    /// The length of a tuple pattern, which is 0 for `()`.
    pub parts: Option<usize>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr<'a> {
    pub id: Id,
    pub kind: Box<ExprKind<'a>>,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind<'a> {
    Literal(Literal<'a>),
    Undefined,
    Var(Name<'a>),
    /// The tuple that this binder matched.
    Matched(Id),
    Lambda(Binder<'a>, Expr<'a>),
    Apply(Expr<'a>, Expr<'a>),
    Let(Binding<'a>, Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    And(Expr<'a>, Expr<'a>),
    Or(Expr<'a>, Expr<'a>),
    /// With as many operands as the operator's arity.
    Operator(Operator, Vec<Expr<'a>>),
    Array(Vec<Expr<'a>>),
    Length(Expr<'a>),
    Element(Expr<'a>, Expr<'a>),
    /// No label comes twice.
    Record(Vec<(Ident<'a>, Expr<'a>)>),
    Select(Expr<'a>, Ident<'a>),
    Update(Expr<'a>, Ident<'a>, Expr<'a>),
    /// A tag that stands alone carries `()`.
    Inject(Ident<'a>, Expr<'a>),
    /// There is an arm, and no tag comes twice.
    Case(Expr<'a>, Vec<Arm<'a>>),
}

#[derive(Debug)]
pub struct Arm<'a> {
    pub tag: Ident<'a>,
    pub binder: Binder<'a>,
    pub body: Expr<'a>,
}
