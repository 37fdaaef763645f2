//! A nanopass compiler from CP to JavaScript, with room for a pass of yours.
//!
//! Write a function on [`ir::core`], declare it as a [`passes::Pass`], and give [`main`] a schedule that has it.
//! The result is the whole `fiplus` command, which dumps, verifies, times, fuzzes and bisects your pass like any
//! other. `docs/adding-a-pass.md`, in the repository, is a tutorial.
//!
//! ```no_run
//! use fiplus::ir::core::{ExprKind, Program};
//! use fiplus::ir::literal::Literal;
//! use fiplus::passes::{Pass, Session, schedule};
//!
//! const PASS: Pass = Pass::on_core("if-true", "take the branch that must run", run).optional();
//!
//! fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
//!     program.rewrite(session.cx, &mut |expr| match expr.kind {
//!         ExprKind::If(test, then, _) if matches!(test.kind, ExprKind::Literal(Literal::Bool(true))) => then,
//!         _ => expr,
//!     })
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     fiplus::main(|options| PASS.after("new", schedule(options)))
//! }
//! ```
//!
//! # Stability
//!
//! What these pages show keeps working in every later release. Whatever they hide, and the crates `fiplus-ir`,
//! `fiplus-passes`, `fiplus-eval` and `fiplus-runtime`, may change in any release.
//!
//! The forms of expressions and types, and the operators, are those of CP and are fixed, so a pass can match them
//! all. A new operation will be a [`Primitive`](ir::literal::Primitive), which is `#[non_exhaustive]`.

mod commands;
mod driver;
mod failure;
mod files;
mod flags;
mod generate;
mod message;
mod output;
mod panics;
mod paths;
mod reduce;
mod signals;
mod tester;

pub use commands::main;
pub use driver::Schedule;
use internal::*;

/// The program that a pass works on. Every node lives in a [`Context`](ir::Context), so handles are `Copy`.
#[deny(missing_docs)]
pub mod ir {
    pub use fiplus_ir::diagnostic::Diagnostic;
    pub use fiplus_ir::{Allocate, Context, Cx, Name, Span};

    /// Annotated F<sub>i</sub><sup>+</sup>, with base types, arrays, references, unions and `fix` types.
    ///
    /// Every node has its type, and every binder is a distinct [`Var`](core::Var), so a pass that copies code must
    /// make new variables for the copy. After the pass `new`, there is no sugar, and wherever one type is required
    /// the expression's type is equivalent to it: all other subtyping is an [`Upcast`](core::ExprKind::Upcast).
    /// `--verify` checks all this on what a pass gives.
    pub mod core {
        pub use fiplus_ir::core::{Case, Definition, Expr, ExprKind, ExprNode, Program, Var, VarNode};
    }

    /// Constants, and the operations on them.
    pub mod literal {
        pub use fiplus_ir::literal::{Double, Literal, Operator, Primitive};
    }

    /// CP's types. [`Context`] makes them, and decides subtyping and disjointness.
    ///
    /// A variable that is bound inside a type is a de Bruijn index, and a free one carries its own constraint,
    /// so no relation needs an environment.
    pub mod types {
        pub use fiplus_ir::types::{Base, Type, TypeKind, TypeNode, TypeVar, TypeVarNode};
    }
}

/// Declaring a pass, and placing it among the others.
#[deny(missing_docs)]
pub mod passes {
    pub use fiplus_passes::{Eval, Language, Level, Options, Pass, Scheme, Session, Target, schedule};
}

/// For the tests, and for passes on the other IRs. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use fiplus_ir as ir;
    pub use fiplus_passes as passes;

    pub use crate::driver::{Bisector, Compiler, Culprit, Evaluation, Module, Source};
    pub use crate::failure::Failure;
    pub use crate::flags::Flags;
    pub use crate::message::Message;
    pub use crate::reduce::Reduced;
    pub use crate::tester::Tester;
}
