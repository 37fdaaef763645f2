//! Takes the sugar that needs no types out of `surface`, one construct at a time.

pub(crate) mod constructors;
pub(crate) mod documents;
pub(crate) mod interfaces;
pub(crate) mod method_patterns;
pub(crate) mod optional_fields;
pub(crate) mod parameters;
