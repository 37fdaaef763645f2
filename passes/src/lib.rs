//! The pass manager and the passes of fiplus, in one folder for each stage. This crate does no I/O.

mod arity;
mod check;
mod cps;
mod desugar;
mod elaborate;
mod emit;
mod fi;
mod fw;
mod lower;
mod manager;
mod ml;
mod native;
mod optimise;
mod pairs;
mod parse;
mod saturate;
mod schedule;
mod scope;
mod shrink;
mod specialization;
mod upcasts;

pub use fi::fi_type;
pub use manager::*;
pub use schedule::schedule;
