//! Node, as child processes that take modules on standard input. `node_host.js` is their side.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::Deserialize;
use serde_json::json;

use super::{EngineError, Failure, Limits, Outcome};

pub(super) const OLDEST_VERSION: u32 = 20;
const HOST: &str = include_str!("node_host.js");
const STACK_MEGABYTES: usize = 512;
/// Node never frees a module, so a process is replaced once it has loaded this many bytes.
const BYTES_PER_PROCESS: usize = 8 << 20;

/// One timed call of a module's `main()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// The result as JSON or, from C, as it is printed.
    pub result: String,
    /// User and system time of all threads, from loading the module to having read its result.
    pub cpu: Duration,
    /// The most memory that the process had resident.
    pub peak_bytes: u64,
}

/// Times a module's `main()` in a new Node process.
pub fn measure(module: &str, limits: Limits) -> Result<Result<Measurement, Failure>, EngineError> {
    check_version()?;
    Ok(match Process::start(limits)?.ask("measure", module, limits)? {
        Reply::Measured { result, microseconds, peak_bytes } => {
            Ok(Measurement { result, cpu: Duration::from_micros(microseconds), peak_bytes })
        }
        other => Err(other.failure()?),
    })
}

pub(super) fn check_version() -> Result<(), EngineError> {
    let output = node().arg("--version").stdin(Stdio::null()).output().map_err(not_started)?;
    let version = String::from_utf8_lossy(&output.stdout).trim().to_owned();
    match version.strip_prefix('v').and_then(|rest| rest.split('.').next()?.parse::<u32>().ok()) {
        Some(major) if major >= OLDEST_VERSION => Ok(()),
        Some(_) => Err(EngineError::OldNode(version)),
        None => Err(EngineError::Broken("the `node` on the PATH does not tell its version".to_owned())),
    }
}

/// The processes that are waiting for a module.
#[derive(Default)]
pub(super) struct Pool(Mutex<Vec<Process>>);

impl Pool {
    pub(super) fn run(
        &self,
        module: &str,
        limits: Limits,
        printed: &mut String,
    ) -> Result<Outcome, EngineError> {
        let idle = self.idle().pop();
        let mut process = idle.map_or_else(|| Process::start(limits), Ok)?;
        let reply = process.ask("show", module, limits)?;
        if let Reply::Threw { printed: lines, .. } = &reply {
            printed.clone_from(lines);
        }
        let outcome = match reply {
            Reply::Shown { text } => Ok(text),
            other => Err(other.failure()?),
        };
        let healthy = matches!(outcome, Ok(_) | Err(Failure::Error { .. }));
        if healthy && process.bytes_loaded < BYTES_PER_PROCESS {
            self.idle().push(process);
        }
        Ok(outcome)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Process>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Reply {
    Shown { text: String },
    Measured { result: String, microseconds: u64, peak_bytes: u64 },
    Threw { name: String, message: String, printed: String },
    OutOfMemory,
    OutOfTime,
}

impl Reply {
    fn failure(self) -> Result<Failure, EngineError> {
        match self {
            Reply::Threw { name, message, .. } => Failure::from_exception(&name, &message),
            Reply::OutOfMemory => Ok(Failure::OutOfMemory),
            Reply::OutOfTime => Ok(Failure::OutOfTime),
            other => Err(EngineError::Broken(format!("Node answered another question: {other:?}"))),
        }
    }
}

struct Process {
    child: Child,
    requests: ChildStdin,
    replies: BufReader<ChildStdout>,
    bytes_loaded: usize,
}

impl Process {
    fn start(limits: Limits) -> Result<Self, EngineError> {
        let sizes =
            json!({ "stackSizeMb": STACK_MEGABYTES, "maxOldGenerationSizeMb": limits.heap_megabytes });
        let mut command = node();
        command.args(["--input-type=commonjs", "--eval", HOST, &sizes.to_string()]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().map_err(not_started)?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let (requests, replies) = pipes.ok_or_else(|| not_started(io::ErrorKind::BrokenPipe.into()))?;
        Ok(Process { child, requests, replies: BufReader::new(replies), bytes_loaded: 0 })
    }

    fn ask(&mut self, task: &str, module: &str, limits: Limits) -> Result<Reply, EngineError> {
        self.bytes_loaded += module.len();
        let milliseconds = limits.time.map(|time| time.as_millis().min(i32::MAX as u128) as u64);
        let request =
            json!({ "task": task, "module": module, "milliseconds": milliseconds }).to_string() + "\n";
        let mut line = String::new();
        let answered =
            self.requests.write_all(request.as_bytes()).and_then(|()| self.replies.read_line(&mut line));
        match answered.ok().and_then(|_| serde_json::from_str(&line).ok()) {
            Some(reply) => Ok(reply),
            None => self.last_words(),
        }
    }

    /// V8 aborts the whole process on some allocations that are too large.
    fn last_words(&mut self) -> Result<Reply, EngineError> {
        const TOO_LARGE: [&str; 3] = ["out of memory", "invalid size error", "invalid array length"];
        let _ = self.child.kill();
        let mut words = String::new();
        if let Some(stderr) = &mut self.child.stderr {
            let _ = stderr.read_to_string(&mut words);
        }
        if TOO_LARGE.iter().any(|phrase| words.contains(phrase)) {
            return Ok(Reply::OutOfMemory);
        }
        let status = self.child.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
        Err(EngineError::Broken(
            format!("Node stopped without an answer ({status})\n{words}").trim().to_owned(),
        ))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn node() -> Command {
    let mut command = Command::new("node");
    // The first could override the limits, and the second triples the time to start.
    command.env_remove("NODE_OPTIONS").env_remove("NODE_EXTRA_CA_CERTS");
    command
}

fn not_started(error: io::Error) -> EngineError {
    match error.kind() {
        io::ErrorKind::NotFound => EngineError::NoNode,
        _ => EngineError::Broken(format!("Node could not be started: {error}")),
    }
}
