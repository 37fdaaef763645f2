//! Runs a test file, and judges it by its header.

mod header;

use std::io::Write;

use fiplus_eval::Budget;
use fiplus_ir::{Context, syntax};
use fiplus_passes::Target;
use fiplus_runtime::engine::{self, Outcome, Runner};
use header::{Header, Observed};

use crate::{Compiler, Failure, Flags, Module, Schedule, Source};

/// Runs test files, from any number of threads at once.
pub struct Tester {
    schedule: Schedule,
    runners: Vec<Runner>,
    /// If there is one, tests run on the reference evaluator first.
    budget: Option<Budget>,
}

impl Tester {
    pub fn new(schedule: Schedule, runner: Runner) -> Self {
        Tester { schedule, runners: vec![runner], budget: None }
    }

    /// Runs tests on the reference evaluator, and compiles nothing.
    pub fn evaluating(schedule: Schedule, budget: Budget) -> Self {
        Tester { schedule, runners: Vec::new(), budget: Some(budget) }
    }

    /// Tests must pass on this runner too. They are still compiled once.
    pub fn also_on(mut self, runner: Runner) -> Self {
        self.runners.push(runner);
        self
    }

    /// The error says why the test failed. Warnings, dumps and tables go to `log`.
    pub fn test(&self, source: &Source, flags: &Flags, log: &mut (dyn Write + Send)) -> Result<(), String> {
        let Header { expected, flags: more, engine } = Header::parse(&text(source))?;
        let unusable = |failure: Failure| format!("its flags cannot be used\n{}", failure.render(false));
        let flags = flags.with(&more).map_err(unusable)?.for_source(source);
        if flags.stops_early() {
            return Err("a program cannot run under --stop-after or --only-pass".to_owned());
        }
        if let Some(budget) = self.budget {
            let evaluator = Compiler::evaluator(self.schedule, &flags).map_err(unusable)?;
            expected.check(&match evaluator.evaluate(source, budget, log) {
                Ok(evaluation) => judge(evaluation.outcome, &evaluation.module)?,
                Err(failure @ Failure::Rejected(_)) => error(&failure),
                Err(fault) => return Err(fault.render(false)),
            })?;
        }
        let Some(first) = self.runners.first() else { return Ok(()) };
        let module = match Compiler::new(self.schedule, &flags).map_err(unusable)?.build(source, log) {
            Ok(module) => module,
            Err(failure @ Failure::Rejected(_)) => return expected.check(&error(&failure)),
            Err(fault) => return Err(fault.render(false)),
        };
        if module.target == Target::C {
            return expected.check(&observe(first, &module)?);
        }
        if let Some(engine) = engine {
            let runner = Runner::new(engine, first.limits()).map_err(|error| error.to_string())?;
            return expected.check(&observe(&runner, &module)?);
        }
        self.runners.iter().try_for_each(|runner| {
            let engine = runner.engine();
            let verdict = observe(runner, &module).and_then(|observed| expected.check(&observed));
            verdict.map_err(|why| {
                if self.runners.len() > 1 { format!("with --engine {engine}\n{why}") } else { why }
            })
        })
    }
}

fn observe(runner: &Runner, module: &Module) -> Result<Observed, String> {
    judge(module.outcome(runner, &mut String::new()).map_err(|error| error.to_string())?, module)
}

/// A program that never ends is not the error that a header may ask for.
fn judge(outcome: Outcome, module: &Module) -> Result<Observed, String> {
    match outcome {
        Ok(text) => Ok(Observed::Printed(text)),
        Err(late @ engine::Failure::OutOfTime) => Err(late.to_string()),
        Err(failure) => Ok(error(&Failure::Failed(Box::new(module.explain(&failure))))),
    }
}

fn error(failure: &Failure) -> Observed {
    Observed::Error { line: failure.line(), messages: failure.render(false) }
}

/// A file that the compiler cannot decode may still have a header that says so.
fn text(source: &Source) -> String {
    let cx = &Context::default();
    let file = syntax::decode(cx, &source.path, &source.bytes).ok().and_then(|file| cx.sources.get(file));
    file.map_or_else(|| String::from_utf8_lossy(&source.bytes).into_owned(), |file| file.text.clone())
}
