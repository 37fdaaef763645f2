//! The outcomes of one source on the evaluator and under several settings, and whether they agree.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use fiplus_eval::{Budget, Error};
use fiplus_ir::{Context, Cx};
use fiplus_passes::{Ir, Pass, Program, Report, Session};
use fiplus_runtime::engine::{self, Outcome, Runner};

use super::{Compiler, Schedule, Source, evaluation, on_large_stack, source};
use crate::{Failure, Flags, panics};

/// The evaluator's steps for one program.
pub(crate) const FUEL: u64 = 2_000_000;

/// Settings that must all give the evaluator's outcome. They are verified after every pass.
pub(crate) struct Comparison {
    /// The passes that all start with, which run once.
    shared: Compiler,
    /// These hold only the passes that follow.
    evaluator: Compiler,
    settings: Vec<Compiler>,
    runner: Runner,
}

pub(crate) struct Outcomes {
    pub expected: Outcome,
    /// For each setting, its flags and what it gave. The error is a fault of the compiler.
    pub found: Vec<(String, Result<Outcome, Failure>)>,
    /// For each optional pass, whether any run of it changed the program. Empty unless it was asked for.
    pub changes: Changes,
}

type Changes = BTreeMap<&'static str, bool>;

impl Comparison {
    /// The evaluator runs under `base`, which must have the same `--eval` and `--language` as the settings.
    pub fn new(
        schedule: Schedule,
        base: &Flags,
        settings: &[Flags],
        runner: Runner,
    ) -> Result<Self, Failure> {
        let evaluator = Compiler::evaluator(schedule, base)?;
        let settings =
            settings.iter().map(|flags| Compiler::new(schedule, flags)).collect::<Result<Vec<_>, _>>()?;
        let in_common = |other: &Compiler| {
            evaluator
                .steps()
                .iter()
                .zip(other.steps())
                .take_while(|(a, b)| a.pass.name == b.pass.name)
                .count()
        };
        let shared = settings.iter().map(in_common).fold(evaluator.steps().len(), usize::min);
        let part = |compiler: &Compiler, skip, take| {
            let passes: Vec<Pass> =
                compiler.steps().iter().skip(skip).take(take).map(|step| step.pass).collect();
            let flags = Flags { verify: true, disable_pass: Vec::new(), ..compiler.flags.clone() };
            let part = Compiler::with_passes(&passes, &flags, "these passes are being compared")?;
            Ok::<_, Failure>(Compiler { flags: compiler.flags.clone(), ..part })
        };
        Ok(Comparison {
            shared: part(&evaluator, 0, shared)?,
            evaluator: part(&evaluator, shared, usize::MAX)?,
            settings: settings.iter().map(|all| part(all, shared, usize::MAX)).collect::<Result<_, _>>()?,
            runner,
        })
    }

    /// Fails if the evaluator has no outcome to give, as when the program is rejected. To find the changes
    /// costs a print of the program for each pass.
    pub fn outcomes(&self, source: &Source, find_changes: bool) -> Result<Outcomes, Failure> {
        let work = || {
            let cx = &Context::default();
            let start = self.shared.run_passes(cx, source, &mut std::io::sink())?;
            let checked = self.evaluator.resume(cx, source, start, None)?;
            let (expected, _) =
                evaluation::run(cx, checked, self.evaluator.flags.eval, Budget::default().fuel(FUEL))?;
            let mut outcomes = Outcomes { expected, found: Vec::new(), changes: Changes::new() };
            if outcomes.is_conclusive() {
                for setting in &self.settings {
                    let end =
                        setting.resume(cx, source, start, find_changes.then_some(&mut outcomes.changes));
                    let outcome = end.and_then(|end| super::execute(cx, end, &self.runner));
                    outcomes.found.push((setting.flags.words().join(" "), outcome));
                }
            }
            Ok(outcomes)
        };
        on_large_stack(|| panics::catch(&self.shared.command(source, None), work))
    }
}

impl Compiler {
    fn resume<'a>(
        &self,
        cx: Cx<'a>,
        source: &Source,
        start: Program<'a>,
        mut changes: Option<&mut Changes>,
    ) -> Result<Program<'a>, Failure> {
        let session = Session::new(cx, self.flags.options(), Box::new(source::Disk));
        let mut before = start;
        let mut observer = |Report { step, output, .. }: Report<'a, '_>| {
            if let Some(changes) =
                changes.as_mut().filter(|_| step.pass.optional && step.input() != Ir::Source)
            {
                let changed = changes.entry(step.pass.name).or_default();
                *changed = *changed || before.size() != output.size() || before.print(cx) != output.print(cx);
            }
            before = output;
            ControlFlow::Continue(())
        };
        self.pipeline.run(&session, start, &mut observer).map_err(|halt| self.halted(cx, source, halt))
    }
}

impl Outcomes {
    /// False if the evaluator met one of its limits.
    pub fn is_conclusive(&self) -> bool {
        is_conclusive(&self.expected)
    }

    /// Every outcome, one after another, if any differs from the evaluator's.
    pub fn disagreement(&self) -> Option<String> {
        let agrees = |found: &Result<_, _>| found.as_ref().is_ok_and(|found| same(&self.expected, found));
        if self.found.iter().all(|(_, found)| agrees(found)) {
            return None;
        }
        let lines = self.found.iter().map(|(flags, found)| match found {
            _ if agrees(found) => format!("{flags}: the same\n"),
            Ok(outcome) => format!("{flags}: {}\n", show(outcome)),
            Err(fault) => format!("{flags}: {}\n", fault.render(false).trim_end()),
        });
        Some(format!("eval: {}\n{}", show(&self.expected), String::from_iter(lines)))
    }
}

pub(super) fn is_conclusive(outcome: &Outcome) -> bool {
    matches!(outcome, Ok(_) | Err(engine::Failure::Error { .. }))
}

pub(super) fn show(outcome: &Outcome) -> String {
    outcome.clone().unwrap_or_else(|failure| failure.to_string())
}

/// The language gives no position to an early read or to a circular field.
pub(super) fn same(expected: &Outcome, found: &Outcome) -> bool {
    let is_placeless =
        |message| [Error::Unfinished, Error::Circular].iter().any(|error| error.to_string() == message);
    match (expected, found) {
        (Err(expected), Err(found)) if is_placeless(expected.message()) => {
            expected.message() == found.message()
        }
        _ => expected == found,
    }
}
