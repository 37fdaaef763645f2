//! `-O2`: whole-program optimisation of `object`.

mod dead_code;
mod dead_fields;
mod effects;
mod factories;
mod flow;
mod layout;
mod simplify;
mod specialise;
mod strict_fields;
mod uncurry;
mod untie;
mod unwrap;

use fiplus_ir::object::Program;

use crate::{Level, Pass, Session, Transform};

const fn pass(
    name: &'static str,
    summary: &'static str,
    run: for<'a> fn(&Session<'a>, Program<'a>) -> Program<'a>,
) -> Pass {
    Pass::new(name, summary, Transform::Object(run)).at(&[Level::O2])
}

const SPECIALISE: Pass =
    pass("specialise", "copies polymorphic code for its type arguments", specialise::run).optional();
const LAYOUT: Pass =
    pass("layout", "turns merges into object literals, and drops width upcasts", layout::run);
const UNWRAP: Pass = pass("unwrap", "lets the only slot of an object stand for it", unwrap::run).optional();
const UNCURRY: Pass =
    pass("uncurry", "passes the arguments of curried functions at once", uncurry::run).optional();
const SIMPLIFY: Pass =
    pass("simplify", "inlines, reads known objects and folds constants", simplify::run).optional();
const DEAD_CODE: Pass =
    pass("dead-code", "drops unused definitions and splits recursive groups", dead_code::run).optional();
const DEAD_FIELDS: Pass =
    pass("dead-fields", "drops the slots that nothing reads", dead_fields::run).optional();
const STRICT_FIELDS: Pass =
    pass("strict-fields", "runs cheap lazy fields at once", strict_fields::run).optional();
const UNTIE: Pass = pass("untie", "replaces the forwarders of self with recursion", untie::run).optional();
const FACTORIES: Pass =
    pass("factories", "gives each instantiated trait one constructor", factories::run).optional();

#[rustfmt::skip]
pub(crate) const PASSES: &[Pass] = &[
    DEAD_CODE, SPECIALISE, LAYOUT, UNWRAP, UNCURRY,
    SIMPLIFY, DEAD_CODE, UNTIE,
    SIMPLIFY, DEAD_FIELDS, DEAD_CODE, STRICT_FIELDS, UNCURRY,
    SIMPLIFY, DEAD_CODE, UNTIE, FACTORIES,
    SIMPLIFY, DEAD_FIELDS, DEAD_CODE, STRICT_FIELDS, UNCURRY,
    SIMPLIFY, DEAD_CODE, UNTIE, FACTORIES,
    SIMPLIFY, DEAD_FIELDS, DEAD_CODE, STRICT_FIELDS, UNWRAP, UNCURRY,
    SIMPLIFY, DEAD_CODE,
];
