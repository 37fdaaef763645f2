//! The Node on the PATH, and what is left of it afterwards.

use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;
use std::{fs, thread};

use crate::{Folder, assert_has, has};

/// A folder with a program, and a shell script as `bin/node`.
fn with_node(script: &str, program: &str) -> Folder {
    let folder = Folder::with(&[("main.cp", program), ("bin/node", &format!("#!/bin/sh\n{script}\n"))]);
    fs::set_permissions(folder.path("bin/node"), fs::Permissions::from_mode(0o755)).unwrap();
    folder
}

#[test]
fn an_old_node_is_passed_over_or_refused() {
    let folder = with_node("echo v18.19.0", "1 + 1");
    let ran = folder.run("PATH=$PWD/bin:$PATH fiplus run main.cp");
    assert_eq!((ran.status, ran.stdout.as_str()), (0, "2\n"));
    assert_has(&ran.stderr, &["v18.19.0", "embedded"]);
    let refusal = folder.fails("PATH=$PWD/bin:$PATH fiplus run main.cp --engine node", 2);
    assert_has(&refusal, &["v18.19.0", "Node 20 or later"]);
}

#[test]
fn a_node_that_dies_gets_a_plain_message() {
    let folder = with_node("[ $1 = --version ] && echo v22.0.0", "1 + 1");
    assert_has(
        &folder.fails("PATH=$PWD/bin:$PATH fiplus run main.cp", 2),
        &["Node stopped without an answer"],
    );
}

#[test]
fn endless_recursion_is_a_run_time_error() {
    let folder = Folder::with(&[("main.cp", "deep (n: Int) : Int = deep (n + 1) * deep n;\ndeep 0")]);
    for engine in ["auto", "embedded"] {
        assert_has(&folder.fails(&format!("fiplus run main.cp --engine {engine}"), 3), &["ran out of stack"]);
    }
}

#[test]
fn an_interrupt_leaves_no_process_and_no_file() {
    if !has("node") {
        return;
    }
    // Node inherits a pipe that is only closed when it has ended.
    let script = "[ $1 = --version ] || echo started >&3\nexec \"$REAL_NODE\" \"$@\"";
    let folder = with_node(script, "spin (n: Int) : Int = spin (n + 1);\nspin 0");
    fs::create_dir(folder.path("tmp")).unwrap();
    let line = "export REAL_NODE=$(command -v node) TMPDIR=$PWD/tmp; PATH=$PWD/bin:$PATH; exec fiplus run main.cp 3>&1";
    let mut command = folder.command(line);
    // A shell's background job ignores the signal, and so would its children.
    // SAFETY: `signal` may be called between fork and exec.
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        })
    };
    let mut fiplus = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut pipe = BufReader::new(fiplus.stdout.take().unwrap()).lines();
    assert_eq!(pipe.next().unwrap().unwrap(), "started");

    // SAFETY: this takes no pointers, and the process is our child, not yet waited for.
    unsafe { libc::kill(fiplus.id() as libc::pid_t, libc::SIGINT) };
    assert_eq!(fiplus.wait().unwrap().signal(), Some(libc::SIGINT));
    let (ended, end) = mpsc::channel();
    thread::spawn(move || ended.send(pipe.count()));
    assert_eq!(end.recv_timeout(Duration::from_secs(60)), Ok(0), "Node is still running");
    assert_eq!(folder.list("."), ["bin", "main.cp", "tmp"]);
    assert!(folder.list("tmp").is_empty());
}

#[test]
fn lines_printed_before_a_failure_are_shown() {
    let ran = Folder::with(&[("a.fw", "#print(\"first\");\n1 / 0")]).run("fiplus run a.fw --engine embedded");
    assert_eq!((ran.status, &*ran.stdout), (3, "first\n"), "{ran:#?}");
}
