//! The syntax of `.fi` files: System F with intersections, merges and records. Only its checker reads it.

mod parse;

pub use parse::parse_file;

use crate::literal::{Literal, Operator};
use crate::surface::Ident;
use crate::{Name, Span};

#[derive(Debug)]
pub struct Expr<'a> {
    pub kind: Box<ExprKind<'a>>,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind<'a> {
    Literal(Literal<'a>),
    Var(Name<'a>),
    Lambda(Ident<'a>, Type<'a>, Expr<'a>),
    TypeLambda(Ident<'a>, Expr<'a>),
    Apply(Expr<'a>, Expr<'a>),
    TypeApply(Expr<'a>, Type<'a>),
    Merge(Expr<'a>, Expr<'a>),
    /// One field. A longer record is a merge of these.
    Record(Ident<'a>, Expr<'a>),
    Select(Expr<'a>, Ident<'a>),
    /// `record with {label = value}`.
    Update(Expr<'a>, Ident<'a>, Expr<'a>),
    Annotated(Expr<'a>, Type<'a>),
    Unary(Operator, Expr<'a>),
    Binary(Operator, Expr<'a>, Expr<'a>),
    And(Expr<'a>, Expr<'a>),
    Or(Expr<'a>, Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    /// A file, `{ item; …; result }`, or `item in result`.
    Block(Vec<Item<'a>>, Expr<'a>),
}

#[derive(Debug)]
pub enum Item<'a> {
    /// A synonym, with its parameters.
    Type(Ident<'a>, Vec<Ident<'a>>, Type<'a>),
    /// The parameters and the result's type have become part of the value. A statement defines `_`.
    Let { name: Ident<'a>, is_recursive: bool, value: Expr<'a> },
}

#[derive(Debug)]
pub struct Type<'a> {
    pub kind: Box<TypeKind<'a>>,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeKind<'a> {
    /// A base type, a variable, or a synonym with its arguments.
    Named(Ident<'a>, Vec<Type<'a>>),
    Arrow(Type<'a>, Type<'a>),
    /// `'T`, which is only ever the type of a parameter.
    ByName(Type<'a>),
    Forall(Ident<'a>, Type<'a>),
    And(Type<'a>, Type<'a>),
    Record(Ident<'a>, Type<'a>),
}
