//! `fiplus bisect`.

use std::path::PathBuf;
use std::time::Duration;

use fiplus_runtime::engine::{Limits, Runner};

use crate::flags::EngineFlag;
use crate::{Bisector, Failure, Flags, Schedule, Source, output};

/// Name the first pass that changes a program's outcome, or gives an invalid program
#[derive(clap::Args)]
pub(super) struct Bisect {
    /// The program, or - for standard input
    file: PathBuf,

    #[command(flatten)]
    runs: Runs,

    #[command(flatten)]
    flags: Flags,
}

/// The flags of the commands that run one program many times.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct Runs {
    /// The most steps that the evaluator may take in one run
    #[arg(long, value_name = "STEPS", default_value_t = 200_000_000)]
    pub fuel: u64,

    /// The longest that any other run may take
    #[arg(long, value_name = "SECONDS", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,

    #[command(flatten)]
    engine: EngineFlag,
}

impl Runs {
    pub(super) fn time(&self) -> Duration {
        Duration::from_secs(self.timeout.into())
    }

    pub(super) fn start(&self) -> Result<Runner, Failure> {
        self.engine.start(Limits::default().time(self.time()).heap_megabytes(2048))
    }
}

impl Bisect {
    pub(super) fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        let source = Source::read(&self.file)?;
        let runner = self.runs.start()?;
        let bisector = Bisector::new(schedule, &self.flags.for_source(&source), &runner, self.runs.fuel)?;
        let Some(culprit) = bisector.bisect(&source)? else {
            return output::print(&format!(
                "every pass of {} keeps the evaluator's outcome\n",
                self.flags.level
            ));
        };
        match output::print(&culprit.to_string()) {
            Ok(()) | Err(Failure::ClosedPipe) => Err(Failure::TestsFailed),
            unwritten => unwritten,
        }
    }
}
