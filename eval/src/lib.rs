//! The reference evaluators: [`evaluate`] says what a CP program in final `core` means, and [`run_machine`] what
//! an ML program in typed `object` does.
//!
//! The first follows the type-directed semantics of F_i^+. A value is a merge of parts, each tagged with its type,
//! and an annotation casts. Every choice is made on static types; type arguments only say which tags they stand
//! for. This crate cannot see the passes or the runtime, so it is an independent check of both.
//!
//! CP is in `expressions`, `casts`, `primitives` and `printing`, and ML in `machine`. They share `operators`,
//! `budget` and `heap`.
//!
//! This crate is internal, and any release may change it. The stable API is the crate `fiplus`.

mod budget;
mod casts;
mod choices;
mod environment;
mod expressions;
mod heap;
mod machine;
mod operators;
mod primitives;
mod printing;
mod scope;
mod value;

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use fiplus_ir::core::Program;
use fiplus_ir::{Cx, Span};

pub use budget::Budget;
pub use environment::Environment;
pub use machine::run_machine;

/// When arguments, definitions, fields and array elements run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    ByValue,
    ByNeed,
}

/// Why a program has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    Error(Error, Span),
    OutOfStack,
    OutOfMemory,
    /// Or out of fuel, or told to stop.
    OutOfTime,
    /// No rule applies, so the program is ill-typed, or in the wrong form.
    Stuck,
}

/// The run-time errors that the language defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    DivisionByZero,
    OutOfRange { index: i32, length: usize },
    Undefined,
    Unfinished,
    Circular,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::DivisionByZero => f.write_str("division by zero"),
            Error::OutOfRange { index, length } => {
                write!(f, "index {index} is out of range for an array of length {length}")
            }
            Error::Undefined => f.write_str("the value of `undefined` was needed"),
            Error::Unfinished => f.write_str("this object was read while it was still being built"),
            Error::Circular => f.write_str("this lazy field needs its own value"),
        }
    }
}

type Result<T> = std::result::Result<T, Failure>;

/// Runs a program and gives its printed result. The calling thread must have 768 MiB of stack to spare.
pub fn evaluate<'a>(cx: Cx<'a>, program: Program<'a>, strategy: Strategy, budget: Budget) -> Result<String> {
    Environment::new(cx, strategy).run(program, budget)
}

struct Evaluator<'a> {
    by_need: bool,
    choices: choices::Choices<'a>,
    depths: scope::Depths<'a>,
    heap: Rc<heap::Heap<value::State<'a>>>,
    /// What earlier programs left on the heap, which does not count against this one.
    inherited_bytes: usize,
    /// These refer to themselves, so counting references never frees them.
    knots: RefCell<Vec<value::Value<'a>>>,
    meter: budget::Meter,
}

impl Evaluator<'_> {
    fn tick(&self) -> Result<()> {
        self.meter.tick(self.heap.bytes().saturating_sub(self.inherited_bytes))
    }

    fn make_room(&self, bytes: usize) -> Result<()> {
        budget::afford(self.heap.bytes().saturating_sub(self.inherited_bytes) + bytes)
    }
}
