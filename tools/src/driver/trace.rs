//! Records what each pass did, for the commands that show it afterwards.

use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use fiplus_ir::Context;
use fiplus_ir::source::File;
use fiplus_passes::{Program, Report, Step};

use super::{Cost, Module, on_large_stack};
use crate::{Compiler, Failure, Source, panics};

/// One compilation, pass by pass.
pub(crate) struct Trace {
    pub stages: Vec<Stage>,
    pub module: Module,
    /// The main file, then its libraries.
    pub files: Vec<Arc<File>>,
}

/// One step, and the program that it gave.
pub(crate) struct Stage {
    pub step: Step,
    pub time: Duration,
    pub counters: Vec<(String, usize)>,
    pub nodes: usize,
    /// Absent before `object`. In `js` it is that of the last `object`, since emitting adds no copies.
    pub cost: Option<Cost>,
    /// The printed IR. Empty unless it was asked for.
    pub text: String,
}

impl Compiler {
    /// Builds the module, and prints the output of the steps that `is_printed` picks.
    pub(crate) fn trace(
        &self,
        source: &Source,
        log: &mut (dyn Write + Send),
        is_printed: impl Fn(&Step) -> bool + Sync,
    ) -> Result<Trace, Failure> {
        let work = || {
            let cx = &Context::default();
            let (mut stages, mut cost) = (Vec::new(), None);
            let program = self.run_observed(cx, source, log, &mut |report| {
                let Report { step, output, time, counters, .. } = report;
                if let Program::Object(program) = output {
                    cost = Some(Cost::of(program));
                }
                let text = if is_printed(step) { output.print(cx) } else { String::new() };
                let (step, counters) = (Step::clone(step), counters.clone());
                stages.push(Stage { step, time: *time, counters, nodes: output.size(), cost, text });
            })?;
            let text = if self.flags.stops_early() {
                program.print(cx)
            } else {
                super::render(cx, program, &self.templates)?
            };
            let module = Module::new(&cx.sources, program, text, &self.flags.for_source(source));
            Ok(Trace { stages, module, files: cx.sources.files() })
        };
        on_large_stack(|| panics::catch(&self.command(source, None), work))
    }
}
