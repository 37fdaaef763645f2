//! `fiplus passes`.

use fiplus_passes::Step;

use crate::{Compiler, Failure, Flags, Schedule, output};

/// List the passes that run under the given flags
#[derive(clap::Args)]
pub(super) struct Passes {
    #[command(flatten)]
    flags: Flags,
}

impl Passes {
    pub(super) fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        let compiler = Compiler::new(schedule, &self.flags)?;
        let width = compiler.steps().iter().map(|step| step.label.len()).max().unwrap_or(0);
        let line = |step: &Step| {
            let Step { number, label, pass, .. } = step;
            let optional = if pass.optional { " (optional)" } else { "" };
            format!("{number:02} {label:width$}  {:7}  {}{optional}\n", step.output(), pass.summary)
        };
        output::print(&compiler.steps().iter().map(line).collect::<String>())
    }
}
