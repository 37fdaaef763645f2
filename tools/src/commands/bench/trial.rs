//! Times programs against each other: modules under Node, and C as executables.

use std::io;
use std::time::Duration;

use fiplus_passes::Target;
use fiplus_runtime::engine::{CCompiler, Executable, Failure, Limits, Measurement, measure};
use serde::Serialize;
use serde_json::Value;

use super::figures::median;
use crate::{Compiler, Source};

const LONGEST_RUN: Duration = Duration::from_secs(300);
/// The search for a size starts from the full one halved this often.
const HALVINGS: u32 = 7;

/// The medians over the rounds of one module.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Cost {
    pub milliseconds: f64,
    pub megabytes: f64,
}

/// A module, with its name in messages.
pub(super) struct Contender {
    pub label: String,
    pub module: String,
    /// If the module is C.
    executable: Option<Executable>,
}

impl Cost {
    pub(super) fn of(rounds: &[Measurement]) -> Cost {
        Cost {
            milliseconds: median(rounds.iter().map(|round| round.cpu.as_secs_f64() * 1e3)),
            megabytes: median(rounds.iter().map(|round| round.peak_bytes as f64 / 1e6)),
        }
    }
}

impl Contender {
    pub(super) fn baseline(module: String) -> Self {
        Contender { label: "baseline".to_owned(), module, executable: None }
    }

    pub(super) fn compile(
        label: impl ToString,
        compiler: &Compiler,
        source: &Source,
    ) -> Result<Self, String> {
        let label = label.to_string();
        let module = compiler.build(source, &mut io::sink());
        let module = module.map_err(|failure| format!("{label}:\n{}", failure.render(false)))?.text;
        let native = || CCompiler::default().compile(&module, Limits::default().time(LONGEST_RUN));
        let executable = (compiler.target() == Target::C).then(native).transpose();
        let executable = executable.map_err(|error| format!("{label}: {error}"))?;
        Ok(Contender { label, module, executable })
    }

    pub(super) fn run(&self) -> Result<Measurement, String> {
        self.attempt(LONGEST_RUN)?.map_err(|failure| format!("{}: {failure}", self.label))
    }

    /// `None` if it ran out of time, memory or stack.
    pub(super) fn run_within(&self, limit: Duration) -> Result<Option<Measurement>, String> {
        match self.attempt(limit)? {
            Err(error @ Failure::Error { .. }) => Err(format!("{}: {error}", self.label)),
            outcome => Ok(outcome.ok()),
        }
    }

    fn attempt(&self, limit: Duration) -> Result<Result<Measurement, Failure>, String> {
        match &self.executable {
            Some(executable) => executable.measure(),
            None => measure(&self.module, Limits::default().time(limit)),
        }
        .map_err(|error| format!("{}: {error}", self.label))
    }

    /// Passes on a run of this module if its result is the expected one.
    pub(super) fn check(&self, run: Measurement, expected: &Measurement) -> Result<Measurement, String> {
        let (actual, expected) = (&run.result, &expected.result);
        if !same_value(actual, expected) {
            return Err(format!(
                "{}: the result is {actual:.200}, but should be {expected:.200}",
                self.label
            ));
        }
        Ok(run)
    }
}

/// The costs of the reference and of the others, which take turns with it and must give its result.
pub(super) fn race(
    reference: &Contender,
    others: &[Contender],
    rounds: u32,
) -> Result<(Cost, Vec<Cost>), String> {
    let (mut reference_runs, mut runs) = (Vec::new(), vec![Vec::new(); others.len()]);
    for _ in 0..rounds {
        let expected = reference.run()?;
        for (other, runs) in others.iter().zip(&mut runs) {
            runs.push(other.check(other.run()?, &expected)?);
        }
        reference_runs.push(expected);
    }
    Ok((Cost::of(&reference_runs), runs.iter().map(|runs| Cost::of(runs)).collect()))
}

/// Doubles a small size for as long as a run stays within the budget. Climbing is cheap, since each
/// run takes at most about half as long as the next.
pub(super) fn largest_size(
    full: u32,
    budget: Duration,
    at: impl Fn(u32) -> Result<Contender, String>,
) -> Result<u32, String> {
    let mut fitting = (full >> HALVINGS).max(1);
    for size in (0..HALVINGS).rev().map(|halvings| full >> halvings).filter(|&size| size > 1) {
        // The cap is on the clock and the budget on CPU time, which is less on a busy machine.
        let Some(run) = at(size)?.run_within(budget * 2)?.filter(|run| run.cpu <= budget) else { break };
        fitting = size;
        if run.cpu * 2 > budget {
            break;
        }
    }
    Ok(fitting)
}

/// The order of an object's fields does not matter.
fn same_value(left: &str, right: &str) -> bool {
    let parse = |json| serde_json::from_str::<Value>(json).ok();
    left == right || parse(left).is_some_and(|left| Some(left) == parse(right))
}
