//! `--help`, and completion in shells.

use crate::{Folder, assert_has, has, workspace};

#[test]
fn the_example_in_each_help_runs() {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink(workspace().join("examples"), folder.path("examples")).unwrap();
    let help = folder.succeeds("fiplus --help");
    let commands = help.split("\n\n").find_map(|part| part.strip_prefix("Commands:\n")).unwrap();
    for command in commands.lines().filter_map(|line| line.split_whitespace().next()) {
        // `bench` takes minutes, so a unit test only parses its example.
        if !matches!(command, "help" | "bench") {
            let help = folder.succeeds(&format!("fiplus {command} --help"));
            let ran = folder.run(help.split_once("\nExample:\n").unwrap().1);
            assert_eq!(ran.status, 0, "{command}: {ran:#?}");
        }
    }
}

#[test]
fn help_lists_only_the_flags_that_apply() {
    let folder = Folder::with(&[]);
    for (command, is_listed) in [("run", true), ("check", false), ("eval", false)] {
        let help = folder.succeeds(&format!("fiplus {command} --help"));
        assert_has(&help, &["--dump-ir", "--language"]);
        for flag in ["-O <", "--scheme", "--target", "--rules", "--disable-pass"] {
            assert_eq!(help.contains(flag), is_listed, "{command} {flag}");
        }
    }
}

#[test]
fn shells_complete_commands_and_flags() {
    let folder = Folder::with(&[]);
    for shell in ["zsh", "fish", "elvish", "powershell"] {
        assert_has(&folder.succeeds(&format!("fiplus completions {shell}")), &["repl", "dump-ir"]);
    }
    if has("bash") {
        let script = "source <(fiplus completions bash); COMP_WORDS=(fiplus run --sch); COMP_CWORD=2; \
            _fiplus fiplus --sch run; echo ${COMPREPLY[@]}";
        assert_eq!(folder.succeeds(&format!("bash -c '{script}'")), "--scheme\n");
    }
}
