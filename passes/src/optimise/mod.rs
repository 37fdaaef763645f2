//! `-O2`: whole-program optimisation of `object`.

mod cell_tests;
pub(crate) mod dead_code;
pub(crate) mod dead_fields;
mod effects;
pub(crate) mod factories;
mod flow;
pub(crate) mod layout;
pub(crate) mod simplify;
pub(crate) mod specialise;
pub(crate) mod strict_fields;
pub(crate) mod uncurry;
pub(crate) mod untie;
pub(crate) mod unwrap;
