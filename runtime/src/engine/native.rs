//! A C compiler, and the programs that it makes.

use std::io::{self, Read, Seek};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;
use std::{env, fs};

use tempfile::TempDir;

use super::{Ended, EngineError, Failure, Limits, Measurement, Outcome, wait};

/// What a program exits with when it fails.
const FAILED: i32 = 3;

/// A command that compiles C: a program, and perhaps flags, quoted as for a shell.
#[derive(Clone, Debug)]
pub struct CCompiler(String);

/// A compiled C program, in a temporary folder.
#[derive(Debug)]
pub struct Executable {
    folder: TempDir,
    limits: Limits,
}

impl Default for CCompiler {
    /// `$CC`, or else `cc`.
    fn default() -> Self {
        let named = env::var_os("CC").map(|command| command.to_string_lossy().into_owned());
        CCompiler(named.filter(|command| !command.trim().is_empty()).unwrap_or_else(|| "cc".to_owned()))
    }
}

impl CCompiler {
    pub fn new(command: &str) -> Self {
        CCompiler(command.to_owned())
    }

    pub fn compile(&self, program: &str, limits: Limits) -> Result<Executable, EngineError> {
        self.attempt(program, limits)?.or_else(|complaint| {
            // Whose fault is it?
            Err(match self.attempt("#include <stdio.h>\nint main(void) { return 0; }\n", limits)? {
                Ok(_) => EngineError::BadC(format!("`{}` refused the generated C\n{complaint}", self.0)),
                Err(complaint) => EngineError::Broken(format!("`{}` cannot compile C\n{complaint}", self.0)),
            })
        })
    }

    /// The inner error is what the compiler said.
    fn attempt(&self, program: &str, limits: Limits) -> Result<Result<Executable, String>, EngineError> {
        let unwritable = |error| EngineError::Broken(format!("cannot write a temporary file: {error}"));
        let executable = Executable { folder: TempDir::with_prefix("fiplus-").map_err(unwritable)?, limits };
        let source = executable.folder.path().join("program.c");
        fs::write(&source, program).map_err(unwritable)?;
        let output = self.command(&source, &executable)?.output().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => EngineError::NoCCompiler(self.0.clone()),
            _ => EngineError::Broken(format!("`{}` could not be started: {error}", self.0)),
        })?;
        Ok(if output.status.success() { Ok(executable) } else { Err(report(output.status, &output.stderr)) })
    }

    fn command(&self, source: &Path, executable: &Executable) -> Result<Command, EngineError> {
        let words = shlex::split(&self.0).unwrap_or_default();
        let Some((program, words)) = words.split_first() else {
            return Err(EngineError::Broken(format!("the C compiler `{}` is not a command", self.0)));
        };
        // Our flags come after all of `ccache gcc`, and before those that may override them.
        let (names, flags) = words.split_at(words.iter().take_while(|word| !word.starts_with('-')).count());
        let mut command = Command::new(program);
        command.args(names).args(["-std=c11", "-O2"]);
        if !flags.iter().any(|flag| flag.contains("FIPLUS_HEAP_MEGABYTES")) {
            command.arg(format!("-DFIPLUS_HEAP_MEGABYTES={}", executable.limits.heap_megabytes));
        }
        command.args(flags).arg(source).arg("-o").arg(executable.path()).arg("-lm").stdin(Stdio::null());
        Ok(command)
    }
}

impl Executable {
    fn path(&self) -> PathBuf {
        self.folder.path().join("program")
    }

    /// Runs it once. Its files are gone as soon as it has started, so an interruption leaves none behind.
    pub(super) fn run(self, printed: &mut String) -> Result<Outcome, EngineError> {
        let running = Running::start(&self.path(), self.limits)?;
        drop(self);
        Ok(running.finish(printed)?.map(|measurement| measurement.result))
    }

    /// Times a whole run. The result is as the program prints it.
    pub fn measure(&self) -> Result<Result<Measurement, Failure>, EngineError> {
        Running::start(&self.path(), self.limits)?.finish(&mut String::new())
    }
}

struct Running {
    child: std::process::Child,
    /// Not a pipe, which could fill while the other is being read.
    errors: fs::File,
    most_bytes: u64,
}

impl Running {
    fn start(program: &Path, limits: Limits) -> Result<Self, EngineError> {
        let errors = tempfile::tempfile().map_err(not_run)?;
        let mut command = Command::new(program);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(errors.try_clone().map_err(not_run)?);
        // SAFETY: between fork and exec, `confine` only makes system calls.
        unsafe { command.pre_exec(move || confine(limits.time)) };
        let most_bytes = (limits.heap_megabytes as u64).saturating_mul(1 << 18);
        Ok(Running { child: command.spawn().map_err(not_run)?, errors, most_bytes })
    }

    /// If the program fails, `lines` gets what it printed first.
    fn finish(mut self, lines: &mut String) -> Result<Result<Measurement, Failure>, EngineError> {
        let (mut printed, mut errors) = (Vec::new(), Vec::new());
        // Closing the pipe ends a program that prints too much.
        let read =
            self.child.stdout.take().map(|stdout| stdout.take(self.most_bytes).read_to_end(&mut printed));
        let Ended { status, cpu, peak_bytes } = wait(&self.child).map_err(not_run)?;
        read.transpose().map_err(not_run)?;
        self.errors.rewind().and_then(|()| self.errors.read_to_end(&mut errors)).map_err(not_run)?;
        let (printed, message) = (String::from_utf8_lossy(&printed), String::from_utf8_lossy(&errors));
        Ok(match (status.code(), status.signal(), message.strip_prefix("error: ")) {
            (Some(0), ..) if errors.is_empty() => Ok(Measurement {
                result: printed.strip_suffix('\n').unwrap_or(&printed).to_owned(),
                cpu,
                peak_bytes,
            }),
            (Some(FAILED), _, Some(message)) => {
                *lines = printed.into_owned();
                Err(Failure::from_exception("CPError", message.trim_end())?)
            }
            (_, Some(libc::SIGALRM), _) => Err(Failure::OutOfTime),
            // The system kills a process when it has no memory left.
            (_, Some(libc::SIGKILL | libc::SIGPIPE), _) => Err(Failure::OutOfMemory),
            _ => {
                return Err(EngineError::BadC(format!(
                    "the compiled C went wrong\n{}",
                    report(status, &errors)
                )));
            }
        })
    }
}

/// Both settings outlast `exec`.
fn confine(time: Option<Duration>) -> io::Result<()> {
    // SAFETY: it takes only numbers.
    #[cfg(target_os = "linux")]
    unsafe {
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL)
    };
    if let Some(time) = time {
        // SAFETY: it takes only a number.
        unsafe { libc::alarm(time.as_secs_f64().ceil().clamp(1.0, i32::MAX.into()) as libc::c_uint) };
    }
    Ok(())
}

fn report(status: ExitStatus, errors: &[u8]) -> String {
    format!("it ended with {status}\n{:.4000}", String::from_utf8_lossy(errors)).trim_end().to_owned()
}

fn not_run(error: io::Error) -> EngineError {
    EngineError::Broken(format!("the compiled program could not be run: {error}"))
}
