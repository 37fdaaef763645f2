//! The section `run`: compiled programs against their baselines.

use std::fmt;

use fiplus_passes::{Language, Level};
use serde::Serialize;

use super::benchmark::{Benchmark, language_of};
use super::figures::Figure;
use super::settings::Settings;
use super::trial::{Contender, Cost, race};
use crate::Compiler;

/// One program at one level.
#[derive(Serialize)]
pub(super) struct Row {
    pub name: String,
    language: &'static str,
    pub level: String,
    size: u32,
    compiled: Cost,
    baseline: Cost,
    bytes: usize,
    bytes_at_o0: usize,
}

pub(super) const HEADING: &str = "\
| program    | level |    size |   CPU ms | baseline |   ratio | peak MB | baseline | ratio |   bytes | over -O0 |
| ---------- | ----- | ------: | -------: | -------: | ------: | ------: | -------: | ----: | ------: | -------: |";

/// A row for each of the levels, at the size that suits the first.
pub(super) fn measure(
    settings: &Settings,
    benchmark: &Benchmark,
    levels: &[(Level, Compiler)],
) -> Result<Vec<Row>, String> {
    let Some(slowest) = levels.first() else { return Ok(Vec::new()) };
    let compile = |(level, compiler): &(Level, Compiler), size| {
        Contender::compile(level, compiler, &benchmark.source(size))
    };
    let size = settings.size(slowest.0, benchmark.program.size, |size| compile(slowest, size))?;
    let modules = levels.iter().map(|level| compile(level, size)).collect::<Result<Vec<_>, _>>()?;
    let plain = Contender::compile(Level::O0, &settings.plain, &benchmark.source(size))?;
    let baseline = Contender::baseline(benchmark.baseline.at(size));
    let (baseline, costs) = race(&baseline, &modules, settings.rounds)?;
    let row = |(Contender { label, module, .. }, compiled)| Row {
        name: benchmark.name.clone(),
        language: language_of(&benchmark.path).name(),
        level: label,
        size,
        compiled,
        baseline,
        bytes: module.len(),
        bytes_at_o0: plain.module.len(),
    };
    Ok(modules.into_iter().zip(costs).map(row).collect())
}

impl Row {
    pub(super) fn time_ratio(&self) -> f64 {
        self.compiled.milliseconds / self.baseline.milliseconds
    }

    pub(super) fn memory_ratio(&self) -> f64 {
        self.compiled.megabytes / self.baseline.megabytes
    }

    fn size_ratio(&self) -> f64 {
        self.bytes as f64 / self.bytes_at_o0 as f64
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Row { name, level, size, compiled, baseline, bytes, .. } = self;
        let (time, memory) = (self.time_ratio(), self.memory_ratio());
        write!(f, "| {name:10} | {level}   | {size:7} ")?;
        write!(f, "| {:8.1} | {:8.1} | {time:7.2} ", compiled.milliseconds, baseline.milliseconds)?;
        write!(f, "| {:7.0} | {:8.0} | {memory:5.2} ", compiled.megabytes, baseline.megabytes)?;
        write!(f, "| {bytes:7} | {:8.2} |", self.size_ratio())
    }
}

/// The means and the worst are of the CP programs; each other one has a line. `apart` names the programs that a second mean leaves out.
pub(super) fn summary(rows: &[Row], highest: Level, apart: &[String]) -> Vec<Figure> {
    let (rows, alone): (Vec<_>, Vec<_>) = rows.iter().partition(|row| row.language == Language::Cp.name());
    let alone = alone.iter().filter(|row| row.level == highest.to_string()).map(|row| {
        let what = format!("{highest} CPU over the baseline, {}.{}", row.name, row.language);
        Figure::new(what, row.time_ratio())
    });
    let at = |level: Level| rows.iter().copied().filter(move |row| row.level == level.to_string());
    let worst = |what, ratio: fn(&Row) -> f64| {
        Figure::worst(format!("{highest} {what}"), at(highest).map(|row| (row.name.as_str(), ratio(row))))
    };
    let mean = |level| Figure::mean(format!("{level} CPU over the baseline"), at(level).map(Row::time_ratio));
    let others = at(highest).filter(|row| !apart.contains(&row.name)).map(Row::time_ratio);
    let gains = at(Level::O1).filter_map(|after| {
        let before = at(Level::O0).find(|before| before.name == after.name)?;
        Some(after.compiled.milliseconds / before.compiled.milliseconds)
    });
    let figures = [
        mean(highest),
        Figure::mean(format!("the same without {}", apart.join(", ")), others).filter(|_| !apart.is_empty()),
        worst("CPU over the baseline", Row::time_ratio),
        worst("peak memory over the baseline", Row::memory_ratio),
        worst("module size over -O0", Row::size_ratio),
        Figure::mean("-O1 over -O0 in CPU".to_owned(), gains),
    ];
    let lower = [Level::O1, Level::O0].into_iter().filter(|&level| level < highest).map(mean);
    figures.into_iter().chain(lower).flatten().chain(alone).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_summary_has_geometric_means_and_the_worst() {
        let row = |name: &str, level: &str, milliseconds, megabytes, bytes| Row {
            name: name.to_owned(),
            language: if name == "c" { "lml" } else { "cp" },
            level: level.to_owned(),
            size: 1,
            compiled: Cost { milliseconds, megabytes },
            baseline: Cost { milliseconds: 10.0, megabytes: 20.0 },
            bytes,
            bytes_at_o0: 100,
        };
        let rows = [
            row("b", "-O0", 320.0, 90.0, 100),
            row("a", "-O1", 20.0, 30.0, 50),
            row("b", "-O1", 80.0, 20.0, 70),
            row("c", "-O1", 90.0, 90.0, 90),
        ];
        let show =
            |Figure { what, value, worst }| format!("{what}: {value:.2} {}", worst.unwrap_or_default());
        let expected = [
            "-O1 CPU over the baseline, geometric mean of 2: 4.00 ",
            "the same without a, geometric mean of 1: 8.00 ",
            "-O1 CPU over the baseline: 8.00 b",
            "-O1 peak memory over the baseline: 1.50 a",
            "-O1 module size over -O0: 0.70 b",
            "-O1 over -O0 in CPU, geometric mean of 1: 0.25 ",
            "-O0 CPU over the baseline, geometric mean of 1: 32.00 ",
            "-O1 CPU over the baseline, c.lml: 9.00 ",
        ];
        assert_eq!(
            Vec::from_iter(summary(&rows, Level::O1, &["a".to_owned()]).into_iter().map(show)),
            expected
        );
    }
}
