//! The typed chain: the back end in which a merge is a pair. Its folders run in this order:
//!
//! 1. [`pairs`] gives `direct` from CP's `core`. The front ends of `.fi` and `.fw` give it themselves.
//! 2. [`arity`] and [`shrink`] optimise `direct`.
//! 3. [`cps`] makes continuations explicit.
//! 4. [`native`] makes closures and allocation explicit, for C.

pub(crate) mod arity;
pub(crate) mod cps;
pub(crate) mod native;
pub(crate) mod pairs;
pub(crate) mod shrink;
