//! Takes the sugar that needs no types out of `surface`, one construct at a time.

mod constructors;
mod documents;
mod interfaces;
mod method_patterns;
mod optional_fields;
mod parameters;

use crate::Pass;

pub(crate) const PASSES: &[Pass] = &[
    // Before `constructor-calls`, since a document is made of them.
    documents::PASS,
    // Before `parameters`, since a pattern becomes two fields that have some.
    method_patterns::PASS,
    parameters::PASS,
    constructors::PASS,
    interfaces::PASS,
    optional_fields::PASS,
];
