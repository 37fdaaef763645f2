//! `fiplus repl`: the loop, and the commands that start with a colon.

mod completion;
mod input;

use std::path::{Path, PathBuf};

use fiplus_ir::Context;
use fiplus_ir::diagnostic::closest;
use fiplus_ir::surface::{Ending, ending};

use crate::driver::{Entries, on_large_stack};
use crate::{Failure, Flags, Schedule, Source, output, panics, signals};
use input::Input;

/// Each with its arguments and its job. A prefix stands for the first that has it.
const COMMANDS: [(&str, &str, &str); 6] = [
    (":type", "EXPR", "Show the type of EXPR, without running it"),
    (":load", "FILE", "Enter the text of FILE"),
    (
        ":ir",
        "NAME [EXPR]",
        "Show EXPR in the IR, or after the pass, NAME; or show the definition NAME in core",
    ),
    (":js", "[EXPR]", "Show the JavaScript of EXPR"),
    (":help", "", "Show this"),
    (":quit", "", "Leave, as Ctrl-D does"),
];

const HELP: &str = "
Anything else is CP: definitions, `open library;`, or an expression. Without EXPR, the last of those is meant.
An unfinished entry takes more lines, up to a blank one. Tab completes, and Ctrl-C drops the entry or stops the program.
";

/// Read definitions and expressions of CP, and run each as it comes
#[derive(clap::Args)]
#[command(mut_arg("level", |level| level.default_value("1")))]
pub(super) struct Repl {
    /// Files to load first
    #[arg(value_name = "FILE")]
    files: Vec<String>,

    #[command(flatten)]
    flags: Flags,
}

impl Repl {
    pub(super) fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        signals::catch_interrupts();
        on_large_stack(|| {
            let cx = &Context::default();
            let entries = Entries::new(cx, schedule, &self.flags)?;
            let mut input = Input::open(entries.stages()?)?;
            let mut state = State { entries, count: 0, last: None, has_failed: false };
            for file in &self.files {
                state.answer(&format!(":load {file}"))?;
            }
            while let Some(text) = input.read(|| state.entries.names())? {
                if command(text.trim()).is_ok_and(|(name, _)| name == ":quit") {
                    break;
                }
                state.answer(&text)?;
            }
            if state.has_failed && !input.is_terminal() { Err(Failure::TestsFailed) } else { Ok(()) }
        })
    }
}

struct State<'a> {
    entries: Entries<'a>,
    /// How many entries have been named.
    count: usize,
    /// What `:ir` and `:js` show by default.
    last: Option<Source>,
    has_failed: bool,
}

impl State<'_> {
    /// Fails only if the answer cannot be written.
    fn answer(&mut self, text: &str) -> Result<(), Failure> {
        signals::forget_interrupts();
        match panics::catch("fiplus repl, with the same entries", || self.obey(text)) {
            Ok(answer) => return output::print(&answer),
            Err(failure) => output::report(&failure.messages()),
        }
        self.has_failed = true;
        Ok(())
    }

    fn obey(&mut self, text: &str) -> Result<String, Failure> {
        match command(text.trim())? {
            ("", "") => Ok(String::new()),
            ("", _) => {
                let source = self.source(text);
                self.enter(source)
            }
            (":type", expr) if !expr.is_empty() => {
                let source = self.source(expr);
                Ok(self.entries.type_of(&source)? + "\n")
            }
            (":load", path) if !matches!(path, "" | "-") => self.enter(Source::read(&file_named(path))?),
            (":ir", arguments) if !arguments.is_empty() => match first_word(arguments) {
                (name, "") if self.is_only_a_definition(name)? => self.dump("core", name),
                (name, expr) => self.dump(name, expr),
            },
            (":js", expr) => self.dump("js", expr),
            (":help", _) => {
                let line = |(name, arguments, job)| format!("{:17} {job}\n", format!("{name} {arguments}"));
                Ok(COMMANDS.map(line).concat() + HELP)
            }
            (name, _) => {
                let arguments = COMMANDS.iter().find(|known| known.0 == name).map_or("", |known| known.1);
                Err(Failure::Usage(format!("the form of this command is `{name} {arguments}`")))
            }
        }
    }

    /// Names typed text for messages, and gives it the `;` that it may lack.
    fn source(&mut self, text: &str) -> Source {
        let mut text = text.to_owned();
        if let Ending::BeforeSemicolon(offset) = ending(&text) {
            text.insert(offset, ';');
        }
        self.count += 1;
        Source::new(format!("<entry {}>", self.count), text)
    }

    fn enter(&mut self, source: Source) -> Result<String, Failure> {
        let answer = self.entries.run(&source)?;
        match (&answer.result, answer.defined.last()) {
            (Some(_), _) => self.last = Some(source),
            (None, Some((name, _))) => self.last = Some(Source::new(source.path, name.as_str())),
            (None, None) => {}
        }
        let defined = answer.defined.iter().map(|(name, ty)| format!("{name} : {ty}"));
        Ok(defined.chain(answer.result).map(|line| line + "\n").collect())
    }

    fn is_only_a_definition(&self, name: &str) -> Result<bool, Failure> {
        let has = |names: Vec<String>| names.iter().any(|known| known == name);
        Ok(has(self.entries.names()) && !has(self.entries.stages()?))
    }

    fn dump(&mut self, name: &str, expr: &str) -> Result<String, Failure> {
        let source = if expr.is_empty() { self.last.clone() } else { Some(self.source(expr)) };
        let nothing = || Failure::Usage("there is nothing to show yet\nadd an expression".to_owned());
        self.entries.dump(name, &source.ok_or_else(nothing)?)
    }
}

/// The command's full name and its arguments. The name is empty if the text is CP.
fn command(text: &str) -> Result<(&'static str, &str), Failure> {
    if !text.starts_with(':') {
        return Ok(("", text));
    }
    let (word, arguments) = first_word(text);
    let names = COMMANDS.map(|(name, ..)| name);
    let name = names.into_iter().find(|name| word != ":" && name.starts_with(word)).ok_or_else(|| {
        let meant = closest(word, names).map(|meant| format!("; did you mean `{meant}`?"));
        Failure::Usage(format!(
            "there is no command `{word}`{}\n`:help` lists them",
            meant.unwrap_or_default()
        ))
    })?;
    Ok((name, arguments))
}

/// As it is written or, if there is no such file, without the quotes and escapes that Tab puts in.
fn file_named(text: &str) -> PathBuf {
    match shlex::split(text).as_deref() {
        Some([word]) if word != "-" && !Path::new(text).exists() => word.into(),
        _ => text.into(),
    }
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}
