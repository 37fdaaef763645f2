//! The section `ablation`: each program without each optional pass, against itself with all of them.

use std::time::Duration;

use indexmap::IndexSet;
use serde::Serialize;

use super::benchmark::Benchmark;
use super::figures::geometric_mean;
use super::settings::Settings;
use super::trial::{Contender, Cost};
use crate::Compiler;

/// A run is stopped at this many times the CPU time with every pass, but not before `LEAST_PATIENCE`.
const MOST_SLOWDOWN: u32 = 4;
const LEAST_PATIENCE: Duration = Duration::from_millis(500);

/// The compilers that each lack one pass.
pub(super) struct Ablation {
    compilers: Vec<(&'static str, Compiler)>,
    /// The optional passes whose output a later pass needs.
    needed: Vec<&'static str>,
}

/// One program without one pass.
#[derive(Serialize)]
pub(super) struct Cell {
    name: String,
    pass: &'static str,
    outcome: Outcome,
    time_ratio: f64,
    size_ratio: f64,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Outcome {
    /// The module is the same, so it was not run.
    Same,
    Measured,
    /// It ran out of time, memory or stack, and counts as `MOST_SLOWDOWN`.
    Stopped,
}

impl Ablation {
    pub(super) fn new(settings: &Settings) -> Self {
        let optional = settings.highest.steps().iter().filter(|step| step.pass.optional);
        let mut ablation = Ablation { compilers: Vec::new(), needed: Vec::new() };
        for pass in optional.map(|step| step.pass.name).collect::<IndexSet<_>>() {
            let mut flags = settings.flags.clone();
            flags.disable_pass.push(pass.to_owned());
            match Compiler::new(settings.schedule, &flags) {
                Ok(compiler) => ablation.compilers.push((pass, compiler)),
                Err(_) => ablation.needed.push(pass),
            }
        }
        ablation
    }

    pub(super) fn measure(&self, settings: &Settings, benchmark: &Benchmark) -> Result<Vec<Cell>, String> {
        let level = settings.flags.level;
        let whole = |size| Contender::compile(level, &settings.highest, &benchmark.source(size));
        let size = settings.size(level, benchmark.program.size, whole)?;
        let (whole, source) = (whole(size)?, benchmark.source(size));
        let mut variants = Vec::new();
        for (pass, compiler) in &self.compilers {
            let variant = Contender::compile(format!("without {pass}"), compiler, &source)?;
            let outcome = if variant.module == whole.module { Outcome::Same } else { Outcome::Measured };
            variants.push((*pass, variant, outcome, Vec::new()));
        }
        // Every ratio shares this divisor, so it gets more runs: before each round and after the last.
        let mut whole_runs = vec![whole.run()?];
        for _ in 0..settings.rounds {
            let expected = whole.run()?;
            let limit = (expected.cpu * MOST_SLOWDOWN).max(LEAST_PATIENCE);
            for (_, variant, outcome, runs) in &mut variants {
                if *outcome == Outcome::Measured {
                    match variant.run_within(limit)? {
                        Some(run) => runs.push(variant.check(run, &expected)?),
                        None if runs.is_empty() => *outcome = Outcome::Stopped,
                        None => {}
                    }
                }
            }
            whole_runs.push(expected);
        }
        whole_runs.push(whole.run()?);
        let cells = variants.iter().map(|&(pass, ref variant, outcome, ref runs)| Cell {
            name: benchmark.name.clone(),
            pass,
            outcome,
            time_ratio: match outcome {
                Outcome::Same => 1.0,
                Outcome::Measured => Cost::of(runs).milliseconds / Cost::of(&whole_runs).milliseconds,
                Outcome::Stopped => f64::from(MOST_SLOWDOWN),
            },
            size_ratio: variant.module.len() as f64 / whole.module.len() as f64,
        });
        Ok(cells.collect())
    }

    /// A row for each pass and a column for each program.
    pub(super) fn table(&self, cells: &[Cell]) -> String {
        let names: IndexSet<_> = cells.iter().map(|cell| cell.name.as_str()).collect();
        let line = |first: &str, rest: Vec<String>| {
            format!("| {first:18} |{}\n", String::from_iter(rest.iter().map(|text| format!(" {text:>9} |"))))
        };
        let headings = Vec::from_iter(["CPU", "size"].into_iter().chain(names).map(str::to_owned));
        let rule = line(&"-".repeat(18), vec!["--------:".to_owned(); headings.len()]);
        let mut table = line("without", headings) + &rule;
        for Effect { pass, time, size, is_lower_bound } in effects(cells) {
            let means = [ratio(time, is_lower_bound), ratio(size, false)];
            let own = cells.iter().filter(|cell| cell.pass == pass).map(|cell| match cell.outcome {
                Outcome::Same => "=".to_owned(),
                outcome => ratio(cell.time_ratio, outcome == Outcome::Stopped),
            });
            table += &line(pass, means.into_iter().chain(own).collect());
        }
        if !self.needed.is_empty() {
            table += &format!("\nLater passes need these, so they stay on: {}.\n", self.needed.join(", "));
        }
        table
    }
}

pub(super) fn ratio(value: f64, is_lower_bound: bool) -> String {
    format!("{}{value:.2}", if is_lower_bound { ">" } else { "" })
}

/// The geometric means over the programs of leaving out one pass.
pub(super) struct Effect {
    pub pass: &'static str,
    pub time: f64,
    size: f64,
    pub is_lower_bound: bool,
}

/// From the pass that saves the most time.
pub(super) fn effects(cells: &[Cell]) -> Vec<Effect> {
    let effect = |pass| {
        let own = || cells.iter().filter(move |cell| cell.pass == pass);
        Some(Effect {
            pass,
            time: geometric_mean(own().map(|cell| cell.time_ratio))?,
            size: geometric_mean(own().map(|cell| cell.size_ratio))?,
            is_lower_bound: own().any(|cell| cell.outcome == Outcome::Stopped),
        })
    };
    let passes: IndexSet<_> = cells.iter().map(|cell| cell.pass).collect();
    let mut effects = Vec::from_iter(passes.into_iter().filter_map(effect));
    effects.sort_by(|left, right| right.time.total_cmp(&left.time));
    effects
}
