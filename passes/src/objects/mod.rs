//! The back end in which a merge is an object, with a slot for each component of its type. It works on `object`.
//!
//! - [`lower`] comes from CP's `core`, and [`specialization`] from λ^ml's `kinded`.
//! - [`saturate`] is `-O1`, and [`optimise`] is `-O2`.

pub(crate) mod lower;
pub(crate) mod optimise;
pub(crate) mod saturate;
pub(crate) mod specialization;
mod uses;
