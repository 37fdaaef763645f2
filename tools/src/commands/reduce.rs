//! `fiplus reduce`.

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use super::bisect::Runs;
use crate::reduce::reduce;
use crate::{Bisector, Compiler, Failure, Flags, Message, Reduced, Schedule, Source, output, signals};

/// Shrink a program while the same pass gets it wrong, or while a command succeeds
#[derive(clap::Args)]
pub(super) struct Reduce {
    /// The program, or - for standard input
    file: PathBuf,

    /// Keep the variants on which this shell command succeeds; $1 is the variant's path
    #[arg(long = "while", value_name = "COMMAND")]
    command: Option<String>,

    /// The most variants to try
    #[arg(long, value_name = "N", default_value_t = 5000)]
    attempts: usize,

    #[command(flatten)]
    runs: Runs,

    #[command(flatten)]
    flags: Flags,
}

impl Reduce {
    pub(super) fn execute(mut self, schedule: Schedule) -> Result<(), Failure> {
        let source = Source::read(&self.file)?;
        self.flags = self.flags.for_source(&source);
        let reduced = match &self.command {
            Some(command) => self.while_command_succeeds(schedule, command, &source)?,
            None => self.while_pass_is_wrong(schedule, &source)?,
        };
        if !reduced.is_minimal {
            let warning = Message::warning(format!("stopped after {} variants", self.attempts))
                .note("reduce the result again, or raise `--attempts`");
            output::report(&[warning]);
        }
        output::print(&reduced.text)
    }

    fn while_pass_is_wrong(&self, schedule: Schedule, source: &Source) -> Result<Reduced, Failure> {
        let runner = self.runs.start()?;
        let bisector = Bisector::new(schedule, &self.flags, &runner, self.runs.fuel)?;
        let Some(culprit) = bisector.bisect(source)? else {
            return Err(Failure::Usage(format!(
                "nothing to reduce: every pass of {} keeps the evaluator's outcome\n\
                 `--while COMMAND` reduces by a test of your own",
                self.flags.level
            )));
        };
        bisector.reduce(source, &culprit, self.attempts)
    }

    fn while_command_succeeds(
        &self,
        schedule: Schedule,
        command: &str,
        source: &Source,
    ) -> Result<Reduced, Failure> {
        let front_end =
            Compiler::front_end(schedule, &Flags { language: self.flags.language, ..Flags::default() })?;
        let name = format!("variant.{}", front_end.language());
        let libraries = libraries_beside(&self.file);
        let mut test = |variant: &Source| {
            succeeds(command, &name, variant, &libraries, self.runs.time())
                .map_err(|error| Failure::Io(format!("cannot run the command: {}", output::reason(&error))))
        };
        if !test(source)? {
            let help = "it is run by `sh`, with the path of a copy of the program as $1";
            return Err(Failure::Usage(format!(
                "the command does not succeed on the program as it is\n{help}"
            )));
        }
        reduce(&front_end, source, self.attempts, &mut test)
    }
}

fn libraries_beside(file: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(file.with_file_name(".")).into_iter().flatten().flatten();
    let is_library = |path: &PathBuf| path.extension() == Some("lib".as_ref()) && path.is_file();
    entries.map(|entry| entry.path()).filter(is_library).collect()
}

/// The variant goes into a folder of its own, with copies of the libraries.
fn succeeds(
    command: &str,
    name: &str,
    variant: &Source,
    libraries: &[PathBuf],
    time: Duration,
) -> io::Result<bool> {
    // Declared first, so that the folder is gone before a signal is let through.
    let _held;
    let folder = tempfile::tempdir()?;
    for library in libraries {
        fs::copy(library, folder.path().join(library.file_name().unwrap_or_default()))?;
    }
    let path = folder.path().join(name);
    fs::write(&path, &variant.bytes)?;

    let mut shell = Command::new("sh");
    shell
        .args(["-c", command, "sh"])
        .arg(&path)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut shell, 0);
    let mut child = shell.spawn()?;
    // Only now, since a child inherits the hold.
    _held = signals::hold();
    let start = Instant::now();
    while start.elapsed() < time {
        if let Some(status) = child.try_wait()? {
            return Ok(status.success());
        }
        thread::sleep(Duration::from_millis(2));
    }
    end(&mut child).map(|()| false)
}

/// Ends the shell, and whatever it started.
fn end(child: &mut Child) -> io::Result<()> {
    // SAFETY: no memory is passed, and the child has not been waited for, so the group is still its own.
    #[cfg(unix)]
    unsafe {
        libc::killpg(child.id() as libc::pid_t, libc::SIGKILL);
    }
    child.kill()?;
    child.wait().map(drop)
}
