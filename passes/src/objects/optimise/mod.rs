//! `-O2`: whole-program optimisation of `object`.

mod cell_tests;
mod copy;
pub(crate) mod dead_code;
pub(crate) mod dead_fields;
pub(crate) mod effects;
pub(crate) mod factories;
pub(crate) mod fill_selves;
pub(crate) mod float;
mod flow;
pub(crate) mod layout;
pub(crate) mod offsets;
pub(crate) mod push_arrays;
pub(crate) mod simplify;
pub(crate) mod specialise;
pub(crate) mod speculate;
pub(crate) mod split_choices;
pub(crate) mod static_arguments;
pub(crate) mod strict_fields;
pub(crate) mod tail_calls;
mod tails;
pub(crate) mod unbox_loops;
pub(crate) mod uncurry;
pub(crate) mod unions;
pub(crate) mod untie;
pub(crate) mod unwrap;
