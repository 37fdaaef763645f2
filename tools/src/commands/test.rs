//! `fiplus test`.

use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use fiplus_eval::Budget;
use fiplus_passes::Language;
use fiplus_runtime::engine::Limits;
use indicatif::ProgressBar;
use rayon::prelude::*;

use crate::flags::EngineFlag;
use crate::{Compiler, Failure, Flags, Schedule, Source, Tester, files, output};

/// Less than `fiplus run` allows, since several tests run at once.
const HEAP_MEGABYTES: usize = 2048;

/// Run test files, each of which says on its first line what it should do
#[derive(clap::Args)]
pub(super) struct Test {
    /// Test files, or folders to search for source files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    engine: EngineFlag,

    /// Run the tests on the reference evaluator, without compiling them
    #[arg(long, conflicts_with = "engine")]
    evaluator: bool,

    /// Fail a test that runs for longer
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,

    #[command(flatten)]
    flags: Flags,
}

impl Test {
    pub(super) fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        // Flags that suit no language are one mistake, not a failure of every test.
        let compiler = if self.evaluator { Compiler::evaluator } else { Compiler::new };
        let languages = self.flags.language.map_or(Language::ALL.to_vec(), |language| vec![language]);
        let attempt =
            |language| compiler(schedule, &Flags { language: Some(language), ..self.flags.clone() });
        languages
            .into_iter()
            .map(attempt)
            .reduce(|first, next| first.or_else(|why| next.or(Err(why))))
            .transpose()?;
        if self.flags.stops_early() {
            return Err(Failure::Usage("tests cannot run under --stop-after or --only-pass".to_owned()));
        }
        let files = files::find(&self.paths).map_err(Failure::Io)?;
        if files.is_empty() {
            return Err(Failure::Usage("there is no source file in the given folders".to_owned()));
        }
        let time = Duration::from_secs(self.timeout.into());
        let tester = if self.evaluator {
            Tester::evaluating(schedule, Budget::default().time(time))
        } else {
            Tester::new(
                schedule,
                self.engine.start(Limits::default().time(time).heap_megabytes(HEAP_MEGABYTES))?,
            )
        };

        let progress = ProgressBar::new(files.len() as u64);
        let reports = files.par_iter().map(|path| self.report(&tester, path, &progress));
        let failures: Vec<String> = reports.inspect(|_| progress.inc(1)).flatten().collect();
        progress.finish_and_clear();

        let (passed, failed) = (files.len() - failures.len(), failures.len());
        match output::print(&format!("{}{passed} passed, {failed} failed\n", failures.concat())) {
            Ok(()) | Err(Failure::ClosedPipe) if failed > 0 => Err(Failure::TestsFailed),
            printed => printed,
        }
    }

    /// What to say of a test if it fails.
    fn report(&self, tester: &Tester, path: &Path, progress: &ProgressBar) -> Option<String> {
        let mut flags = self.flags.clone();
        flags.dump_dir = flags.dump_dir.map(|folder| folder.join(dump_folder(path)));
        let mut log = Vec::new();
        let source = Source::read(path).map_err(|failure| failure.render(false));
        let verdict = source.and_then(|source| tester.test(&source, &flags, &mut log));
        // Warnings alone are left out, since tests provoke them on purpose.
        if flags.stats || flags.time_passes || !flags.dump_ir.is_empty() {
            let log = format!("{}\n{}", path.display(), String::from_utf8_lossy(&log));
            let _ = progress.suspend(|| io::stderr().write_all(log.as_bytes()));
        }
        verdict.err().map(|why| format!("FAIL {}\n{}\n\n", path.display(), why.trim_end()))
    }
}

/// Keeps one test's dumps apart from the others', and inside `--dump-dir`.
fn dump_folder(test: &Path) -> PathBuf {
    test.with_extension("").components().filter(|part| matches!(part, Component::Normal(_))).collect()
}
