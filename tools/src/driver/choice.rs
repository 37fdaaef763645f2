//! `--passes` and `--only-pass`.

use fiplus_passes::{Eval, Level, Options, Pass, Scheme, arrange, find_pass};

use crate::{Failure, Flags, Schedule};

/// The schedule under these options, or the passes that the flags put in its place.
pub(super) fn passes(schedule: Schedule, options: &Options, flags: &Flags) -> Result<Vec<Pass>, Failure> {
    check_language(flags)?;
    let usual = schedule(options);
    let chosen = match (&flags.only_pass, &flags.passes) {
        (Some(name), _) => find_pass(&known(schedule, options), name).map(|pass| vec![pass]),
        (_, Some(_)) => arrange(&usual, &known(schedule, options), &flags.chosen()),
        _ => Ok(usual),
    };
    chosen.map_err(Failure::Usage)
}

fn check_language(flags: &Flags) -> Result<(), Failure> {
    let language = flags.language.unwrap_or_default();
    let (flag, why) = match (flags.eval, flags.scheme) {
        (Eval::Need, _) if !language.has_call_by_need() => ("--eval need", "is always strict"),
        (_, Scheme::Spread) if !language.has_merges() => ("--scheme spread", "has no merges"),
        _ if flags.count && !language.has_merges() => ("--count", "has no objects with slots"),
        _ => return Ok(()),
    };
    Err(Failure::Usage(format!("`{flag}` does not apply to {language}, which {why}")))
}

/// The passes of every level, scheme and strategy.
fn known(schedule: Schedule, options: &Options) -> Vec<Pass> {
    let (mut known, mut other) = (schedule(options), options.clone());
    for level in [Level::O0, Level::O1, Level::O2] {
        for scheme in [Scheme::Dps, Scheme::Spread] {
            for eval in [Eval::Value, Eval::Need] {
                (other.level, other.scheme, other.eval) = (level, scheme, eval);
                known.extend(schedule(&other));
            }
        }
    }
    known
}
