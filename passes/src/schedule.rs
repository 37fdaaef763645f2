//! The order of the passes: CP from its text to JavaScript, then λ^ml, then the typed chain.
//!
//! `fiplus passes` prints the list for any options.

use crate::chain::{arity, cps, native, pairs, shrink};
use crate::cp::{check, desugar, elaborate, parse};
use crate::objects::{lower, optimise, saturate, specialization};
use crate::{Eval, Language, Level, Options, Pass, Scheme, Target, emit, fi, finish, fw, ml};

/// The passes that run under these options, in order.
pub fn schedule(options: &Options) -> Vec<Pass> {
    match options.language {
        Language::Cp => cp(options),
        Language::Lml => lml(options),
        Language::Fi => [vec![fi::PASS], typed_chain(options)].concat(),
        Language::Fw => [vec![fw::PASS], typed_chain(options)].concat(),
    }
}

/// The front end, and then one of the two back ends.
fn cp(options: &Options) -> Vec<Pass> {
    let exports: &[Pass] = if options.exports.is_empty() { &[] } else { &[elaborate::exports::PASS] };
    let laziness: &[Pass] = match options.eval {
        Eval::Value => &[],
        Eval::Need => &[elaborate::by_need::PASS],
    };
    let back_end = if options.scheme == Scheme::Pairs || options.target == Target::C {
        [&[pairs::PASS][..], &typed_chain(options)].concat()
    } else {
        objects(options)
    };
    [&[parse::PASS], DESUGAR, &[check::PASS], ELABORATE, exports, laziness, &back_end].concat()
}

const DESUGAR: &[Pass] = &[
    // Before constructor calls, since a document is made of them.
    desugar::documents::PASS,
    // Before parameters, since a pattern becomes two fields that have some.
    desugar::method_patterns::PASS,
    desugar::parameters::PASS,
    desugar::constructors::PASS,
    desugar::interfaces::PASS,
    desugar::optional_fields::PASS,
];

const ELABORATE: &[Pass] = &[
    // First, while a record that is a trait's body can be told from one that merely ends up there.
    elaborate::lazy_fields::PASS,
    // These two make aliases. After the third, reading a variable has no effect.
    elaborate::named_parameters::PASS,
    elaborate::opens::PASS,
    elaborate::aliases::PASS,
    elaborate::sequences::PASS,
    elaborate::exclusions::PASS,
    elaborate::updates::PASS,
    elaborate::renames::PASS,
    elaborate::trait_merges::PASS,
    elaborate::traits::PASS,
    elaborate::new::PASS,
];

/// From final `core` on, through `object`.
fn objects(options: &Options) -> Vec<Pass> {
    let (middle, emitting) = match (options.level, options.scheme) {
        (Level::O0, Scheme::Spread) => (Vec::new(), EMIT),
        (Level::O0, _) => (O0.to_vec(), EMIT),
        (Level::O1, Scheme::Spread) => ([O1, &[lower::spreads::PASS]].concat(), EMIT),
        (Level::O1, _) => (O1.to_vec(), EMIT_O1),
        (Level::O2, _) => ([O2_FIRST, FAMILIES, FAMILIES, O2_LAST].concat(), EMIT_O2),
    };
    // After `FIT`, which would move functions away from their `this`.
    let classes: &[Pass] = if options.level == Level::O2 { &[finish::classes::PASS] } else { &[] };
    let counting: &[Pass] = if options.count { &[finish::count::PASS] } else { &[] };
    [LOWER, &middle, emitting, FIT, classes, counting].concat()
}

const LOWER: &[Pass] = &[
    lower::indices::PASS,
    lower::coercions::PASS,
    lower::recursion::PASS,
    lower::loops::PASS,
    lower::early_reads::PASS,
];

const O0: &[Pass] = &[lower::destinations::PASS];

const O1: &[Pass] = &[lower::destinations::PASS, saturate::workers::PASS, saturate::PASS];

/// `-O2` runs these, then [`FAMILIES`] twice, then [`O2_LAST`].
const O2_FIRST: &[Pass] = &[
    // Representations first, so that `simplify` has less to see through.
    optimise::dead_code::PASS,
    optimise::specialise::PASS,
    optimise::layout::PASS,
    optimise::unwrap::PASS,
    optimise::uncurry::PASS,
    // The traits of each `new` are inlined, and its self becomes known.
    optimise::simplify::PASS,
    optimise::dead_code::PASS,
    optimise::split_choices::PASS,
    optimise::untie::PASS,
    optimise::static_arguments::PASS,
];

/// The second round is for families that are built inside others.
const FAMILIES: &[Pass] = &[
    // The parts of each constructor are inlined into one curried function.
    optimise::simplify::PASS,
    optimise::dead_fields::PASS,
    optimise::dead_code::PASS,
    optimise::strict_fields::PASS,
    optimise::split_choices::PASS,
    optimise::uncurry::PASS,
    // Calls of constructors become saturated, and lose their forwarders.
    optimise::simplify::PASS,
    optimise::dead_code::PASS,
    optimise::untie::PASS,
    optimise::factories::PASS,
];

const O2_LAST: &[Pass] = &[
    // With no forwarders left, most fields need no cells and more objects have one slot.
    optimise::simplify::PASS,
    optimise::dead_fields::PASS,
    optimise::dead_code::PASS,
    optimise::strict_fields::PASS,
    optimise::unwrap::RECORDS,
    optimise::uncurry::PASS,
    optimise::tail_calls::PASS,
    optimise::unbox_loops::PASS,
    optimise::split_choices::PASS,
    optimise::float::PASS,
    optimise::simplify::PASS,
    optimise::speculate::PASS,
    optimise::dead_code::PASS,
    emit::nest::PASS,
];

// Attributes come after the optimisers, which change the keys that a program uses.
const EMIT: &[Pass] = &[lower::attributes::PASS, emit::PASS];

const EMIT_O1: &[Pass] = &[lower::attributes::PASS, emit::PASS, finish::knots::PASS];

const EMIT_O2: &[Pass] = &[
    lower::attributes::PASS,
    optimise::fill_selves::PASS,
    optimise::push_arrays::PASS,
    optimise::tail_calls::PASS,
    optimise::unions::PASS,
    emit::PASS,
    finish::local_references::PASS,
];

/// These keep the module within the limits of engines.
const FIT: &[Pass] = &[finish::spill::PASS, finish::flatten::PASS];

fn lml(options: &Options) -> Vec<Pass> {
    let (middle, late): (&[Pass], &[Pass]) = match options.level {
        Level::O0 => (&[], &[]),
        Level::O1 => (&[saturate::BARE], &[]),
        Level::O2 => (LML_O2, &[optimise::push_arrays::PASS]),
    };
    [LML_FRONT, LML_LOWER, middle, &[lower::attributes::PASS], late, &[emit::PASS], FIT].concat()
}

/// From `.lml` text to the typed `object` that the evaluator runs.
const LML_FRONT: &[Pass] = &[ml::PASS, specialization::PASS];

const LML_LOWER: &[Pass] = &[lower::erase::PASS, lower::loops::BARE];

const LML_O2: &[Pass] = &[
    optimise::dead_code::PASS,
    // Before `uncurry`, which would join offsets to the arguments that follow them.
    optimise::offsets::PASS,
    optimise::uncurry::PASS,
    optimise::simplify::PASS,
    optimise::dead_code::PASS,
    optimise::static_arguments::PASS,
    // The cells of the definitions that `offsets` copied.
    optimise::strict_fields::PASS,
    optimise::simplify::PASS,
    optimise::dead_code::PASS,
    optimise::uncurry::PASS,
    optimise::float::PASS,
    optimise::simplify::PASS,
    optimise::dead_code::PASS,
    emit::nest::PASS,
];

/// From `direct` on.
fn typed_chain(options: &Options) -> Vec<Pass> {
    // `arity` comes first, since the optimisers may separate the calls of a curried function.
    let middle: &[Pass] = match options.level {
        Level::O0 => &[arity::PASS],
        Level::O1 => &[arity::PASS, shrink::PASS],
        Level::O2 => &[arity::PASS, shrink::INLINE],
    };
    match options.target {
        Target::Js if options.trampoline => {
            [middle, &[cps::PASS], &[emit::untype::trampoline::PASS], FIT].concat()
        }
        Target::Js => [middle, &[emit::untype::PASS], FIT].concat(),
        Target::C => [middle, &[cps::PASS], NATIVE].concat(),
    }
}

const NATIVE: &[Pass] = &[native::closure::PASS, native::hoist::PASS, native::alloc::PASS];
