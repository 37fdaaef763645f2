//! `js`: a JavaScript syntax tree, of just the forms that the compiler emits.
//!
//! Variables are plain names under JavaScript's scoping rules. A name that starts with `$` belongs to the
//! support code and is never declared by a program.

mod build;
mod names;
mod print;
#[cfg(test)]
mod tests;
mod traverse;
mod verify;

pub use build::Builder;
pub use names::{identifier, is_reserved};
pub use print::quote;
pub use traverse::{Rewrite, Visit};

use crate::{Name, Span};

#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    /// The module's declarations. One is the function [`Program::ENTRY`].
    pub body: Block<'a>,
    /// Describes the result's type to the support code, which prints and converts the result by it.
    pub result_type: Expr<'a>,
    /// The places where the program can fail. Code names them, so that it does not change when they move.
    pub sites: &'a [Site<'a>],
    /// If there are any, the entry function returns an array: a cell for the result, and then these.
    pub exports: &'a [Export<'a>],
}

/// A definition that JavaScript can import.
#[derive(Clone, Copy, Debug)]
pub struct Export<'a> {
    pub name: Name<'a>,
    /// In its plain form.
    pub ty: crate::types::Type<'a>,
    /// The source's names for the first parameters of a function.
    pub parameters: &'a [Param<'a>],
    /// Describes the type to the support code, which converts values by it.
    pub crossing: Expr<'a>,
}

impl Program<'_> {
    /// The name of the function that runs the program and returns its result.
    pub const ENTRY: &'static str = "program";
}

#[derive(Clone, Copy, Debug)]
pub struct Site<'a> {
    pub name: Name<'a>,
    pub span: Span,
}

pub type Expr<'a> = &'a ExprNode<'a>;

#[derive(Clone, Copy, Debug)]
pub struct ExprNode<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum ExprKind<'a> {
    Var(Name<'a>),
    /// One of JavaScript's own globals, or a `$` name from the support code.
    Global(&'static str),
    /// The object of the innermost method.
    This,
    /// What the innermost [`StmtKind::Try`] of this function caught.
    Thrown,
    Number(f64),
    String(Name<'a>),
    Bool(bool),
    /// The name of one of [`Program::sites`], as a string.
    Site(Name<'a>),
    Array(&'a [Expr<'a>]),
    Object(&'a [Property<'a>]),
    /// `object[key]`, or `object.key` for a string that allows it.
    Member(Expr<'a>, Expr<'a>),
    Call(Expr<'a>, &'a [Expr<'a>]),
    New(Expr<'a>, &'a [Expr<'a>]),
    Unary(Unary, Expr<'a>),
    Binary(Binary, Expr<'a>, Expr<'a>),
    Conditional(Expr<'a>, Expr<'a>, Expr<'a>),
    Arrow(Function<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum Property<'a> {
    /// A key, which is computed unless it is a string, and its value.
    Keyed(Expr<'a>, Expr<'a>),
    Spread(Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub params: &'a [Param<'a>],
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Method<'a> {
    pub name: Name<'a>,
    pub function: Function<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Param<'a>(pub Name<'a>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unary {
    Negate,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Binary {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftRight,
    ShiftRightUnsigned,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    InstanceOf,
    Equal,
    NotEqual,
    BitAnd,
    BitOr,
    And,
    Or,
    Coalesce,
}

pub type Block<'a> = &'a [Stmt<'a>];

#[derive(Clone, Copy, Debug)]
pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum StmtKind<'a> {
    Const(Name<'a>, Expr<'a>),
    Let(Name<'a>, Option<Expr<'a>>),
    Function(Name<'a>, Function<'a>),
    /// The first method is the constructor.
    Class(Name<'a>, &'a [Method<'a>]),
    /// Assigns to a variable or a member.
    Assign(Expr<'a>, Expr<'a>),
    Expr(Expr<'a>),
    If(Expr<'a>, Block<'a>, Block<'a>),
    /// The cases 0, 1 and so on, and last the default. Each block ends in a jump.
    Switch(Expr<'a>, &'a [Block<'a>]),
    /// `while (true)`.
    Loop(Block<'a>),
    Labelled(Name<'a>, Block<'a>),
    /// The second block runs if the first throws.
    Try(Block<'a>, Block<'a>),
    /// Leaves the labelled block, or else the innermost loop or switch.
    Break(Option<Name<'a>>),
    Continue,
    Return(Option<Expr<'a>>),
}

arenas!(js {
    methods: Method<'a>,
    expressions: ExprNode<'a>,
    lists: Expr<'a>,
    properties: Property<'a>,
    statements: Stmt<'a>,
    blocks: Block<'a>,
    params: Param<'a>,
    sites: Site<'a>,
    exports: Export<'a>,
});

impl<'a> Stmt<'a> {
    /// The name that it adds to its block.
    pub fn declared(&self) -> Option<Name<'a>> {
        match self.kind {
            StmtKind::Const(name, _)
            | StmtKind::Let(name, _)
            | StmtKind::Function(name, _)
            | StmtKind::Class(name, _) => Some(name),
            _ => None,
        }
    }
}

impl ExprNode<'_> {
    /// Whether it is a name or a constant, which costs nothing to repeat.
    pub fn is_atom(&self) -> bool {
        use ExprKind::*;
        matches!(self.kind, Var(_) | Global(_) | This | Number(_) | String(_) | Bool(_) | Site(_))
    }
}
