//! What a pass is, and the one wrapper that runs it.
//!
//! A schedule is a list of [`Pass`]es. [`Pipeline::new`] checks it against the [`Controls`], and
//! [`Pipeline::run`] takes a [`Program`] through it, telling an [`Observer`] what each pass did.

mod arrange;
mod form;
mod language;
mod pass;
mod pipeline;
#[warn(missing_docs)]
mod placement;
mod program;
mod resume;
mod run;
#[warn(missing_docs)]
mod session;
#[cfg(test)]
mod tests;
mod unit;

pub use arrange::{arrange, find_pass};
pub use form::Form;
pub use language::Language;
pub use pass::{Outcome, Pass, Transform};
pub use pipeline::{Controls, Pipeline, Step};
pub use program::{Ir, Program};
pub use run::{Dump, Fault, Halt, Observer, Report};
pub use session::{Eval, Level, Loader, Options, Scheme, Session, Target};
pub use unit::{Interface, Unit};
