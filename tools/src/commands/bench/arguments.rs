//! The command line of `fiplus bench`.

use std::path::PathBuf;

use fiplus_passes::{Level, Scheme};

use crate::flags::{eval_parser, level_parser, scheme_parser};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Section {
    /// Compile time and memory at ten times the size
    Scale,
    /// The whole `fiplus build` process against `node -e 0`
    Compile,
    /// Method calls on ten merged traits against one trait
    Traits,
    /// The programs against their baselines
    Run,
    /// The CP programs under dps, spread, pairs and C
    Schemes,
    /// The programs without each optional pass in turn
    Ablation,
}

/// Measure the compiler, and its output against JavaScript baselines under Node
#[derive(clap::Args)]
pub(crate) struct Bench {
    /// The programs to time [default: all]
    #[arg(value_name = "NAME")]
    pub(super) names: Vec<String>,

    /// The folder of NAME.cp or NAME.lml, and NAME.mjs
    #[arg(long, default_value = "bench")]
    pub(super) dir: PathBuf,

    /// The sections to measure
    #[arg(
        long,
        value_name = "SECTION,...",
        value_delimiter = ',',
        default_value = "scale,compile,traits,run"
    )]
    pub(super) only: Vec<Section>,

    /// Add the section `ablation`
    #[arg(long)]
    pub(super) ablate: bool,

    /// Also give the geometric mean without these programs
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub(super) apart: Vec<String>,

    /// More files or folders for `compile` [default, with no NAME: tests/conformance/programs, if it exists]
    #[arg(long, value_name = "PATH")]
    pub(super) programs: Vec<PathBuf>,

    /// A level to time; may be repeated
    #[arg(short = 'O', value_name = "LEVEL", value_parser = level_parser(), value_delimiter = ',')]
    #[arg(default_values = ["0", "1", "2"])]
    pub(super) levels: Vec<Level>,

    /// Write merges into destinations, spread them into new objects (at -O0 and -O1), or make them pairs
    #[arg(long, default_value = "dps", value_parser = scheme_parser())]
    pub(super) scheme: Scheme,

    /// Run arguments, definitions, fields and array elements at once, or when they are needed
    #[arg(long, value_name = "STRATEGY", default_value = "value", value_parser = eval_parser())]
    pub(super) eval: fiplus_passes::Eval,

    /// How often to run each module
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    pub(super) rounds: u32,

    /// Multiply every size by this
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = positive)]
    pub(super) scale: f64,

    /// Halve the size at -O0 and -O1 until a run takes no longer than this
    #[arg(long, value_name = "SECONDS", default_value_t = 4.0, value_parser = positive)]
    pub(super) budget: f64,

    /// Leave out an optional pass, at the levels that have it
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub(super) disable_pass: Vec<String>,

    /// Write every figure to FILE as JSON
    #[arg(long, value_name = "FILE")]
    pub(super) json: Option<PathBuf>,

    /// Write a chart to FILE
    #[arg(long, value_name = "FILE")]
    pub(super) svg: Option<PathBuf>,

    /// Keep the programs that `scale` generates in DIR
    #[arg(long, value_name = "DIR")]
    pub(super) keep: Option<PathBuf>,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number| *number > 0.0 && *number <= 1e6)
        .ok_or("give a number above 0, up to a million")
}
