//! Runs a program on the reference evaluator.

use std::io::Write;

use fiplus_eval::{Budget, Strategy, evaluate, run_machine};
use fiplus_ir::object::Convention;
use fiplus_ir::{Context, Cx, Span};
use fiplus_passes::{Eval, Ir, Program};
use fiplus_runtime::engine::{self, Outcome};

use super::{Compiler, Module, Schedule, Source, on_large_stack};
use crate::{Failure, Flags, panics};

/// What the reference evaluator made of a program.
#[derive(Clone, Debug)]
pub struct Evaluation {
    /// What an engine must give for the compiled program. Running out of fuel counts as running out of time.
    /// Under `--stop-after` it is the printed IR.
    pub outcome: Outcome,
    /// Explains a failure.
    pub(crate) module: Module,
}

impl Evaluation {
    /// The printed result, or the message that `fiplus run` would give.
    pub fn result(self) -> Result<String, Failure> {
        self.outcome.map_err(|failure| Failure::Failed(Box::new(self.module.explain(&failure))))
    }
}

impl Compiler {
    /// A compiler that stops at what the reference evaluator runs, for [`Self::evaluate`].
    pub fn evaluator(schedule: Schedule, flags: &Flags) -> Result<Self, Failure> {
        // The evaluator has a call-by-need of its own, so that it checks the pass.
        let mut options = flags.options();
        options.eval = Eval::Value;
        let mut passes = super::choice::passes(schedule, &options, flags)?;
        // Without the optional passes, so that it checks those too.
        let language = options.language;
        let last = language.evaluated().ok_or_else(|| {
            Failure::Usage(format!(
                "{language} has no reference evaluator\n`fiplus run -O0` compiles it plainly"
            ))
        })?;
        passes.retain(|pass| {
            let (takes, gives) = pass.transform.signature();
            !pass.optional && takes != Ir::Object && gives <= last
        });
        Self::with_passes(
            &passes,
            flags,
            &format!("the evaluator runs no optional pass, and none after `{last}`"),
        )
        .map(|compiler| compiler.made_by(Self::evaluator, schedule))
    }

    /// Checks a program and runs it without compiling it. Warnings, dumps and tables go to `log`.
    pub fn evaluate(
        &self,
        source: &Source,
        budget: Budget,
        log: &mut (dyn Write + Send),
    ) -> Result<Evaluation, Failure> {
        let work = || {
            let cx = &Context::default();
            let (outcome, site) = match self.run_passes(cx, source, log)? {
                program if self.flags.stops_early() => (Ok(program.print(cx)), None),
                program => run(cx, program, self.flags.eval, budget)?,
            };
            Ok(Evaluation {
                outcome,
                module: Module::with_sites(&cx.sources, site, String::new(), &self.flags.for_source(source)),
            })
        };
        on_large_stack(|| panics::catch(&self.command(source, None), work))
    }
}

/// The outcome, and the expression that failed if one did.
pub(super) fn run<'a>(
    cx: Cx<'a>,
    program: Program<'a>,
    eval: Eval,
    budget: Budget,
) -> Result<(Outcome, Option<Span>), Failure> {
    let printed = match program {
        Program::Core(program) => {
            let by_need = eval == Eval::Need && !program.has_thunks();
            evaluate(cx, program, if by_need { Strategy::ByNeed } else { Strategy::ByValue }, budget)
        }
        Program::Object(program) if program.dialect.convention == Convention::Typed => {
            run_machine(program, budget)
        }
        _ => return Err(Failure::Usage(format!("the evaluator cannot run this {}", program.ir()))),
    };
    outcome(cx, printed)
}

/// What an evaluator gave, in the terms of an engine.
pub(super) fn outcome(
    cx: Cx,
    printed: Result<String, fiplus_eval::Failure>,
) -> Result<(Outcome, Option<Span>), Failure> {
    use fiplus_eval::Failure::*;
    Ok(match printed {
        Ok(text) => (Ok(text), None),
        Err(Error(error, span)) => {
            let (position, message) = (cx.sources.position(span), error.to_string());
            (Err(engine::Failure::Error { position, message }), Some(span))
        }
        Err(OutOfStack) => (Err(engine::Failure::OutOfStack), None),
        Err(OutOfMemory) => (Err(engine::Failure::OutOfMemory), None),
        Err(OutOfTime) => (Err(engine::Failure::OutOfTime), None),
        Err(_) => return Err(Failure::fault("the evaluator met an ill-typed program: try `--verify`")),
    })
}
