//! The passes from `js` to `js`, which follow `emit` in this order:
//!
//! 1. [`knots`] at `-O1`, and [`local_references`] at `-O2`, make the code faster.
//! 2. [`spill`] and [`flatten`] keep every module within the limits of engines.
//! 3. [`classes`], at `-O2`, turns objects of closures into instances.
//! 4. [`count`] is for `run --count`.

pub(crate) mod classes;
pub(crate) mod count;
pub(crate) mod flatten;
pub(crate) mod knots;
pub(crate) mod local_references;
mod scoped;
pub(crate) mod spill;
