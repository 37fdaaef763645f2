//! The wrapper that every pass goes through: it times, counts, dumps, verifies and catches panics.

use std::any::Any;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use fiplus_ir::syntax::dumped_ir;
use fiplus_ir::{Diagnostic, Span};

use super::pipeline::Dumping;
use super::{Ir, Pipeline, Program, Session, Step};

/// Watches a pipeline from outside.
pub trait Observer<'a> {
    /// Called after each pass and before its output is verified, so that a bad output is still dumped.
    fn after(&mut self, report: Report<'a, '_>) -> ControlFlow<()>;
}

impl<'a, F: FnMut(Report<'a, '_>) -> ControlFlow<()>> Observer<'a> for F {
    fn after(&mut self, report: Report<'a, '_>) -> ControlFlow<()> {
        self(report)
    }
}

/// What one step did.
#[non_exhaustive]
pub struct Report<'a, 'r> {
    pub step: &'r Step,
    pub output: Program<'a>,
    /// Of the pass alone, without dumping and verifying.
    pub time: Duration,
    /// What it gave to [`Session::count`], in order of first use.
    pub counters: Vec<(String, usize)>,
    /// Present if the controls ask for it.
    pub dump: Option<Dump<'r>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dump<'r> {
    Text(&'r str),
    /// Left out of `all`, since it is the same as the dump before.
    Unchanged,
}

/// Why a pipeline did not reach its end.
#[derive(Debug)]
#[non_exhaustive]
pub enum Halt {
    /// The program is wrong.
    Rejected(Vec<Diagnostic>),
    /// A pass is wrong.
    Fault(Box<Fault>),
    /// The observer asked to stop.
    Interrupted,
}

/// A pass panicked, or gave a program that its IR's verifier rejects.
#[derive(Debug)]
#[non_exhaustive]
pub struct Fault {
    /// The label of the step.
    pub pass: String,
    pub cause: Diagnostic,
}

/// What earlier steps have shown about the program as it is now.
#[derive(Default)]
struct Known {
    is_valid: bool,
    /// The passes that leave it as it is. They need not run again, so a spare round of the schedule is free.
    idle: Vec<&'static str>,
}

impl Pipeline {
    /// Takes a program through every step, or a file that is a dump through those that remain for it. Passes
    /// recurse freely, so give this a large stack.
    pub fn run<'a>(
        &self,
        session: &Session<'a>,
        mut program: Program<'a>,
        observer: &mut dyn Observer<'a>,
    ) -> Result<Program<'a>, Halt> {
        if let Program::Source(file) = program
            && let Some((_, header)) = dumped_ir(session.cx, file)
        {
            let (rest, dumped) = self.resume(session.cx, file, header).map_err(Halt::Rejected)?;
            return rest.run(session, dumped, observer);
        }
        if let Program::Source(file) = program {
            self.check_takes_source(file).map_err(Halt::Rejected)?;
        }
        let compares = |step: &Step| step.dumping == Dumping::IfChanged && step.input() == step.output();
        let mut last_dump = self.steps.first().is_some_and(compares).then(|| program.print(session.cx));
        let mut known = Known::default();
        for step in &self.steps {
            let wrapped = || self.run_step(step, session, program, &mut last_dump, &mut known, observer);
            // Nothing that the panic left half done is used again.
            program = catch_unwind(AssertUnwindSafe(wrapped)).map_err(|panic| panicked(step, &*panic))??;
        }
        Ok(program)
    }

    fn run_step<'a>(
        &self,
        step: &Step,
        session: &Session<'a>,
        input: Program<'a>,
        last_dump: &mut Option<String>,
        known: &mut Known,
        observer: &mut dyn Observer<'a>,
    ) -> Result<Program<'a>, Halt> {
        let start = Instant::now();
        let is_idle = known.idle.contains(&step.pass.name);
        let outcome = if is_idle { Some(Ok(input)) } else { step.pass.transform.apply(session, input) };
        let Some(outcome) = outcome else {
            let what = format!("takes {}, but was given {}", step.input(), input.ir());
            return Err(fault(step, &what, Diagnostic::error(Span::NONE, "the schedule starts elsewhere")));
        };
        let time = start.elapsed();
        if session.cx.subtyping_gave_up() {
            let span = outcome.err().and_then(|errors| Some(errors.first()?.span())).unwrap_or(Span::NONE);
            let message = "subtyping between unions splits types more than 50,000 times, which is the limit";
            return Err(Halt::Rejected(vec![Diagnostic::error(span, message)]));
        }
        let output =
            outcome.map_err(|errors| Halt::Rejected([errors, self.salvaged_errors(session)].concat()))?;
        if let Some(refusal) = session.take_refusal() {
            return Err(Halt::Rejected(vec![refusal]));
        }

        let text = (step.dumping != Dumping::Never).then(|| output.print(session.cx));
        let unchanged = step.dumping == Dumping::IfChanged
            && input.ir() == output.ir()
            && text.as_deref().map(after_header) == last_dump.as_deref().map(after_header);
        let dump = if unchanged { Some(Dump::Unchanged) } else { text.as_deref().map(Dump::Text) };
        if observer.after(Report { step, output, time, counters: session.take_counters(), dump }).is_break() {
            return Err(Halt::Interrupted);
        }
        *last_dump = text;

        let objects = match (input, output) {
            (Program::Object(input), Program::Object(output)) => Some((input, output)),
            _ => None,
        };
        if self.verify && !(known.is_valid && objects.is_some_and(|(input, output)| output.is(&input))) {
            let invalid = |cause| fault(step, &format!("gave invalid {}", output.ir()), cause);
            output.verify(session.cx).map_err(invalid)?;
        }
        if objects.is_some_and(|(input, output)| output.is_copy_of(&input)) {
            known.idle.push(step.pass.name);
        } else {
            known.idle.clear();
        }
        known.is_valid = self.verify;
        Ok(output)
    }

    /// The errors of the definitions that did parse, so that a syntax error does not hide them.
    fn salvaged_errors<'a>(&self, session: &Session<'a>) -> Vec<Diagnostic> {
        let Some(salvage) = session.salvage.get() else { return Vec::new() };
        let mut front_end = self.steps.iter().filter(|step| step.input() == Ir::Surface);
        let outcome = front_end.try_fold(Program::Surface(salvage.program), |program, step| {
            step.pass.transform.apply(session, program).unwrap_or(Ok(program))
        });
        outcome.err().unwrap_or_default()
    }
}

/// A pass that only notes in the header that its work is done has changed nothing.
fn after_header(dump: &str) -> &str {
    dump.split_once('\n').map_or(dump, |(_, rest)| rest)
}

fn panicked(step: &Step, payload: &(dyn Any + Send)) -> Halt {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
    fault(step, "panicked", Diagnostic::error(Span::NONE, text.unwrap_or("no message")))
}

fn fault(step: &Step, what: &str, mut cause: Diagnostic) -> Halt {
    cause.message = format!("the pass `{}` {what}: {}", step.label, cause.message);
    Halt::Fault(Box::new(Fault { pass: step.label.clone(), cause }))
}
