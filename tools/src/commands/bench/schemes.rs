//! The section `schemes`: each program under every scheme and target, against its baseline.

use std::fmt;

use fiplus_passes::{Level, Scheme, Target};
use indexmap::IndexSet;
use serde::Serialize;

use super::benchmark::Benchmark;
use super::figures::Figure;
use super::settings::Settings;
use super::trial::{Contender, Cost, largest_size, race};
use crate::{Compiler, Flags};

const BACK_ENDS: [(&str, Scheme, Target); 4] = [
    ("dps", Scheme::Dps, Target::Js),
    ("spread", Scheme::Spread, Target::Js),
    ("pairs", Scheme::Pairs, Target::Js),
    ("C", Scheme::Pairs, Target::C),
];

/// One program at one level.
#[derive(Serialize)]
pub(super) struct Row {
    name: String,
    level: String,
    size: u32,
    baseline: Cost,
    compiled: Vec<Compiled>,
}

#[derive(Serialize)]
struct Compiled {
    back_end: String,
    #[serde(flatten)]
    cost: Cost,
}

pub(super) const HEADING: &str = "\
| program    | level |    size | baseline ms |     dps |  spread |   pairs |       C |
| ---------- | ----- | ------: | ----------: | ------: | ------: | ------: | ------: |";

/// All run at the size at which the slowest JavaScript fits the budget.
pub(super) fn measure(settings: &Settings, benchmark: &Benchmark, level: Level) -> Result<Vec<Row>, String> {
    let compile = |&(label, scheme, target): &(&str, Scheme, Target), size| {
        let flags = Flags { level, scheme, target, eval: settings.flags.eval, ..Flags::default() };
        let compiler = Compiler::new(settings.schedule, &flags).map_err(|failure| failure.render(false))?;
        Contender::compile(label, &compiler, &benchmark.source(size))
    };
    // At -O2, spread is the same module as dps.
    let back_ends = BACK_ENDS.iter().filter(|(_, scheme, _)| level < Level::O2 || *scheme != Scheme::Spread);
    let mut size = settings.scaled(benchmark.program.size);
    for back_end in
        back_ends.clone().filter(|(_, scheme, target)| *scheme != Scheme::Dps && *target == Target::Js)
    {
        size = largest_size(size, settings.budget, |size| compile(back_end, size))?;
    }
    let contenders = back_ends.map(|back_end| compile(back_end, size)).collect::<Result<Vec<_>, _>>()?;
    let (baseline, costs) =
        race(&Contender::baseline(benchmark.baseline.at(size)), &contenders, settings.rounds)?;
    let compiled =
        contenders.into_iter().zip(costs).map(|(each, cost)| Compiled { back_end: each.label, cost });
    let (name, level) = (benchmark.name.clone(), level.to_string());
    Ok(vec![Row { name, level, size, baseline, compiled: compiled.collect() }])
}

impl Row {
    fn ratio(&self, back_end: &str) -> Option<f64> {
        let compiled = self.compiled.iter().find(|compiled| compiled.back_end == back_end)?;
        Some(compiled.cost.milliseconds / self.baseline.milliseconds)
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Row { name, level, size, baseline, .. } = self;
        write!(f, "| {name:10} | {level}   | {size:7} | {:11.1} |", baseline.milliseconds)?;
        BACK_ENDS.iter().try_for_each(|(back_end, ..)| {
            write!(f, " {:>7} |", self.ratio(back_end).map(|ratio| format!("{ratio:.2}")).unwrap_or_default())
        })
    }
}

pub(super) fn summary(rows: &[Row]) -> Vec<Figure> {
    let levels: IndexSet<_> = rows.iter().map(|row| &row.level).collect();
    let mean = |level: &String, back_end: &str| {
        let ratios = rows.iter().filter(|row| row.level == *level).filter_map(|row| row.ratio(back_end));
        Figure::mean(format!("{back_end} at {level}, CPU over the baseline"), ratios)
    };
    levels
        .into_iter()
        .flat_map(|level| BACK_ENDS.map(|(back_end, ..)| mean(level, back_end)))
        .flatten()
        .collect()
}
