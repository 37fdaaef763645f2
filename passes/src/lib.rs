//! The pass manager and the passes of fiplus. This crate does no I/O.
//!
//! ```text
//! cp, ml ─────▶ objects ─▶ emit ─▶ finish ─▶ JavaScript
//! cp, fi, fw ─▶ chain ───▶ emit ─▶ finish ─▶ JavaScript
//!                 └────────────────────────▶ C
//! ```
//!
//! `schedule` lists the passes in order, and `manager` runs them.
//!
//! This crate is internal, and any release may change it. The stable API is the crate `fiplus`.

mod chain;
mod constants;
mod cp;
mod emit;
mod fi;
mod finish;
mod fw;
mod manager;
mod ml;
mod objects;
mod schedule;
mod scope;

pub use cp::check::TopLevel;
pub use cp::parse::Library;
pub use fi::fi_type;
pub use manager::*;
pub use schedule::schedule;
