//! Times whole processes.

use std::io::{self, Read};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use fiplus_runtime::engine::{Ended, wait};
use serde::Serialize;

use super::figures::median;
use crate::Flags;

const MOST_CPU_SECONDS: libc::rlim_t = 120;
const MOST_BYTES: libc::rlim_t = 4 << 30;

#[derive(Clone, Copy, Serialize)]
pub(super) struct Usage {
    pub wall_milliseconds: f64,
    pub cpu_milliseconds: f64,
    pub megabytes: f64,
}

/// `fiplus build`, by this very executable so that its schedule is the one measured.
pub(super) fn build(flags: &Flags, program: &Path, module: &Path) -> io::Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg("build").args(flags.words()).arg("-o").arg(module).arg("--").arg(program);
    Ok(command)
}

/// Node starting and doing nothing.
pub(super) fn idle_node() -> Command {
    let mut command = Command::new("node");
    // Either can make it start several times more slowly.
    command.args(["-e", "0"]).env_remove("NODE_OPTIONS").env_remove("NODE_EXTRA_CA_CERTS");
    command
}

/// The medians of two commands that take turns.
pub(super) fn compare(mut commands: [Command; 2], rounds: u32) -> io::Result<[Usage; 2]> {
    commands.iter_mut().for_each(confine);
    let mut runs = [Vec::new(), Vec::new()];
    for _ in 0..rounds {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            runs.push(run(command)?);
        }
    }
    Ok(runs.map(|runs| Usage {
        wall_milliseconds: median(runs.iter().map(|run| run.wall_milliseconds)),
        cpu_milliseconds: median(runs.iter().map(|run| run.cpu_milliseconds)),
        megabytes: median(runs.iter().map(|run| run.megabytes)),
    }))
}

fn confine(command: &mut Command) {
    let limit = || {
        for (resource, most) in [(libc::RLIMIT_CPU, MOST_CPU_SECONDS), (libc::RLIMIT_DATA, MOST_BYTES)] {
            // SAFETY: the pointer is to a live value. A failure means that a lower limit is in force.
            unsafe { libc::setrlimit(resource, &libc::rlimit { rlim_cur: most, rlim_max: most }) };
        }
        Ok(())
    };
    // SAFETY: between fork and exec, `limit` only makes system calls.
    unsafe { command.pre_exec(limit) };
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
}

fn run(command: &mut Command) -> io::Result<Usage> {
    let start = Instant::now();
    let mut child = command.spawn()?;
    let mut complaint = Vec::new();
    child.stderr.take().map(|mut stderr| stderr.read_to_end(&mut complaint)).transpose()?;
    let Ended { status, cpu, peak_bytes } = wait(&child)?;
    let wall_milliseconds = start.elapsed().as_secs_f64() * 1e3;
    if !status.success() {
        return Err(io::Error::other(format!(
            "ended with {status}\n{:.2000}",
            String::from_utf8_lossy(&complaint)
        )));
    }
    Ok(Usage {
        wall_milliseconds,
        cpu_milliseconds: cpu.as_secs_f64() * 1e3,
        megabytes: peak_bytes as f64 / 1e6,
    })
}
