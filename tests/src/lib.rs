//! End-to-end tests, as the modules of one binary. `docs/testing.md` says how to add to them.
#![cfg(test)]

mod benchmarks;
mod closures;
mod constructs;
mod continuations;
mod documentation;
mod dumps;
mod elaboration;
mod emitting;
mod erasure;
mod evaluator;
mod fi;
mod fw;
mod inference;
mod limits;
mod lowering;
mod machine;
mod modules;
mod native;
mod pairs;
mod parsing;
mod passes;
mod programs;
mod saturate;
mod sharing;
mod specialization;
mod stable_api;
mod support;
mod type_errors;
mod untyping;
