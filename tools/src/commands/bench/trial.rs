//! Runs one benchmark at one size.

use std::io;
use std::time::Duration;

use fiplus_passes::Level;
use fiplus_runtime::engine::{Failure, Limits, Measurement, measure};
use serde_json::Value;

use super::benchmark::Benchmark;
use super::table::{Cost, Row};
use crate::{Compiler, Source};

const LONGEST_RUN: Duration = Duration::from_secs(300);
/// The search for a size starts from the full one halved this often.
const HALVINGS: u32 = 7;

/// A benchmark with the levels that take turns with its baseline.
pub(super) struct Trial<'b> {
    pub benchmark: &'b Benchmark,
    pub compilers: &'b [(Level, Compiler)],
}

impl Trial<'_> {
    /// Doubles a small size for as long as a run stays within the budget. Climbing is cheap, since each
    /// run takes at most about half as long as the next.
    pub(super) fn largest_size(
        &self,
        slowest: &(Level, Compiler),
        full: u32,
        budget: Duration,
    ) -> Result<u32, String> {
        let mut fitting = (full >> HALVINGS).max(1);
        for size in (0..HALVINGS).rev().map(|halvings| full >> halvings).filter(|&size| size > 1) {
            // The cap is on the clock and the budget on CPU time, which is less on a busy machine.
            let run = measure(&self.compile(slowest, size)?, Limits::default().time(budget * 2));
            let cpu = match run.map_err(|error| format!("{}: {error}", slowest.0))? {
                Ok(Measurement { cpu, .. }) if cpu <= budget => cpu,
                Err(error @ Failure::Error { .. }) => return Err(format!("{}: {error}", slowest.0)),
                _ => break,
            };
            fitting = size;
            if cpu * 2 > budget {
                break;
            }
        }
        Ok(fitting)
    }

    pub(super) fn rows(&self, size: u32, rounds: u32) -> Result<Vec<Row>, String> {
        let baseline = self.benchmark.baseline.at(size);
        let prepare = |setting: &(Level, Compiler)| Ok((setting.0, self.compile(setting, size)?, Vec::new()));
        let mut contenders = self.compilers.iter().map(prepare).collect::<Result<Vec<_>, String>>()?;
        let mut baseline_runs = Vec::new();
        for _ in 0..rounds {
            let expected = run(&baseline).map_err(|why| format!("baseline: {why}"))?;
            for (level, module, runs) in &mut contenders {
                let actual = run(module).map_err(|why| format!("{level}: {why}"))?;
                if !same_value(&actual.result, &expected.result) {
                    let (actual, expected) = (&actual.result, &expected.result);
                    return Err(format!(
                        "{level}: the result is {actual:.200}, but the baseline's is {expected:.200}"
                    ));
                }
                runs.push(actual);
            }
            baseline_runs.push(expected);
        }
        let (name, baseline) = (&self.benchmark.name, Cost::of(&baseline_runs));
        let rows = contenders.into_iter();
        Ok(rows
            .map(|(level, _, runs)| Row {
                name: name.clone(),
                level,
                size,
                compiled: Cost::of(&runs),
                baseline,
            })
            .collect())
    }

    fn compile(&self, (level, compiler): &(Level, Compiler), size: u32) -> Result<String, String> {
        let source = Source::new(self.benchmark.path.to_string_lossy(), self.benchmark.program.at(size));
        let module = compiler.build(&source, &mut io::sink());
        module.map(|module| module.text).map_err(|failure| format!("{level}:\n{}", failure.render(false)))
    }
}

fn run(module: &str) -> Result<Measurement, String> {
    let outcome = measure(module, Limits::default().time(LONGEST_RUN)).map_err(|error| error.to_string())?;
    outcome.map_err(|failure| failure.to_string())
}

/// The order of an object's fields does not matter.
fn same_value(left: &str, right: &str) -> bool {
    let parse = |json| serde_json::from_str::<Value>(json).ok();
    left == right || parse(left).is_some_and(|left| Some(left) == parse(right))
}
