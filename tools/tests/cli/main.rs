//! The `fiplus` command as a user meets it. The cases rely on a Unix shell and its devices.
#![cfg(unix)]
#![allow(clippy::unwrap_used, reason = "the helpers are test code too")]

mod commands;
mod counting;
mod diffing;
mod docs;
mod engines;
mod evaluating;
mod exploring;
mod exporting;
mod faults;
mod files;
mod fuzzing;
mod help;
mod hunting;
mod inspecting;
mod languages;
mod messages;
mod native;
mod raw;
mod repl;
mod rules;
mod separate;
mod source_maps;
mod stability;
mod templates;
mod terminal;
mod testing;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// A folder in which to run commands.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Folder(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn list(&self, name: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(name)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A line for the shell, with `fiplus` on the PATH.
    fn command(&self, line: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_fiplus")).parent().unwrap().to_owned();
        let path = env::var_os("PATH").unwrap();
        let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&path))).unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(&self.0).env("PATH", path).stdin(Stdio::null());
        command
    }

    fn run(&self, line: &str) -> Ran {
        let output = self.command(line).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            status: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// The output of a command that must succeed without a message.
    #[track_caller]
    fn succeeds(&self, line: &str) -> String {
        let ran = self.run(line);
        assert!(ran.status == 0 && ran.stderr.is_empty(), "{line}: {ran:#?}");
        ran.stdout
    }

    /// The messages of a command that must fail without a result.
    #[track_caller]
    fn fails(&self, line: &str, status: i32) -> String {
        let ran = self.run(line);
        assert!(ran.status == status && ran.stdout.is_empty(), "{line}: {ran:#?}");
        ran.stderr
    }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Whether to run a test that needs this tool.
fn has(tool: &str) -> bool {
    let found = env::var_os("CI").is_some() || Command::new(tool).arg("--version").output().is_ok();
    if !found {
        // Past the test harness, which hides what a passing test prints.
        std::io::Write::write_all(&mut std::io::stderr(), format!("skipped: no {tool}\n").as_bytes())
            .unwrap();
    }
    found
}
