//! What a run of `fiplus fuzz` covered, and what it found.

use std::collections::BTreeMap;
use std::fmt;

use crate::driver::Outcomes;

/// The rest are only saved.
const FAILURES_SHOWN: usize = 10;

type Counts = BTreeMap<&'static str, usize>;

#[derive(Default)]
pub(super) struct Tally {
    programs: usize,
    constructs: Counts,
    outcomes: Counts,
    /// The programs on which passes were watched, and how many of them each pass changed.
    sampled: usize,
    changes: Counts,
    /// In the order of the programs.
    pub failures: Vec<String>,
    /// Where the programs that failed are.
    pub saved: Vec<std::path::PathBuf>,
    pub reductions: String,
}

impl Tally {
    pub fn of_program(constructs: Counts) -> Self {
        Tally { programs: 1, constructs, ..Tally::default() }
    }

    pub fn record(&mut self, outcomes: &Outcomes) {
        let kind = match outcomes.expected {
            Ok(_) => "a result",
            Err(_) if outcomes.is_conclusive() => "a run-time error",
            Err(_) => "none in time, so not compared",
        };
        add(&mut self.outcomes, [(kind, 1)]);
        self.sampled += usize::from(!outcomes.changes.is_empty());
        add(&mut self.changes, outcomes.changes.iter().map(|(&pass, &changed)| (pass, changed.into())));
    }

    pub fn plus(mut self, later: Tally) -> Tally {
        self.programs += later.programs;
        self.sampled += later.sampled;
        add(&mut self.constructs, later.constructs);
        add(&mut self.outcomes, later.outcomes);
        add(&mut self.changes, later.changes);
        self.failures.extend(later.failures);
        self.saved.extend(later.saved);
        self
    }
}

fn add(counts: &mut Counts, more: impl IntoIterator<Item = (&'static str, usize)>) {
    for (name, count) in more {
        *counts.entry(name).or_default() += count;
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let changes = format!("Programs that each optimising pass changed, in a sample of {}", self.sampled);
        let tables = [
            ("Constructs", &self.constructs),
            (&changes, &self.changes),
            ("The evaluator's outcomes", &self.outcomes),
        ];
        for (title, counts) in tables.into_iter().filter(|(_, counts)| !counts.is_empty()) {
            writeln!(f, "{title}")?;
            counts.iter().try_for_each(|(name, count)| writeln!(f, "{count:10}  {name}"))?;
            writeln!(f)?;
        }
        self.failures.iter().take(FAILURES_SHOWN).try_for_each(|failure| f.write_str(failure))?;
        if self.failures.len() > FAILURES_SHOWN {
            writeln!(f, "{} more are saved beside these\n", self.failures.len() - FAILURES_SHOWN)?;
        }
        f.write_str(&self.reductions)?;
        writeln!(f, "{} programs, {} failed", self.programs, self.failures.len())
    }
}
