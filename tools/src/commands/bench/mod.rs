//! `fiplus bench`. The method is described in `bench/README.md`.

mod benchmark;
mod table;
mod trial;

use std::path::PathBuf;
use std::time::Duration;

use benchmark::Benchmark;
use fiplus_passes::{Level, Scheme};
use fiplus_runtime::engine::{Engine, Limits, Runner};
use table::Row;
use trial::Trial;

use crate::flags::{eval_parser, level_parser, scheme_parser};
use crate::{Compiler, Failure, Flags, Schedule, output};

/// Time programs against their JavaScript baselines under Node
#[derive(clap::Args)]
pub(super) struct Bench {
    /// The programs to time [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,

    /// The folder of NAME.cp and NAME.mjs
    #[arg(long, default_value = "bench")]
    dir: PathBuf,

    /// A level to time; may be repeated
    #[arg(short = 'O', value_name = "LEVEL", value_parser = level_parser(), value_delimiter = ',')]
    #[arg(default_values = ["0", "1", "2"])]
    levels: Vec<Level>,

    /// At -O0 and -O1, write merges into destinations, or spread them into new objects
    #[arg(long, default_value = "dps", value_parser = scheme_parser())]
    scheme: Scheme,

    /// Run arguments, definitions, fields and array elements at once, or when they are needed
    #[arg(long, value_name = "STRATEGY", default_value = "value", value_parser = eval_parser())]
    eval: fiplus_passes::Eval,

    /// How often to run each module
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,

    /// Multiply every size by this
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = positive)]
    scale: f64,

    /// Halve the size at -O0 and -O1 until a run takes no longer than this
    #[arg(long, value_name = "SECONDS", default_value_t = 4.0, value_parser = positive)]
    budget: f64,

    /// Leave out an optional pass, at the levels that have it
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    disable_pass: Vec<String>,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number| *number > 0.0 && *number <= 1e6)
        .ok_or("give a number above 0, up to a million")
}

impl Bench {
    pub(super) fn execute(mut self, schedule: Schedule) -> Result<(), Failure> {
        self.levels.sort();
        self.levels.dedup();
        let compilers = self.compilers(schedule)?;
        let benchmarks = Benchmark::load(&self.dir, &self.names).map_err(Failure::Usage)?;
        Runner::new(Engine::Node, Limits::default()).map_err(|error| Failure::Io(error.to_string()))?;

        output::print(&format!("{}\n", table::HEADING))?;
        let (mut rows, mut failures) = (Vec::new(), Vec::new());
        for benchmark in &benchmarks {
            // The levels below -O2 share a size, so that they can be compared with each other.
            for compilers in compilers.chunk_by(|_, (next, _)| *next < Level::O2) {
                match self.measure(&Trial { benchmark, compilers }) {
                    Ok(measured) => {
                        measured.iter().try_for_each(|row| output::print(&format!("{row}\n")))?;
                        rows.extend(measured);
                    }
                    Err(why) => failures.push(format!("FAIL {} {}", benchmark.name, why.trim_end())),
                }
            }
        }
        let lines = [table::summary(&rows, &self.levels), failures.clone()].concat();
        output::print(&format!("\n{}\n", lines.join("\n")))?;
        if failures.is_empty() { Ok(()) } else { Err(Failure::TestsFailed) }
    }

    fn compilers(&self, schedule: Schedule) -> Result<Vec<(Level, Compiler)>, Failure> {
        let at = |level| Flags { level, scheme: self.scheme, eval: self.eval, ..Flags::default() };
        let runs = |level, name: &String| {
            let passes = schedule(&at(level).options());
            passes.iter().any(|pass| Some(pass.name) == name.split('#').next())
        };
        let compiler = |&level: &Level| {
            let mut disable_pass = self.disable_pass.clone();
            // A name that no level has stays, for the compiler to refuse.
            disable_pass
                .retain(|name| runs(level, name) || !self.levels.iter().any(|&other| runs(other, name)));
            Ok((level, Compiler::new(schedule, &Flags { disable_pass, ..at(level) })?))
        };
        self.levels.iter().map(compiler).collect()
    }

    fn measure(&self, trial: &Trial<'_>) -> Result<Vec<Row>, String> {
        let full = (f64::from(trial.benchmark.program.size) * self.scale).round().max(1.0) as u32;
        let size = match trial.compilers.first() {
            Some(slowest @ (Level::O0 | Level::O1, _)) => {
                trial.largest_size(slowest, full, Duration::from_secs_f64(self.budget))?
            }
            _ => full,
        };
        trial.rows(size, self.rounds)
    }
}
