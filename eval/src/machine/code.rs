//! What the machine runs: the paper's λ^impl, with no types, and with a place for each variable.

use fiplus_ir::Span;
use fiplus_ir::literal::{Literal, Primitive};

pub(super) enum Code<'a> {
    Literal(Literal<'a>),
    Load(Variable),
    /// `x a1 ... an`.
    Instantiate(Box<Code<'a>>, Vec<Operand>),
    /// `Λ(I1, ..., In). body`. The attributes take `count` slots from `first` on.
    Abstract {
        first: usize,
        count: usize,
        body: Box<Code<'a>>,
    },
    Lambda(Box<Function<'a>>),
    Call(Box<[Code<'a>; 2]>),
    Block(Vec<(Binder, Code<'a>)>, Box<Code<'a>>),
    If(Box<[Code<'a>; 3]>),
    Record(Vec<Code<'a>>),
    Select(Box<Code<'a>>, Operand),
    /// The record, and the field's new value.
    Update(Box<[Code<'a>; 2]>, Operand),
    Inject(Operand, Box<Code<'a>>),
    /// One arm for each offset.
    Switch(Box<Code<'a>>, Vec<(Binder, Code<'a>)>),
    Primitive(Primitive, Vec<Code<'a>>, Span),
}

/// `λ^size parameter. body`, with what its closure copies from the function around it.
pub(super) struct Function<'a> {
    pub variables: Vec<Variable>,
    pub attributes: Vec<Operand>,
    pub parameter: Binder,
    pub body: Code<'a>,
}

/// A position among the variables, or among the attributes, of a frame.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    /// In the frame of the running call.
    Local(usize),
    /// In the frame of the running closure.
    Captured(usize),
}

/// The paper's `a ::= c | I`.
#[derive(Clone, Copy)]
pub(super) enum Operand {
    Constant(usize),
    Variable(Slot),
}

#[derive(Clone, Copy)]
pub(super) enum Variable {
    Stored {
        slot: Slot,
        size: Operand,
    },
    /// The running closure, in its own body.
    Itself,
}

/// A local variable where it is bound.
#[derive(Clone, Copy)]
pub(super) struct Binder {
    pub slot: usize,
    pub size: Operand,
}
