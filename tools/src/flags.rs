//! The flags that every compiling command shares.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser};
use fiplus_passes::{Controls, Eval, Language, Level, Options, Scheme, Target, Unit};
use fiplus_runtime::engine::{Engine, Limits, Runner};

use crate::{Failure, Message, Source, output};

const INSPECTING: &str = "Inspecting the passes";

/// How to compile, and what to show of it.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct Flags {
    /// The language of the program [default: that of its extension or dump header, or else cp]
    #[arg(long, value_parser = language_parser())]
    pub language: Option<Language>,

    /// 0: the paper's code; 1: without redundant copies; 2: whole-program
    #[arg(short = 'O', value_name = "LEVEL", default_value = "2", value_parser = level_parser())]
    pub level: Level,

    /// Write merges into destinations, spread them into new objects (at -O0 and -O1), or make them pairs
    #[arg(long, default_value = "dps", default_value_if("target", "c", "pairs"), value_parser = scheme_parser())]
    pub scheme: Scheme,

    /// Compile to JavaScript, or to C, which implies --scheme pairs
    #[arg(long, default_value = "js", value_parser = target_parser())]
    pub target: Target,

    /// Take `direct` to JavaScript through `cps`, as a program that uses callcc always goes
    #[arg(long)]
    pub trampoline: bool,

    /// Run arguments, definitions, fields and array elements at once, or when they are needed
    #[arg(long, value_name = "STRATEGY", default_value = "value", value_parser = eval_parser())]
    pub eval: Eval,

    /// Also look in DIR for a library that is not beside the file that opens it
    #[arg(short = 'I', value_name = "DIR")]
    pub include: Vec<String>,

    /// Add the rewrites in FILE to those of -O1
    #[arg(long, value_name = "FILE")]
    pub rules: Vec<String>,

    /// Use the Tera templates in DIR in place of those with the same names
    #[arg(long, value_name = "DIR")]
    pub templates: Option<PathBuf>,

    /// Set by `run --count`.
    #[arg(skip)]
    pub(crate) count: bool,

    /// Set by `build --export`.
    #[arg(skip)]
    pub(crate) exports: Vec<String>,

    /// Set by `build --dts`.
    #[arg(skip)]
    pub(crate) declarations: bool,

    /// Set by `build --separate`, for each file.
    #[arg(skip)]
    pub(crate) unit: Option<Unit>,

    /// Print the program after every pass (the default), in an IR's final form, or after a pass
    #[arg(long, value_name = "all|IR|PASS", help_heading = INSPECTING)]
    #[arg(num_args = 0..=1, require_equals = true, value_delimiter = ',', default_missing_value = "all")]
    pub dump_ir: Vec<String>,

    /// Write the dumps to DIR/NN-PASS.IR, not to standard error
    #[arg(long, value_name = "DIR", help_heading = INSPECTING)]
    pub dump_dir: Option<PathBuf>,

    /// Run the IR's verifier after every pass
    #[arg(long, help_heading = INSPECTING)]
    pub verify: bool,

    /// Show the time that each pass took
    #[arg(long, help_heading = INSPECTING)]
    pub time_passes: bool,

    /// Show the program's size after each pass, and the pass's counters
    #[arg(long, help_heading = INSPECTING)]
    pub stats: bool,

    /// List each copy that -O1 removed, with the rules that did it, and each that stayed
    #[arg(long, help_heading = INSPECTING)]
    pub explain: bool,

    /// Leave out an optional pass
    #[arg(long, value_name = "NAME", value_delimiter = ',', help_heading = INSPECTING)]
    pub disable_pass: Vec<String>,

    /// Run these passes, in this order, in place of the optional ones
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', help_heading = INSPECTING)]
    #[arg(action = clap::ArgAction::Set)]
    pub passes: Option<Vec<String>>,

    /// Run just this pass on a dump, and print what it gives
    #[arg(long, value_name = "NAME", conflicts_with = "passes", help_heading = INSPECTING)]
    pub only_pass: Option<String>,

    /// Stop after this pass, and print the program as it is then
    #[arg(long, value_name = "PASS", help_heading = INSPECTING)]
    pub stop_after: Option<String>,
}

pub(crate) fn language_parser() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.name()))
        .map(|name| Language::named(&name).unwrap_or_default())
}

pub(crate) fn level_parser() -> impl TypedValueParser<Value = Level> {
    PossibleValuesParser::new(["0", "1", "2"]).map(|digit| match digit.as_str() {
        "0" => Level::O0,
        "1" => Level::O1,
        _ => Level::O2,
    })
}

pub(crate) fn scheme_parser() -> impl TypedValueParser<Value = Scheme> {
    PossibleValuesParser::new(["dps", "spread", "pairs"]).map(|word| match word.as_str() {
        "spread" => Scheme::Spread,
        "pairs" => Scheme::Pairs,
        _ => Scheme::Dps,
    })
}

pub(crate) fn target_parser() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(["js", "c"]).map(|word| if word == "c" { Target::C } else { Target::Js })
}

pub(crate) fn eval_parser() -> impl TypedValueParser<Value = Eval> {
    PossibleValuesParser::new(["value", "need"])
        .map(|word| if word == "need" { Eval::Need } else { Eval::Value })
}

impl Flags {
    /// These flags followed by more, as a command line would give them.
    pub fn with(&self, words: &[impl AsRef<str>]) -> Result<Flags, Failure> {
        #[derive(Parser)]
        #[command(no_binary_name = true, args_override_self = true, disable_help_flag = true)]
        struct Line {
            #[command(flatten)]
            flags: Flags,
        }
        let words = self.words().into_iter().chain(words.iter().map(|word| word.as_ref().to_owned()));
        Line::try_parse_from(words).map(|line| line.flags).map_err(|error| {
            let text = error.to_string();
            Failure::Usage(text.lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned())
        })
    }

    /// These flags, with the language of the source unless they name one, and with what else it needs.
    pub fn for_source(&self, source: &Source) -> Flags {
        let shown = || source.language().filter(|&language| language != Language::default());
        let mut flags = Flags { language: self.language.or_else(shown), ..self.clone() };
        match source.dumped_ir() {
            Some("closure" | "hoist" | "alloc") => (flags.target, flags.scheme) = (Target::C, Scheme::Pairs),
            _ if flags.target == Target::C => {}
            Some("cps") => flags.trampoline = true,
            _ => flags.trampoline |= flags.language == Some(Language::Fw) && source.has_word("callcc"),
        }
        flags
    }

    /// The words that give these flags.
    pub(crate) fn words(&self) -> Vec<String> {
        let switches = [
            (self.trampoline, "--trampoline"),
            (self.verify, "--verify"),
            (self.time_passes, "--time-passes"),
            (self.stats, "--stats"),
            (self.explain, "--explain"),
        ];
        let mut words = vec![self.level.to_string()];
        words.extend(self.language.map(|language| format!("--language={language}")));
        words.extend(match (self.target, self.scheme) {
            (Target::C, _) => Some("--target=c".to_owned()),
            (_, Scheme::Spread) => Some("--scheme=spread".to_owned()),
            (_, Scheme::Pairs) => Some("--scheme=pairs".to_owned()),
            _ => None,
        });
        words.extend((self.eval == Eval::Need).then(|| "--eval=need".to_owned()));
        words.extend(self.include.iter().map(|dir| format!("-I={dir}")));
        words.extend(self.rules.iter().map(|path| format!("--rules={path}")));
        words.extend(self.templates.iter().map(|dir| format!("--templates={}", dir.display())));
        words.extend(self.passes.iter().map(|names| format!("--passes={}", names.join(","))));
        words.extend(self.only_pass.iter().map(|name| format!("--only-pass={name}")));
        words.extend(self.disable_pass.iter().map(|name| format!("--disable-pass={name}")));
        words.extend(self.dump_ir.iter().map(|name| format!("--dump-ir={name}")));
        words.extend(self.dump_dir.iter().map(|dir| format!("--dump-dir={}", dir.display())));
        words.extend(switches.iter().filter(|(on, _)| *on).map(|(_, word)| word.to_string()));
        words.extend(self.stop_after.iter().map(|name| format!("--stop-after={name}")));
        words
    }

    /// Whether the result is the printed IR.
    pub(crate) fn stops_early(&self) -> bool {
        self.stop_after.is_some() || self.only_pass.is_some()
    }

    /// The passes that `--passes` or `--only-pass` names.
    pub(crate) fn chosen(&self) -> Vec<String> {
        self.passes.iter().flatten().chain(&self.only_pass).filter(|name| !name.is_empty()).cloned().collect()
    }

    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.language = self.language.unwrap_or_default();
        options.level = self.level;
        options.scheme = self.scheme;
        options.target = self.target;
        options.trampoline = self.trampoline;
        options.eval = self.eval;
        options.include = self.include.clone();
        options.unit = self.unit.clone();
        options.rules = self.rules.clone();
        options.explain = self.explain;
        options.count = self.count;
        options.exports = self.exports.clone();
        options
    }

    pub(crate) fn controls(&self) -> Controls {
        let mut controls = Controls::default();
        let dump_all = self.dump_dir.is_some() && self.dump_ir.is_empty();
        controls.dump = if dump_all { vec!["all".to_owned()] } else { self.dump_ir.clone() };
        controls.disable = self.disable_pass.clone();
        controls.chosen = self.chosen();
        controls.stop_after = self.stop_after.clone().or(self.only_pass.clone());
        controls.verify = self.verify;
        controls
    }
}

/// The flag of every command that prints a program's result.
#[derive(Args, Clone, Copy, Debug)]
#[command(about = None, long_about = None)]
pub(crate) struct RawFlag {
    /// Print a result that is a string without quotes or escapes
    #[arg(long)]
    raw: bool,
}

impl RawFlag {
    /// `shown` is what an engine or the evaluator gave: any lines that the program wrote, and then its result.
    pub(crate) fn print(self, shown: &str) -> Result<(), Failure> {
        let (lines, result) = shown.split_at(shown.rfind('\n').map_or(0, |at| at + 1));
        let string = self.raw.then(|| fiplus_ir::syntax::unquote(result)).flatten();
        output::print(&format!("{lines}{}\n", string.as_deref().unwrap_or(result)))
    }
}

/// The flag of every command that runs programs.
#[derive(Args, Clone, Copy, Debug)]
#[command(about = None, long_about = None)]
pub(crate) struct EngineFlag {
    /// What runs the JavaScript; auto is Node 20 or later if it is on the PATH, and otherwise embedded
    #[arg(long, default_value_t)]
    #[arg(value_parser = PossibleValuesParser::new(Engine::NAMES).try_map(|name| name.parse::<Engine>()))]
    engine: Engine,
}

impl EngineFlag {
    pub(crate) fn start(self, limits: Limits) -> Result<Runner, Failure> {
        let runner = Runner::new(self.engine, limits)?;
        if let Some(why) = runner.passed_over() {
            let warning =
                Message::warning(why.to_string()).note("the embedded engine runs the program instead");
            output::report(&[warning]);
        }
        Ok(runner)
    }
}
