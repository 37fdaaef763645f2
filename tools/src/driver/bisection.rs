//! Finds the first pass after which a program goes wrong.
//!
//! What a pass gives is run by taking it through the required passes that follow: to the evaluator from
//! the front end, and to an engine from any later IR.

use std::fmt;
use std::ops::ControlFlow;

use fiplus_eval::Budget;
use fiplus_ir::{Context, Cx, syntax};
use fiplus_passes::{Controls, Halt, Pass, Pipeline, Program, Report, Session, Step};
use fiplus_runtime::engine::{Outcome, Runner};

use super::comparison::{is_conclusive, same, show};
use super::{Compiler, Schedule, Source, evaluation, on_large_stack, source};
use crate::{Failure, Flags, panics};

/// Looks for the pass at fault under one setting of the flags.
#[derive(Clone)]
pub struct Bisector<'r> {
    /// Reads the programs that are being reduced.
    pub(crate) front_end: Compiler,
    reference: Vec<Pass>,
    compiler: Compiler,
    /// The compiler's steps without the verifiers, which would be most of the cost of reducing.
    unverified: Pipeline,
    runner: &'r Runner,
    fuel: u64,
}

/// A pass at fault. It displays as a report.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Culprit {
    /// As `fiplus passes` lists it. `None` if the fault is somewhere among the required passes.
    pub pass: Option<String>,
    /// Whether the pass panicked or gave an invalid program, as opposed to one with another outcome.
    pub is_fault: bool,
    report: String,
}

impl Culprit {
    /// Without the number of its run.
    pub(crate) fn name(&self) -> Option<&str> {
        self.pass.as_deref()?.split('#').next()
    }
}

impl fmt::Display for Culprit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

/// Why a search ended early.
enum Stop {
    Found(Culprit),
    Failed(Failure),
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Stop::Failed(failure)
    }
}

impl<'r> Bisector<'r> {
    /// `fuel` is the most steps that the evaluator may take in one run. The sources must be in the language
    /// of the flags: see [`Flags::for_source`].
    pub fn new(schedule: Schedule, flags: &Flags, runner: &'r Runner, fuel: u64) -> Result<Self, Failure> {
        let dumps = !flags.dump_ir.is_empty() || flags.dump_dir.is_some();
        if dumps || flags.stops_early() || flags.stats || flags.time_passes {
            let help = "give the flags that dump, time, count or stop to `build`";
            return Err(Failure::Usage(format!("this command runs the passes many times over\n{help}")));
        }
        let plain =
            Flags { language: flags.language, level: flags.level, eval: flags.eval, ..Flags::default() };
        let reference = Compiler::evaluator(schedule, &plain)?.steps().iter().map(|step| step.pass).collect();
        let compiler = Compiler::new(schedule, &Flags { verify: true, ..flags.clone() })?;
        let unverified = Compiler::new(schedule, &Flags { verify: false, ..flags.clone() })?.pipeline;
        Ok(Bisector {
            front_end: Compiler::front_end(schedule, &plain)?,
            reference,
            compiler,
            unverified,
            runner,
            fuel,
        })
    }

    /// `None` if the program has the evaluator's outcome after every pass. Fails if it is rejected, or if the
    /// evaluator meets a limit.
    pub fn bisect(&self, source: &Source) -> Result<Option<Culprit>, Failure> {
        self.search(source, None)
    }

    /// Whether another program goes wrong in the same way. It is not run after the other optional passes.
    pub(crate) fn shows(&self, source: &Source, culprit: &Culprit) -> bool {
        let is_same = |found: Culprit| found.name() == culprit.name() && found.is_fault == culprit.is_fault;
        self.search(source, Some(culprit)).is_ok_and(|found| found.is_some_and(is_same))
    }

    /// With little more fuel than this program needs, so that its variants that never end are soon given up.
    pub(crate) fn fitted_to(&self, source: &Source, culprit: &Culprit) -> Self {
        let with = |fuel| Bisector { fuel, ..self.clone() };
        let amounts = std::iter::successors(Some(50_000_u64), |fuel| fuel.checked_mul(8));
        let mut smaller = amounts.take_while(|&fuel| fuel < self.fuel).map(with);
        smaller.find(|bisector| bisector.shows(source, culprit)).unwrap_or_else(|| with(self.fuel))
    }

    fn search(&self, source: &Source, suspect: Option<&Culprit>) -> Result<Option<Culprit>, Failure> {
        let work = || {
            let cx = &Context::default();
            match (Search { bisector: self, cx, source, suspect }).run() {
                Ok(()) => Ok(None),
                Err(Stop::Found(culprit)) => Ok(Some(culprit)),
                Err(Stop::Failed(failure)) => Err(failure),
            }
        };
        on_large_stack(|| panics::catch(&self.compiler.command(source, None), work))
    }
}

struct Search<'a, 's> {
    bisector: &'s Bisector<'s>,
    cx: Cx<'a>,
    source: &'s Source,
    suspect: Option<&'s Culprit>,
}

impl<'a> Search<'a, '_> {
    fn run(&self) -> Result<(), Stop> {
        let Search { bisector: Bisector { reference, compiler, .. }, cx, source, .. } = *self;
        let rejected = |errors| compiler.halted(cx, source, Halt::Rejected(errors));
        let file = syntax::decode(cx, &source.path, &source.bytes).map_err(|error| rejected(vec![error]))?;
        let start = Program::Source(file);
        let expected = self.finish(start, reference)?;
        if !is_conclusive(&expected) {
            let help = "`--fuel` gives the evaluator more steps";
            return Err(Failure::Usage(format!("on the evaluator, {}\n{help}", show(&expected))).into());
        }

        let steps = compiler.steps();
        let mut outputs = Vec::new();
        let pipeline = if self.verifies() { &compiler.pipeline } else { &self.bisector.unverified };
        let end = self.take_through(pipeline, start, &mut outputs);
        if let Err(Stop::Found(culprit)) = &end {
            outputs.pop_if(|(step, _)| culprit.pass.as_ref() == Some(&step.label));
        }
        let is_trusted = |step: &Step| reference.iter().any(|pass| pass.name == step.pass.name);
        let back_end = steps.iter().take_while(|step| step.pass.optional || is_trusted(step)).count();
        // A dump skips the first steps.
        let mut before = Program::read(cx, file).map_err(rejected)?;
        for (step, output) in &outputs {
            let (input, output) = (std::mem::replace(&mut before, *output), *output);
            let at = steps.partition_point(|earlier| earlier.number < step.number);
            // Any other required pass has been part of the run before it.
            if at == back_end {
                self.try_back_end(input, &required(&steps[at..]), &expected)?;
            } else if step.pass.optional && self.is_suspect(step, input, output) {
                let rest = &steps[at + 1..if at < back_end { back_end } else { steps.len() }];
                if let Some(evidence) = compare(&expected, self.finish(output, &required(rest)))? {
                    let title = format!("`{}` is the first pass that changes the outcome", step.label);
                    return Err(changed(Some(&step.label), &title, &evidence));
                }
            }
        }
        end.map(drop)
    }

    fn verifies(&self) -> bool {
        self.suspect.is_none_or(|culprit| culprit.is_fault)
    }

    fn is_suspect(&self, step: &Step, input: Program<'a>, output: Program<'a>) -> bool {
        // Equal text may hide a change of spans, so the last optional pass is always tried.
        let last = self.bisector.compiler.steps().iter().rfind(|step| step.pass.optional);
        match self.suspect {
            Some(culprit) => !culprit.is_fault && culprit.name() == Some(step.pass.name),
            None if last.is_some_and(|last| last.number == step.number) => true,
            None => input.size() != output.size() || input.print(self.cx) != output.print(self.cx),
        }
    }

    /// Nothing runs without the required passes, so one is blamed only if leaving it out mends the outcome.
    fn try_back_end(&self, input: Program<'a>, passes: &[Pass], expected: &Outcome) -> Result<(), Stop> {
        let found = match self.finish(input, passes) {
            Err(Stop::Found(culprit)) => return Err(Stop::Found(culprit)),
            found => found,
        };
        let Some(evidence) = compare(expected, found)? else { return Ok(()) };
        // From the last, since leaving a pass out also hides the faults of those that work on what it makes.
        for (at, pass) in passes.iter().enumerate().rev() {
            let others = [&passes[..at], &passes[at + 1..]].concat();
            let (takes, gives) = pass.transform.signature();
            if takes == gives && self.finish(input, &others).is_ok_and(|found| same(expected, &found)) {
                let title =
                    format!("`{}` is a required pass, but the outcome is right without it", pass.name);
                return Err(changed(Some(pass.name), &title, &evidence));
            }
        }
        let names = Vec::from_iter(passes.iter().map(|pass| pass.name)).join(", ");
        Err(changed(
            None,
            &format!("the runtime or one of these required passes changes the outcome: {names}"),
            &evidence,
        ))
    }

    /// Takes a program through the passes, and runs what they give.
    fn finish(&self, program: Program<'a>, passes: &[Pass]) -> Result<Outcome, Stop> {
        let Bisector { compiler, runner, fuel, .. } = self.bisector;
        let mut controls = Controls::default();
        controls.verify = self.verifies();
        let pipeline = Pipeline::new(passes, &controls).map_err(Failure::Usage)?;
        Ok(match self.take_through(&pipeline, program, &mut Vec::new())? {
            end @ (Program::Js(_) | Program::Cps(_)) => super::execute(self.cx, end, runner)?,
            end => evaluation::run(self.cx, end, compiler.flags.eval, Budget::default().fuel(*fuel))?.0,
        })
    }

    fn take_through(
        &self,
        pipeline: &Pipeline,
        program: Program<'a>,
        outputs: &mut Vec<(Step, Program<'a>)>,
    ) -> Result<Program<'a>, Stop> {
        let compiler = &self.bisector.compiler;
        let session = Session::new(self.cx, compiler.flags.options(), Box::new(source::Disk));
        let is_suspect = |step: &&Step| self.suspect.and_then(Culprit::name) == Some(step.pass.name);
        let last = pipeline.steps().iter().rfind(is_suspect).filter(|step| step.pass.optional);
        let mut observer = |report: Report<'a, '_>| {
            // What follows the suspect cannot show it to be wrong.
            if last.is_some_and(|last| report.step.number > last.number) {
                return ControlFlow::Break(());
            }
            outputs.push((report.step.clone(), report.output));
            ControlFlow::Continue(())
        };
        pipeline.run(&session, program, &mut observer).map_err(|halt| {
            let pass = if let Halt::Fault(fault) = &halt { Some(fault.pass.clone()) } else { None };
            let failure = compiler.halted(self.cx, self.source, halt);
            let Some(label) = &pass else { return Stop::Failed(failure) };
            let report =
                format!("`{label}` is the first pass that fails\n{}\n", failure.render(false).trim_end());
            Stop::Found(Culprit { pass, is_fault: true, report })
        })
    }
}

fn required(steps: &[Step]) -> Vec<Pass> {
    steps.iter().map(|step| step.pass).filter(|pass| !pass.optional).collect()
}

/// Both outcomes, if they differ.
fn compare(expected: &Outcome, found: Result<Outcome, Stop>) -> Result<Option<String>, Failure> {
    let found = match found {
        Ok(found) if same(expected, &found) => return Ok(None),
        Ok(found) => show(&found),
        Err(Stop::Found(later)) => later.report.split_once('\n').unwrap_or_default().1.to_owned(),
        Err(Stop::Failed(fault @ Failure::Fault(_))) => fault.render(false),
        Err(Stop::Failed(failure)) => return Err(failure),
    };
    Ok(Some(format!("expected: {}\n   found: {}\n", show(expected), found.trim_end())))
}

fn changed(pass: Option<&str>, title: &str, evidence: &str) -> Stop {
    Stop::Found(Culprit {
        pass: pass.map(str::to_owned),
        is_fault: false,
        report: format!("{title}\n{evidence}"),
    })
}
