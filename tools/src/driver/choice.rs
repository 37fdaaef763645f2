//! `--passes` and `--only-pass`.

use fiplus_passes::{Eval, Ir, Language, Level, Options, Pass, Scheme, Target, arrange, find_pass};

use crate::{Failure, Flags, Schedule};

/// The schedule under these options, or the passes that the flags put in its place.
pub(super) fn passes(schedule: Schedule, options: &Options, flags: &Flags) -> Result<Vec<Pass>, Failure> {
    check_flags(flags)?;
    let usual = schedule(options);
    let chosen = match (&flags.only_pass, &flags.passes) {
        (Some(name), _) => find_pass(&known(schedule, options), name).map(|pass| vec![pass]),
        (_, Some(_)) => arrange(&usual, &known(schedule, options), &flags.chosen()),
        _ => Ok(usual),
    };
    chosen.map_err(Failure::Usage)
}

fn check_flags(flags: &Flags) -> Result<(), Failure> {
    let language = flags.language.unwrap_or_default();
    let is_pairs = flags.scheme == Scheme::Pairs;
    let reaches_direct = language.checked() == Ir::Direct || language.has_merges() && is_pairs;
    let not_for = |flag: &str, why: &str| format!("`{flag}` does not apply to {language}, which {why}");
    Err(Failure::Usage(match (flags.eval, flags.scheme, flags.target) {
        (Eval::Need, ..) if !language.has_call_by_need() => not_for("--eval need", "is always strict"),
        (.., Target::C) if !is_pairs => "`--target c` needs `--scheme pairs`".to_owned(),
        (.., Target::C) if !reaches_direct => not_for("--target c", "compiles only to JavaScript"),
        (.., Target::C) if flags.trampoline => {
            "`--trampoline` is for JavaScript, not for `--target c`".to_owned()
        }
        (_, Scheme::Spread, _) if language == Language::Fi => not_for("--scheme spread", "merges into pairs"),
        (_, Scheme::Spread, _) if !language.has_merges() => not_for("--scheme spread", "has no merges"),
        (_, Scheme::Pairs, _) if !reaches_direct => not_for("--scheme pairs", "has no merges"),
        (.., Target::C) if !flags.exports.is_empty() || flags.declarations => {
            "`--export` and `--dts` are for JavaScript, not for `--target c`".to_owned()
        }
        _ if !flags.exports.is_empty() && language != Language::Cp => {
            format!("`--export` is for CP, not for {language}")
        }
        _ if !flags.exports.is_empty() && is_pairs => {
            "`--export` needs `--scheme dps` or `--scheme spread`".to_owned()
        }
        _ if flags.count && !language.has_merges() => not_for("--count", "has no objects with slots"),
        _ if flags.count && is_pairs => "`--count` counts slots, and `--scheme pairs` has none".to_owned(),
        _ if flags.trampoline && !reaches_direct => {
            "`--trampoline` needs `--scheme pairs`, or a .fi or .fw file".to_owned()
        }
        _ => return Ok(()),
    }))
}

/// The passes of every level, strategy and back end.
fn known(schedule: Schedule, options: &Options) -> Vec<Pass> {
    const BACK_ENDS: [(Scheme, Target, bool); 5] = [
        (Scheme::Dps, Target::Js, false),
        (Scheme::Spread, Target::Js, false),
        (Scheme::Pairs, Target::Js, false),
        (Scheme::Pairs, Target::Js, true),
        (Scheme::Pairs, Target::C, false),
    ];
    let (mut known, mut other) = (schedule(options), options.clone());
    for back_end in BACK_ENDS {
        for level in [Level::O0, Level::O1, Level::O2] {
            for eval in [Eval::Value, Eval::Need] {
                (other.scheme, other.target, other.trampoline) = back_end;
                (other.level, other.eval) = (level, eval);
                known.extend(schedule(&other));
            }
        }
    }
    known
}
