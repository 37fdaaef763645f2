//! The command line: one file for each subcommand.

mod bench;
mod bisect;
mod build;
mod check;
mod completions;
mod diff;
mod eval;
mod explore;
mod fuzz;
mod graph;
mod help;
mod passes;
mod reduce;
mod repl;
mod run;
mod test;

use std::process::ExitCode;

use clap::{FromArgMatches, Parser, Subcommand};

use crate::message::Format;
use crate::{Failure, Schedule, output, panics};

const EXIT_STATUSES: &str = "Exit status: 0 success; 1 the program was rejected, or a test failed; 2 bad usage, or a \
    file\nthat cannot be read or written; 3 the program failed while running; 70 a fault in the compiler.";

/// Compiles CP, the language of compositional programming, to JavaScript and C
#[derive(Parser)]
#[command(name = "fiplus", version, args_override_self = true, after_help = EXIT_STATUSES)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,

    /// Write errors and warnings for people, or as one JSON object to a line
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human", display_order = 100)]
    message_format: Format,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Build(build::Build),
    Check(check::Check),
    Eval(eval::Eval),
    Repl(repl::Repl),
    Test(test::Test),
    Fuzz(fuzz::Fuzz),
    Bisect(bisect::Bisect),
    Reduce(reduce::Reduce),
    Passes(passes::Passes),
    Diff(diff::Diff),
    Explore(explore::Explore),
    Graph(graph::Graph),
    Bench(bench::Bench),
    Completions(completions::Completions),
}

impl Command {
    fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        match self {
            Command::Run(command) => command.execute(schedule),
            Command::Build(command) => command.execute(schedule),
            Command::Check(command) => command.execute(schedule),
            Command::Eval(command) => command.execute(schedule),
            Command::Repl(command) => command.execute(schedule),
            Command::Test(command) => command.execute(schedule),
            Command::Fuzz(command) => command.execute(schedule),
            Command::Bisect(command) => command.execute(schedule),
            Command::Reduce(command) => command.execute(schedule),
            Command::Passes(command) => command.execute(schedule),
            Command::Diff(command) => command.execute(schedule),
            Command::Explore(command) => command.execute(schedule),
            Command::Graph(command) => command.execute(schedule),
            Command::Bench(command) => command.execute(schedule),
            Command::Completions(command) => command.execute(),
        }
    }
}

/// The whole `fiplus` command, on this process's arguments, with the given passes.
#[deny(missing_docs)]
pub fn main(schedule: Schedule) -> ExitCode {
    panics::silence();
    let arguments: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let execute = || parse(&arguments)?.execute(schedule);
    let Err(failure) = panics::catch(&panics::command_line(arguments.clone()), execute) else {
        return ExitCode::SUCCESS;
    };
    output::report(&failure.messages());
    ExitCode::from(failure.status())
}

/// Also chooses the format of messages, which applies even to a mistake in the command line.
fn parse(arguments: &[String]) -> Result<Command, Failure> {
    let asks_for_json = arguments.iter().any(|word| word == "--message-format=json")
        || arguments.windows(2).any(|words| words == ["--message-format", "json"]);
    let matches = help::command_line().try_get_matches();
    match matches.and_then(|matches| Ok((CommandLine::from_arg_matches(&matches)?, matches))) {
        Ok((line, matches)) => {
            line.message_format.choose();
            help::check_repl(&matches)?;
            Ok(line.command)
        }
        Err(error) if error.use_stderr() && asks_for_json => {
            Format::Json.choose();
            let text = error.to_string();
            let paragraphs = text.trim_start_matches("error: ").split("\n\n");
            let lines =
                paragraphs.map(|paragraph| paragraph.split_whitespace().collect::<Vec<_>>().join(" "));
            Err(Failure::Usage(lines.collect::<Vec<_>>().join("\n")))
        }
        Err(error) => error.exit(),
    }
}
