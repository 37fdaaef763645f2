//! Takes a source file through a schedule of passes, and does the I/O that they leave to us.

mod bisection;
mod choice;
mod comparison;
mod cost;
mod entries;
mod evaluation;
mod module;
mod separate;
mod source;
mod source_map;
mod templates;
mod trace;
mod watch;

use std::borrow::Cow;
use std::io::{self, Write};
use std::thread;

use fiplus_ir::source::FileId;
use fiplus_ir::{Context, Cx, Diagnostic, js, syntax};
use fiplus_passes::{
    Halt, Ir, Language, Observer, Options, Pass, Pipeline, Program, Report, Session, Step, fi_type,
};

pub use bisection::{Bisector, Culprit};
pub(crate) use comparison::{Comparison, FUEL, Outcomes};
pub(crate) use cost::Cost;
pub(crate) use entries::Entries;
pub use evaluation::Evaluation;
use fiplus_runtime::engine::{Outcome, Runner, large_stack_size};

pub use module::Module;
pub use source::Source;
use templates::Templates;
pub(crate) use trace::{Stage, Trace};
use watch::Watcher;

use crate::output::{reason, use_colour};
use crate::{Failure, Flags, Message, panics, signals};

/// The passes that run under given options, in order. Ours is [`schedule`](crate::passes::schedule).
pub type Schedule = fn(&Options) -> Vec<Pass>;

/// One of the constructors of [`Compiler`].
type Maker = fn(Schedule, &Flags) -> Result<Compiler, Failure>;

/// A schedule with flags that make sense for it. It can compile many files, from many threads.
///
/// Unless the flags name a language, each source goes through the schedule of its own. The flags must then make
/// sense for CP too: [`Flags::for_source`] avoids that.
#[derive(Clone)]
pub struct Compiler {
    flags: Flags,
    pipeline: Pipeline,
    pub(crate) templates: Templates,
    colour: bool,
    /// How to make its like for another language.
    recipe: Option<(Maker, Schedule)>,
}

impl Compiler {
    pub fn new(schedule: Schedule, flags: &Flags) -> Result<Self, Failure> {
        Self::with_passes(
            &choice::passes(schedule, &flags.options(), flags)?,
            flags,
            &format!("this is the schedule of {}", flags.level),
        )
        .map(|compiler| compiler.made_by(Self::new, schedule))
    }

    /// A compiler that goes no further than the type checker.
    pub(crate) fn front_end(schedule: Schedule, flags: &Flags) -> Result<Self, Failure> {
        let mut passes = choice::passes(schedule, &flags.options(), flags)?;
        let checked = flags.options().language.checked();
        passes.retain(|pass| pass.transform.signature().0 < checked);
        Self::with_passes(&passes, flags, "`check` runs no pass after the type checker")
            .map(|compiler| compiler.made_by(Self::front_end, schedule))
    }

    fn made_by(self, maker: Maker, schedule: Schedule) -> Self {
        Compiler { recipe: Some((maker, schedule)), ..self }
    }

    /// Itself, or its like for the language of the source.
    fn for_source(&self, source: &Source) -> Result<Cow<'_, Self>, Failure> {
        let flags = self.flags.for_source(source);
        if let (Some(named), Some(dumped)) = (flags.language, source.dumped_language())
            && named != dumped
        {
            return Err(Failure::Usage(format!("`{}` is a dump of {dumped}, not of {named}", source.path)));
        }
        Ok(match self.recipe {
            Some((make, schedule)) if flags.words() != self.flags.words() => {
                Cow::Owned(Compiler { colour: self.colour, ..make(schedule, &flags)? })
            }
            _ => Cow::Borrowed(self),
        })
    }

    /// `origin` tells a user whose flags do not fit the passes why they are these.
    fn with_passes(passes: &[Pass], flags: &Flags, origin: &str) -> Result<Self, Failure> {
        let pipeline = Pipeline::new(passes, &flags.controls())
            .map_err(|refusal| Failure::Usage(format!("{refusal}\n{origin}")))?;
        for path in &flags.rules {
            std::fs::metadata(path)
                .map_err(|error| Failure::Io(format!("cannot read `{path}`: {}", reason(&error))))?;
        }
        let templates = flags.templates.as_deref().map(Templates::read).transpose()?.unwrap_or_default();
        Ok(Compiler { flags: flags.clone(), pipeline, templates, colour: false, recipe: None })
    }

    /// For a log that is standard error.
    pub(crate) fn on_terminal(self) -> Self {
        Compiler { colour: use_colour(&io::stderr()), ..self }
    }

    pub(crate) fn language(&self) -> Language {
        self.flags.language.unwrap_or_default()
    }

    pub(crate) fn target(&self) -> fiplus_passes::Target {
        self.flags.target
    }

    pub(crate) fn steps(&self) -> &[Step] {
        self.pipeline.steps()
    }

    /// Compiles to an ES module, or to C. Warnings, dumps and tables go to `log`.
    pub fn build(&self, source: &Source, log: &mut (dyn Write + Send)) -> Result<Module, Failure> {
        let mut module = self.compile(source, log, |cx, program| render(cx, program, &self.templates))?;
        module.has_user_templates = !self.templates.for_module().is_empty();
        Ok(module)
    }

    /// The type of the program's result, from a [`Self::front_end`].
    pub(crate) fn check(&self, source: &Source, log: &mut (dyn Write + Send)) -> Result<String, Failure> {
        let is_fi = self.flags.for_source(source).language == Some(Language::Fi);
        let checked = self.compile(source, log, |cx, program| match program {
            Program::Core(program) => Ok(format!("{}\n", program.result.ty)),
            Program::Kinded(program) => Ok(format!("{}\n", program.principal)),
            Program::Direct(program) => {
                // A dump has only the type in `direct`.
                let in_fi = is_fi.then(|| fi_type(cx, program.body.span.file).ok()).flatten();
                Ok(in_fi.unwrap_or_else(|| program.body.ty.to_string()) + "\n")
            }
            _ => Err(Failure::Usage("the schedule has no type checker".to_owned())),
        });
        checked.map(|module| module.text)
    }

    /// `finish` makes text of what the last pass gave.
    pub(crate) fn compile(
        &self,
        source: &Source,
        log: &mut (dyn Write + Send),
        finish: impl for<'a> Fn(Cx<'a>, Program<'a>) -> Result<String, Failure> + Sync,
    ) -> Result<Module, Failure> {
        let work = || {
            let cx = &Context::default();
            let program = self.run_passes(cx, source, log)?;
            let text = if self.flags.stops_early() { program.print(cx) } else { finish(cx, program)? };
            let mut module = Module::new(&cx.sources, program, text, &self.flags.for_source(source));
            if let Program::Js(js) = program {
                module.declarations = self.declarations(&js)?;
            }
            Ok(module)
        };
        on_large_stack(|| panics::catch(&self.command(source, None), work))
    }

    /// For TypeScript, under `--dts`.
    fn declarations(&self, program: &js::Program) -> Result<Option<String>, Failure> {
        let render = || fiplus_runtime::render_declarations(program, self.templates.for_module());
        self.flags.declarations.then(render).transpose().map_err(|error| self.templates.blame(&error))
    }

    pub(crate) fn run_passes<'a>(
        &self,
        cx: Cx<'a>,
        source: &Source,
        log: &mut dyn Write,
    ) -> Result<Program<'a>, Failure> {
        self.run_observed(cx, source, log, &mut |_| {})
    }

    fn run_observed<'a>(
        &self,
        cx: Cx<'a>,
        source: &Source,
        log: &mut dyn Write,
        observe: &mut dyn FnMut(&Report<'a, '_>),
    ) -> Result<Program<'a>, Failure> {
        let message = |diagnostic: Diagnostic| Message::new(&cx.sources, diagnostic);
        let file = syntax::decode(cx, &source.path, &source.bytes);
        let file = file.map_err(|error| Failure::Rejected(vec![message(error)]))?;
        let compiler = self.for_source(source)?;
        compiler.run_session(&compiler.session(cx), file, source, log, observe)
    }

    fn session<'a>(&self, cx: Cx<'a>) -> Session<'a> {
        Session::new(cx, self.flags.options(), Box::new(source::Disk))
    }

    fn run_session<'a>(
        &self,
        session: &Session<'a>,
        file: FileId,
        source: &Source,
        log: &mut dyn Write,
        observe: &mut dyn FnMut(&Report<'a, '_>),
    ) -> Result<Program<'a>, Failure> {
        let mut watcher = Watcher::new(self, session, log);
        let mut both = |report: Report<'a, '_>| {
            observe(&report);
            watcher.after(report)
        };
        let outcome = self.pipeline.run(session, Program::Source(file), &mut both);
        watcher.finish()?;
        outcome.map_err(|halt| self.halted(session.cx, source, halt))
    }

    fn halted(&self, cx: Cx, source: &Source, halt: Halt) -> Failure {
        let message = |diagnostic: Diagnostic| Message::new(&cx.sources, diagnostic);
        match halt {
            Halt::Rejected(errors) => Failure::Rejected(errors.into_iter().map(message).collect()),
            Halt::Fault(fault) => {
                panics::fault(message(fault.cause), &self.command(source, Some(fault.pass)))
            }
            _ => Failure::fault("the passes stopped for no known reason"),
        }
    }

    /// The command that repeats this compilation and writes no file. It verifies, since a panic often
    /// comes from the bad output of an earlier pass.
    fn command(&self, source: &Source, stop_after: Option<String>) -> String {
        let flags =
            Flags { verify: true, dump_ir: Vec::new(), dump_dir: None, stop_after, ..self.flags.clone() };
        let start = ["build".to_owned(), source.argument(), "-o".to_owned(), "-".to_owned()];
        let exports = flags.exports.iter().map(|name| format!("--export={name}"));
        panics::command_line(start.into_iter().chain(exports).chain(flags.words()))
    }
}

fn render<'a>(cx: Cx<'a>, program: Program<'a>, templates: &Templates) -> Result<String, Failure> {
    let theirs = templates.for_module();
    let text = match program {
        Program::Js(js) => fiplus_runtime::render_with(cx, &js, theirs),
        Program::Cps(alloc) if program.ir() == Ir::Alloc => fiplus_runtime::render_c(cx, &alloc, theirs),
        _ => {
            return Err(Failure::Usage(format!("the schedule ends in {}, not in js or alloc", program.ir())));
        }
    };
    text.map_err(|error| templates.failure(&error))
}

/// Runs what the last pass gave, under our own templates.
fn execute<'a>(cx: Cx<'a>, program: Program<'a>, runner: &Runner) -> Result<Outcome, Failure> {
    let text = render(cx, program, &Templates::default())?;
    Ok(if program.ir() == Ir::Alloc { runner.run_c(&text, &mut String::new()) } else { runner.run(&text) }?)
}

pub(crate) fn on_large_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().name("compiler".to_owned()).stack_size(large_stack_size());
        let running = thread.spawn_scoped(scope, work).map_err(|error| {
            Failure::Io(format!("cannot reserve addresses for the compiler's stack: {}", reason(&error)))
        })?;
        // Signals are left to that thread, which knows when it is in the middle of writing a dump.
        let _held = signals::hold();
        running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
