//! `fiplus repl` on a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::process::Child;
use std::ptr::null_mut;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crate::Folder;

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
/// The editor asks for bracketed pastes each time that it starts to read.
const READING: &str = "\x1b[?2004h";
/// Only so that a broken REPL fails the test.
const PATIENCE: Duration = Duration::from_secs(120);

struct Terminal {
    repl: Child,
    keyboard: File,
    screen: Receiver<u8>,
}

impl Terminal {
    fn start(folder: &Folder) -> Self {
        let (mut ours, mut theirs) = (0, 0);
        let mut size = libc::winsize { ws_row: 24, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the pointers are live or null, and the two descriptors are new.
        let (keyboard, device) = unsafe {
            assert_eq!(libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), &raw mut size), 0);
            for descriptor in [ours, theirs] {
                libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC);
            }
            (File::from_raw_fd(ours), File::from_raw_fd(theirs))
        };
        let mut command = folder.command("exec fiplus repl");
        command.env("TERM", "xterm").env("NO_COLOR", "1").env("XDG_STATE_HOME", folder.path("state"));
        command.stdin(device.try_clone().unwrap()).stdout(device.try_clone().unwrap()).stderr(device);
        // SAFETY: both calls may be made between fork and exec. They let the terminal send its signals.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                Ok(())
            })
        };
        let (sender, screen) = channel();
        let output = std::io::BufReader::new(keyboard.try_clone().unwrap());
        std::thread::spawn(move || {
            output.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte))
        });
        let mut terminal = Terminal { repl: command.spawn().unwrap(), keyboard, screen };
        terminal.shows(READING);
        terminal
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let mut seen = Vec::new();
        while !seen.ends_with(text.as_bytes()) {
            let Ok(byte) = self.screen.recv_timeout(PATIENCE) else {
                panic!("no {text:?} in {:?}", String::from_utf8_lossy(&seen))
            };
            seen.push(byte);
        }
        self
    }

    /// Waits for a line of output, and then for the prompt.
    #[track_caller]
    fn answers(&mut self, keys: &str, line: &str) {
        self.types(keys).shows(&format!("\n{line}\r\n")).shows(READING);
    }

    fn leave(mut self) {
        assert!(self.types(CTRL_D).repl.wait().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.repl.kill();
    }
}

#[test]
fn entries_of_several_lines_are_recalled_whole_in_the_next_run() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::start(&folder);
    terminal.answers("six =\r2\r* 3\r\r", "six : Int");
    terminal.answers("(20 +\r\r22)\r", "42");
    terminal.leave();

    let mut terminal = Terminal::start(&folder);
    terminal.answers(&format!("{UP}\r"), "42");
    terminal.leave();
}

#[test]
fn tab_completes_commands_files_names_and_fields() {
    let folder = Folder::with(&[("shapes.cp", "square = { width = 3; wide = true };"), ("my file.cp", "7")]);
    let mut terminal = Terminal::start(&folder);
    terminal.answers(":lo\t sha\t\r", "square : {width: Int; wide: Bool}");
    terminal.answers(":load my\t\r", "7");
    terminal.answers("1+squ\t.widt\t\r", "4");
    terminal.answers(":ir surf\t 7\r", "surface 1");
    terminal.leave();
}

#[test]
fn ctrl_c_drops_an_entry_or_stops_a_program() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::start(&folder);
    terminal.answers("kept = 5\r", "kept : Int");
    terminal.types("kept = (\r6").shows("6").types(CTRL_C).shows(READING);
    // The warning shows that the entry has left the editor.
    let endless = "loop (n : Int) : Int = loop n; switch 1 case Int => loop 0 case Bool => 0\r";
    terminal.types(endless).shows("warning").types(CTRL_C).shows("error: interrupted").shows(READING);
    terminal.answers("kept\r", "5");
    terminal.leave();
}

#[test]
fn entries_that_arrive_together_all_run() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::start(&folder);
    terminal.answers("a = 20\rb = 22\ra + b\r", "42");
    terminal.leave();
}
