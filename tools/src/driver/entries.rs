//! Takes the entries of a REPL through the passes and the reference evaluator. What one defines, the next sees.

use std::io::{self, Write};

use fiplus_eval::{Budget, Environment, Strategy};
use fiplus_ir::{Cx, syntax};
use fiplus_passes::{Eval, Ir, Program, TopLevel};
use fiplus_runtime::engine;

use super::{Compiler, Module, Schedule, Source, evaluation};
use crate::{Failure, Flags, Message, signals};

pub(crate) struct Entries<'a> {
    cx: Cx<'a>,
    schedule: Schedule,
    flags: Flags,
    /// To final `core`.
    front_end: Compiler,
    top_level: TopLevel<'a>,
    values: Environment<'a>,
}

/// What an entry did.
pub(crate) struct Answer {
    /// The name and type of each term that it defined, without those of libraries.
    pub defined: Vec<(String, String)>,
    pub result: Option<String>,
}

impl<'a> Entries<'a> {
    /// All the methods need a large stack.
    pub(crate) fn new(cx: Cx<'a>, schedule: Schedule, flags: &Flags) -> Result<Self, Failure> {
        let strategy = if flags.eval == Eval::Need { Strategy::ByNeed } else { Strategy::ByValue };
        // What chooses and steers the optional passes is for the dumps alone.
        let plain = Flags { rules: Vec::new(), disable_pass: Vec::new(), passes: None, ..flags.clone() };
        let front_end = Compiler::evaluator(schedule, &plain)?.on_terminal();
        Ok(Entries {
            cx,
            schedule,
            flags: flags.clone(),
            front_end,
            top_level: TopLevel::default(),
            values: Environment::new(cx, strategy),
        })
    }

    /// Checks and runs an entry. Unless that succeeds, it defines nothing.
    pub(crate) fn run(&mut self, source: &Source) -> Result<Answer, Failure> {
        let (program, top_level) = self.check(source)?;
        let budget = Budget::default().until(&signals::INTERRUPTED);
        let printed = match evaluation::outcome(self.cx, self.values.run(program, budget))? {
            (Ok(printed), _) => printed,
            (Err(engine::Failure::OutOfTime), _) => {
                return Err(Failure::Failed(Box::new(Message::error("interrupted"))));
            }
            (Err(failure), site) => {
                let module = Module::with_sites(&self.cx.sources, site, String::new(), &self.flags);
                return Err(Failure::Failed(Box::new(module.explain(&failure))));
            }
        };
        self.top_level = top_level;
        let span = program.result.span;
        let own = program.definitions.iter().filter(|definition| definition.value.span.file == span.file);
        Ok(Answer {
            defined: own.map(|own| (own.var.name.to_string(), own.var.ty.to_string())).collect(),
            // The parser gives an absent result no width.
            result: (span.start < span.end).then_some(printed),
        })
    }

    /// The type of an entry's result. Nothing runs.
    pub(crate) fn type_of(&self, source: &Source) -> Result<String, Failure> {
        Ok(self.check(source)?.0.result.ty.to_string())
    }

    /// An entry, with the definitions that it needs, in an IR's final form or after a pass.
    pub(crate) fn dump(&self, name: &str, source: &Source) -> Result<String, Failure> {
        let flags = &self.flags;
        // As a dump, a name that is neither gets the message that lists both.
        let whole = Compiler::new(self.schedule, &Flags { dump_ir: vec![name.to_owned()], ..flags.clone() })?;
        let final_form = whole.steps().iter().rfind(|step| step.output().name() == name);
        let stop_after = Some(final_form.map_or(name, |step| &step.label).to_owned());
        let compiler = Compiler::new(self.schedule, &Flags { stop_after, ..flags.clone() })?;
        let top_level = self.top_level.clone().standalone();
        Ok(self.compile(&compiler, source, top_level, &mut io::sink())?.0.print(self.cx))
    }

    /// What [`Self::dump`] takes.
    pub(crate) fn stages(&self) -> Result<Vec<String>, Failure> {
        let compiler = Compiler::new(self.schedule, &self.flags)?;
        let names = compiler.steps().iter().flat_map(|step| [step.output().name(), step.pass.name]);
        Ok(names.map(str::to_owned).collect())
    }

    pub(crate) fn names(&self) -> Vec<String> {
        self.top_level.names(self.cx)
    }

    fn check(&self, source: &Source) -> Result<(fiplus_ir::core::Program<'a>, TopLevel<'a>), Failure> {
        match self.compile(&self.front_end, source, self.top_level.clone(), &mut io::stderr())? {
            (Program::Core(program), top_level) => Ok((program, top_level)),
            _ => Err(Failure::Usage(format!("the schedule does not reach {}", Ir::Core))),
        }
    }

    fn compile(
        &self,
        compiler: &Compiler,
        source: &Source,
        top_level: TopLevel<'a>,
        log: &mut dyn Write,
    ) -> Result<(Program<'a>, TopLevel<'a>), Failure> {
        if source.dumped_ir().is_some() || source.language().is_some_and(|it| it != compiler.language()) {
            return Err(Failure::Usage(format!("`{}` is not source text of CP", source.path)));
        }
        let file = syntax::decode(self.cx, &source.path, &source.bytes);
        let file = file.map_err(|error| Failure::Rejected(vec![Message::new(&self.cx.sources, error)]))?;
        self.cx.restart_subtyping();
        let session = compiler.session(self.cx).after(top_level);
        let program = compiler.run_session(&session, file, source, log, &mut |_| {})?;
        Ok((program, session.into_top_level()))
    }
}
