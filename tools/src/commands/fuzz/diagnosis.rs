//! Names the pass that gets a random program wrong, and shrinks the program.

use std::path::Path;

use fiplus_runtime::engine::{Limits, Runner};

use super::commented;
use crate::driver::FUEL;
use crate::{Bisector, Failure, Flags, Schedule, Source, output};

const ATTEMPTS: usize = 1000;

/// Shorter than for the program itself, since a pass may make every variant loop.
pub(super) fn limits() -> Limits {
    Limits::default().time(std::time::Duration::from_secs(2)).heap_megabytes(512)
}

/// Saves the reduced program beside the one at `path`, and reports it.
pub(super) fn diagnose(
    schedule: Schedule,
    settings: &[Flags],
    runner: &Runner,
    path: &Path,
) -> Result<String, Failure> {
    let source = Source::read(path)?;
    for flags in settings {
        let bisector = Bisector::new(schedule, flags, runner, FUEL)?;
        let Ok(Some(culprit)) = bisector.bisect(&source) else { continue };
        let text = match bisector.reduce(&source, &culprit, ATTEMPTS) {
            Ok(reduced) => reduced.text,
            Err(Failure::Usage(_)) => {
                return Ok(format!(
                    "NOT REDUCED {}\n{}: {culprit}\n",
                    path.display(),
                    flags.words().join(" ")
                ));
            }
            Err(failure) => return Err(failure),
        };
        let path = path.with_extension(format!("reduced.{}", flags.options().language));
        let culprit = bisector
            .bisect(&Source::new(path.to_string_lossy(), text.as_str()))
            .ok()
            .flatten()
            .unwrap_or(culprit);
        let report = format!("{text}\n{}", commented(&format!("{}: {culprit}", flags.words().join(" "))));
        output::write_file(&path, &report, &[])?;
        return Ok(format!("REDUCED {}\n{report}\n", path.display()));
    }
    Ok(format!("NOT REDUCED {}: no pass can be blamed\n\n", path.display()))
}
