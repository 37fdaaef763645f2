//! `cps`, `closure`, `hoist` and `alloc`: one form of continuation-passing code, under stricter and stricter rules.
//!
//! No function returns: its result type is the empty sum. Variables, constructors and operations are those of
//! `direct`, and every binder is distinct.

mod parse;
mod print;
#[cfg(test)]
mod tests;
mod traverse;
mod typing;
mod verify;

use crate::Span;
use crate::direct::{Failure, Operation, Printed, Var};
use crate::literal::Literal;
use crate::omega::{Con, ConVar};

#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    pub stage: Stage,
    /// From `hoist` on, all the functions. Each is in scope everywhere.
    pub functions: &'a [Function<'a>],
    pub body: Block<'a>,
    /// How the value of [`End::Halt`] is shown.
    pub printed: Printed<'a>,
}

/// Which rules a program follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Every intermediate value is named, and every call is a tail call.
    Cps,
    /// A function mentions no variable from outside, except the names of functions.
    Closure,
    /// Functions are only at the top.
    Hoist,
    /// Types are gone, and the layout of every value on the heap is explicit.
    Alloc,
}

impl Stage {
    const ALL: [Stage; 4] = [Stage::Cps, Stage::Closure, Stage::Hoist, Stage::Alloc];

    /// The first word of its dumps.
    pub fn name(self) -> &'static str {
        match self {
            Stage::Cps => "cps",
            Stage::Closure => "closure",
            Stage::Hoist => "hoist",
            Stage::Alloc => "alloc",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|stage| stage.name() == name)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub var: Var<'a>,
    pub type_params: &'a [ConVar<'a>],
    pub params: &'a [Var<'a>],
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom<'a> {
    Var(Var<'a>),
    Literal(Literal<'a>),
}

pub type Block<'a> = &'a BlockNode<'a>;

#[derive(Clone, Copy, Debug)]
pub struct BlockNode<'a> {
    pub bindings: &'a [Binding<'a>],
    pub end: End<'a>,
    /// The end's.
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Binding<'a> {
    Let {
        var: Var<'a>,
        operation: Operation<'a>,
        operands: &'a [Atom<'a>],
        span: Span,
    },
    Unpack(ConVar<'a>, Var<'a>, Atom<'a>),
    /// They may mention each other.
    Functions(&'a [Function<'a>]),
    /// A continuation with no type parameters that is only jumped to, from the rest of this block: never from
    /// itself or from inside a function. It needs no closure.
    Join(Function<'a>),
    /// The first variable is the named function, with these for its first type parameters. It runs nothing.
    /// Only in `closure` and `hoist`.
    Instantiate(Var<'a>, Var<'a>, &'a [Con<'a>]),
    /// Makes a heap object from reserved words: a header with the tag and the length, then one for each field.
    /// Only in `alloc`, where tuples, alternatives, exceptions, their tags, references and arrays are all objects.
    Object {
        var: Var<'a>,
        tag: u32,
        fields: &'a [Atom<'a>],
    },
    /// Makes room for the objects up to the next reservation. Only here may the collector run, and after it
    /// only the `live` variables and the names of functions may be read. Only in `alloc`.
    Reserve {
        words: u32,
        live: &'a [Var<'a>],
    },
}

#[derive(Clone, Copy, Debug)]
pub enum End<'a> {
    Call {
        callee: Atom<'a>,
        types: &'a [Con<'a>],
        arguments: &'a [Atom<'a>],
    },
    Jump(Var<'a>, &'a [Atom<'a>]),
    If(Atom<'a>, Block<'a>, Block<'a>),
    /// One arm for each alternative of a sum.
    Case(Atom<'a>, &'a [Arm<'a>]),
    IfTag {
        exception: Atom<'a>,
        tag: Atom<'a>,
        arm: Arm<'a>,
        otherwise: Block<'a>,
    },
    /// Ends the program at a site.
    Fail(Failure, Atom<'a>),
    /// Ends the program with its result.
    Halt(Atom<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Arm<'a> {
    pub var: Var<'a>,
    pub body: Block<'a>,
}

arenas!(cps {
    functions: Function<'a>,
    atoms: Atom<'a>,
    blocks: BlockNode<'a>,
    bindings: Binding<'a>,
    arms: Arm<'a>,
});
