//! How far an `object` program has come, which decides the passes that can take it.

use std::fmt;

use fiplus_ir::object::{Convention, Dialect};

/// What a [`Pass`](super::Pass) may ask of the [`Dialect`] of its input, or promise of its output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// With the types, sizes and offsets of an ML program.
    Typed,
    Coercions,
    Fixes,
    TailCalls,
    EarlyReads,
    /// Fully lowered: where the optimisers start.
    Functional,
    Destinations,
    /// Bare, but each object still has just the keys of its shape.
    Specialised,
    Bare,
    /// Ready to emit.
    Attributes,
}

impl Form {
    /// What the optimisers take and give.
    pub(crate) const OPTIMISABLE: &[Form] =
        &[Form::Functional, Form::Destinations, Form::Specialised, Form::Bare];

    pub fn of(dialect: Dialect) -> Self {
        match dialect.convention {
            Convention::Typed => Form::Typed,
            _ if dialect.coercions => Form::Coercions,
            _ if dialect.fixes => Form::Fixes,
            _ if dialect.tail_calls => Form::TailCalls,
            _ if dialect.early_reads => Form::EarlyReads,
            _ if dialect.attributes => Form::Attributes,
            Convention::Destinations => Form::Destinations,
            Convention::Bare if dialect.exact_shapes => Form::Specialised,
            Convention::Bare => Form::Bare,
            _ => Form::Functional,
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Form::Typed => "typed object",
            Form::Coercions => "object with coercions",
            Form::Fixes => "object with fixes",
            Form::TailCalls => "object with tail calls",
            Form::EarlyReads => "object with early reads",
            Form::Functional => "functional object",
            Form::Destinations => "object with destinations",
            Form::Specialised => "specialised object",
            Form::Bare => "bare object",
            Form::Attributes => "object with attributes",
        })
    }
}
