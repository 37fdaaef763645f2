//! The figures of a benchmark run, as a Markdown table.

use fiplus_passes::Level;
use fiplus_runtime::engine::Measurement;

/// The medians over the rounds of one module.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    milliseconds: f64,
    megabytes: f64,
}

/// One program at one level.
pub(super) struct Row {
    pub name: String,
    pub level: Level,
    pub size: u32,
    pub compiled: Cost,
    pub baseline: Cost,
}

pub(super) const HEADING: &str = "\
| program    | level |    size |   CPU ms | baseline |   ratio | peak MB | baseline | ratio |
| ---------- | ----- | ------: | -------: | -------: | ------: | ------: | -------: | ----: |";

impl Cost {
    pub(super) fn of(rounds: &[Measurement]) -> Cost {
        Cost {
            milliseconds: median(rounds.iter().map(|round| round.cpu.as_secs_f64() * 1e3).collect()),
            megabytes: median(rounds.iter().map(|round| round.peak_bytes as f64 / 1e6).collect()),
        }
    }
}

impl Row {
    fn time_ratio(&self) -> f64 {
        self.compiled.milliseconds / self.baseline.milliseconds
    }

    fn memory_ratio(&self) -> f64 {
        self.compiled.megabytes / self.baseline.megabytes
    }
}

impl std::fmt::Display for Row {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Row { name, level, size, compiled, baseline } = self;
        write!(f, "| {name:10} | {level}   | {size:7} ")?;
        write!(
            f,
            "| {:8.1} | {:8.1} | {:7.2} ",
            compiled.milliseconds,
            baseline.milliseconds,
            self.time_ratio()
        )?;
        write!(f, "| {:7.0} | {:8.0} | {:5.2} |", compiled.megabytes, baseline.megabytes, self.memory_ratio())
    }
}

/// A line of geometric means for each level, and one for `-O1` against `-O0`.
pub(super) fn summary(rows: &[Row], levels: &[Level]) -> Vec<String> {
    let at = |level| rows.iter().filter(move |row| row.level == level);
    let against_baselines = levels.iter().filter_map(|&level| {
        let time = geometric_mean(at(level).map(Row::time_ratio))?;
        let memory = geometric_mean(at(level).map(Row::memory_ratio))?;
        let count = at(level).count();
        Some(format!(
            "{level} over the baseline, geometric mean of {count}: CPU {time:.2}, memory {memory:.2}"
        ))
    });
    let gains = at(Level::O1).filter_map(|after| {
        let before = at(Level::O0).find(|before| before.name == after.name)?;
        Some(after.compiled.milliseconds / before.compiled.milliseconds)
    });
    let gain = geometric_mean(gains).map(|gain| format!("-O1 over -O0, geometric mean: CPU {gain:.2}"));
    against_baselines.chain(gain).collect()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    let middle = &values[values.len().saturating_sub(1) / 2..values.len().min(values.len() / 2 + 1)];
    middle.iter().sum::<f64>() / middle.len() as f64
}

fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = values.map(f64::ln).collect();
    (!logarithms.is_empty()).then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn medians() {
        assert_eq!(median(vec![9.0, 1.0, 2.0]), 2.0);
        assert_eq!(median(vec![9.0, 1.0, 2.0, 4.0]), 3.0);
    }

    #[test]
    fn means_are_geometric() {
        let row = |name: &str, level, milliseconds| Row {
            name: name.to_owned(),
            level,
            size: 1,
            compiled: Cost { milliseconds, megabytes: 30.0 },
            baseline: Cost { milliseconds: 10.0, megabytes: 20.0 },
        };
        let rows = [row("a", Level::O0, 20.0), row("b", Level::O0, 80.0), row("b", Level::O1, 20.0)];
        let expected = [
            "-O0 over the baseline, geometric mean of 2: CPU 4.00, memory 1.50",
            "-O1 over the baseline, geometric mean of 1: CPU 2.00, memory 1.50",
            "-O1 over -O0, geometric mean: CPU 0.25",
        ];
        assert_eq!(summary(&rows, &[Level::O0, Level::O1, Level::O2]), expected);
    }
}
