//! The intermediate representations of fiplus: their data, printers, parsers and verifiers.
//!
//! This crate knows nothing of passes and does no I/O. Every node lives in a [`Context`], and handles to
//! nodes are `Copy`.
//!
//! This crate is internal, and any release may change it. The stable API is what the crate `fiplus` re-exports.
//! The other public members of those types are `#[doc(hidden)]`, which keeps them out of it.

#[warn(missing_docs)]
#[macro_use]
mod context;

mod changes;
#[warn(missing_docs)]
pub mod core;
pub mod cps;
pub mod diagnostic;
pub mod direct;
pub mod fi;
pub mod js;
pub mod kinded;
#[warn(missing_docs)]
pub mod literal;
pub mod ml;
pub mod object;
pub mod omega;
pub mod source;
pub mod surface;
pub mod syntax;
#[warn(missing_docs)]
pub mod types;

pub use context::{Allocate, Context, Cx, Name};
pub use diagnostic::Diagnostic;
pub use source::Span;
