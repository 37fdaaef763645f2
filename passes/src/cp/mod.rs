//! The front end of CP, from text to final `core`. Its folders run in this order:
//!
//! 1. [`parse`] reads the program and its libraries into `surface`.
//! 2. [`desugar`] removes the sugar that needs no types.
//! 3. [`check`] gives `core`, in which every node has its type.
//! 4. [`elaborate`] removes the sugar that needs types.
//!
//! [`upcasts`] is no pass: it says what the upcasts of final `core` choose, for both back ends.

pub(crate) mod check;
pub(crate) mod desugar;
pub(crate) mod elaborate;
pub(crate) mod parse;
mod printable;
pub(crate) mod upcasts;

pub(crate) use printable::is_printable;
