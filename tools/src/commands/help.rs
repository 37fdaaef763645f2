//! What `--help` adds to and leaves out of each command: an example, and the shared flags that do not apply.

use clap::{Command, CommandFactory};

use super::CommandLine;

/// Flags that act only after final `core`.
const BACK_END: &[&str] = &["level", "scheme", "target", "trampoline", "rules", "templates", "explain"];
/// Flags that choose among the optional passes.
const CHOOSING: &[&str] = &["disable_pass", "passes"];
const STOPPING: &[&str] = &["only_pass", "stop_after"];
const SHOWING: &[&str] = &["dump_ir", "dump_dir", "time_passes", "stats"];

type Groups = &'static [&'static [&'static str]];

/// Each command, its example, and the flags that its help leaves out.
const COMMANDS: &[(&str, &str, Groups)] = &[
    ("run", "fiplus run examples/mixins.cp", &[]),
    ("build", "fiplus build examples/mixins.cp -O1 -o mixins.mjs", &[]),
    ("check", "fiplus check examples/mixins.cp", &[BACK_END, CHOOSING, &["eval"]]),
    ("eval", "fiplus eval examples/mixins.cp --eval need", &[BACK_END, CHOOSING]),
    ("repl", "echo ':type 1 , true' | fiplus repl", NOT_FOR_REPL),
    ("test", "fiplus test examples/mixins.cp examples/merges.cp -O0", &[STOPPING, &["explain"]]),
    ("fuzz", "fiplus fuzz --seed 7 --count 3", &[]),
    ("bisect", "fiplus bisect examples/merges.cp -O1", &[STOPPING, SHOWING, &["verify", "explain"]]),
    (
        "reduce",
        "echo 'spare = 2; 1 / 0' | fiplus reduce - --while 'fiplus eval $1 2>&1 | grep -q zero'",
        &[STOPPING, SHOWING, &["verify", "explain"]],
    ),
    ("passes", "fiplus passes -O1", &[SHOWING, &["verify", "explain", "rules", "templates", "include"]]),
    ("diff", "fiplus diff examples/merges.cp --from=-O0 --to=-O1", &[]),
    ("explore", "fiplus explore examples/merges.cp -o merges.html", &[]),
    ("graph", "fiplus graph examples/mixins.cp -o mixins.dot", &[]),
    ("bench", "fiplus bench --only compile,run", &[]),
    ("completions", "fiplus completions bash > fiplus.bash", &[]),
];

const NOT_FOR_REPL: Groups = &[STOPPING, SHOWING, &["language", "verify", "explain", "templates"]];

/// The whole command line, with its help.
pub(super) fn command_line() -> Command {
    COMMANDS.iter().fold(CommandLine::command(), |line, (name, example, left_out)| {
        line.mut_subcommand(name, |command| {
            let is_left_out = |id: &str| left_out.iter().any(|group| group.contains(&id));
            command
                .after_help(format!("Example:\n  {example}"))
                .mut_args(|flag| if is_left_out(flag.get_id().as_str()) { flag.hide(true) } else { flag })
        })
    })
}

/// Refuses a flag that the help of `repl` leaves out. The other commands take such flags, so that a script can give
/// the same ones to all of them.
pub(super) fn check_repl(matches: &clap::ArgMatches) -> Result<(), crate::Failure> {
    let Some(repl) = matches.subcommand_matches("repl") else { return Ok(()) };
    let is_given = |id: &&str| repl.value_source(id) == Some(clap::parser::ValueSource::CommandLine);
    NOT_FOR_REPL.concat().into_iter().find(is_given).map_or(Ok(()), |id| {
        Err(crate::Failure::Usage(format!("`--{}` does not apply to `repl`", id.replace('_', "-"))))
    })
}

#[test]
fn every_example_parses_and_every_flag_left_out_exists() {
    for command in command_line().get_subcommands() {
        let (_, example, left_out) = COMMANDS.iter().find(|row| row.0 == command.get_name()).expect("a row");
        let words = shlex::split(example).expect("closed quotes");
        let words = words.iter().skip_while(|word| *word != "fiplus").take_while(|word| *word != ">");
        assert_eq!(command_line().get_matches_from(words).subcommand_name(), Some(command.get_name()));
        for id in left_out.concat() {
            assert!(command.get_arguments().any(|flag| flag.get_id() == id), "{example}: {id}");
        }
    }
}
