//! The section `traits`: method calls on objects of ten merged traits, against the same on one trait.

use std::fmt;

use serde::Serialize;

use super::figures::Figure;
use super::programs::{METHODS, method_calls};
use super::settings::Settings;
use super::trial::{Contender, Cost, race};
use crate::Source;

const ITERATIONS: u32 = 10_000_000;

#[derive(Serialize)]
pub(super) struct Row {
    calls: u64,
    merged: Cost,
    single: Cost,
}

pub(super) const HEADING: &str = "\
| method calls | CPU ms, 10 traits | 1 trait | ratio |
| -----------: | ----------------: | ------: | ----: |";

pub(super) fn measure(settings: &Settings) -> Result<Vec<Row>, String> {
    let compile = |traits, size| {
        let source = Source::new("traits.cp", method_calls(traits, size));
        Contender::compile(format!("of {traits}"), &settings.highest, &source)
    };
    let size = settings.size(settings.flags.level, ITERATIONS, |size| compile(METHODS, size))?;
    let (single, merged) = race(&compile(1, size)?, &[compile(METHODS, size)?], settings.rounds)?;
    let calls = u64::from(size) * u64::from(METHODS);
    Ok(merged.into_iter().map(|merged| Row { calls, merged, single }).collect())
}

impl Row {
    fn ratio(&self) -> f64 {
        self.merged.milliseconds / self.single.milliseconds
    }

    pub(super) fn summary(&self) -> Figure {
        Figure::new("a method call on 10 merged traits over 1 trait", self.ratio())
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (merged, single) = (self.merged.milliseconds, self.single.milliseconds);
        write!(f, "| {:12} | {merged:17.1} | {single:7.1} | {:5.2} |", self.calls, self.ratio())
    }
}
