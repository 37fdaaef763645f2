//! From `cps` to `alloc`, the last IR before C.

pub(crate) mod alloc;
pub(crate) mod closure;
pub(crate) mod hoist;
mod rename;
