//! `fiplus bench`. The method is described in `bench/README.md`.

mod ablation;
mod arguments;
mod benchmark;
mod chart;
mod compile;
mod figures;
mod process;
mod programs;
mod report;
mod run;
mod scale;
mod schemes;
mod settings;
mod traits;
mod trial;

use std::path::{Path, PathBuf};
use std::time::Duration;

use ablation::Ablation;
pub(super) use arguments::Bench;
use arguments::Section;
use benchmark::{Benchmark, language_of, name_of};
use fiplus_passes::{Language, Level};
use fiplus_runtime::engine::{Engine, Limits, Runner};
use indexmap::IndexMap;
use report::Report;
use settings::Settings;

use crate::{Compiler, Failure, Flags, Schedule, files, output};

const MORE_PROGRAMS: &str = "tests/conformance/programs";

impl Bench {
    pub(super) fn execute(mut self, schedule: Schedule) -> Result<(), Failure> {
        self.levels.sort();
        self.levels.dedup();
        self.only.extend(self.ablate.then_some(Section::Ablation));
        let mut benchmarks = Vec::new();
        if self.only.iter().any(|section| !matches!(section, Section::Scale | Section::Traits)) {
            benchmarks = Benchmark::load(&self.dir, &self.names, &self.apart).map_err(Failure::Usage)?;
        }
        let programs = self.programs(&benchmarks)?;
        let mut by_language = IndexMap::new();
        for language in [Language::Cp].into_iter().chain(programs.iter().map(|path| language_of(path))) {
            if !by_language.contains_key(&language) {
                by_language.insert(language, self.settings(schedule, language)?);
            }
        }
        let settings = &by_language[&Language::Cp];
        if self.only != [Section::Scale] {
            Runner::new(Engine::Node, Limits::default()).map_err(|error| Failure::Io(error.to_string()))?;
        }

        let mut report = self.measure(&by_language, &benchmarks, &programs)?;
        report.summary = run::summary(&report.run, settings.flags.level, &self.apart);
        report.summary.extend(schemes::summary(&report.schemes));
        report.summary.extend(report.traits.iter().map(traits::Row::summary));
        report.summary.extend(compile::summary(&report.compile, settings));
        report.summary.extend(scale::summary(&report.scale));
        if !report.summary.is_empty() {
            output::print(&figures::table(&report.summary))?;
        }
        report.failures.iter().try_for_each(|failure| output::print(&format!("FAIL {failure}\n")))?;

        let baselines = benchmarks.iter().map(|benchmark| benchmark.path.with_extension("mjs"));
        self.save(&report, &Vec::from_iter(baselines.chain(programs)))?;
        if report.failures.is_empty() { Ok(()) } else { Err(Failure::TestsFailed) }
    }

    fn measure(
        &self,
        by_language: &IndexMap<Language, Settings>,
        benchmarks: &[Benchmark],
        programs: &[PathBuf],
    ) -> Result<Report, Failure> {
        let settings = &by_language[&Language::Cp];
        let settings_for = |path: &Path| &by_language[&language_of(path)];
        let level = settings.flags.level.to_string();
        let mut report =
            Report { version: 1, level, rounds: self.rounds, scale_factor: self.scale, ..Report::default() };
        // These two come first, while we are small: a child's peak memory starts from its parent's size.
        if self.only.contains(&Section::Scale) {
            let outcomes = programs::SHAPES.iter().map(|shape| {
                (shape.name.to_owned(), one_row(scale::measure(settings, shape, self.keep.as_deref())))
            });
            report.scale = report.table(scale::HEADING, outcomes)?;
        }
        if self.only.contains(&Section::Compile) {
            let outcomes = programs
                .iter()
                .map(|path| (name_of(path), one_row(compile::measure(settings_for(path), path))));
            report.compile = report.table(compile::HEADING, outcomes)?;
        }
        if self.only.contains(&Section::Traits) {
            report.traits =
                report.table(traits::HEADING, [("traits".to_owned(), traits::measure(settings))])?;
        }
        if self.only.contains(&Section::Run) {
            let outcomes = benchmarks.iter().flat_map(|benchmark| {
                let settings = settings_for(&benchmark.path);
                // The levels below -O2 share a size, so that they can be compared with each other.
                let groups = settings.levels.chunk_by(|_, (next, _)| *next < Level::O2);
                groups.map(move |levels| (benchmark.name.clone(), run::measure(settings, benchmark, levels)))
            });
            report.run = report.table(run::HEADING, outcomes)?;
        }
        if self.only.contains(&Section::Schemes) {
            let outcomes = self.levels.iter().flat_map(|&level| {
                let cp = benchmarks.iter().filter(|benchmark| language_of(&benchmark.path) == Language::Cp);
                cp.map(move |each| (each.name.clone(), schemes::measure(settings, each, level)))
            });
            report.schemes = report.table(schemes::HEADING, outcomes)?;
        }
        // Each language has its own passes, and so its own table.
        for (&language, settings) in by_language.iter().filter(|_| self.only.contains(&Section::Ablation)) {
            let (ablation, first) = (Ablation::new(settings), report.ablation.len());
            for benchmark in benchmarks.iter().filter(|benchmark| language_of(&benchmark.path) == language) {
                let cells = report.accept(&benchmark.name, ablation.measure(settings, benchmark));
                report.ablation.extend(cells);
            }
            if report.ablation.len() > first {
                output::print(&format!("{}\n", ablation.table(&report.ablation[first..])))?;
            }
        }
        Ok(report)
    }

    fn save(&self, report: &Report, inputs: &[PathBuf]) -> Result<(), Failure> {
        if let Some(path) = &self.json {
            let json =
                serde_json::to_string_pretty(report).map_err(|error| Failure::fault(error.to_string()))?;
            output::write_or_print(path, &(json + "\n"), inputs)?;
        }
        self.svg.iter().try_for_each(|path| output::write_or_print(path, &chart::render(report)?, inputs))
    }

    /// What `compile` builds.
    fn programs(&self, benchmarks: &[Benchmark]) -> Result<Vec<PathBuf>, Failure> {
        let mut paths = Vec::from_iter(benchmarks.iter().map(|benchmark| benchmark.path.clone()));
        paths.extend_from_slice(&self.programs);
        if self.programs.is_empty() && self.names.is_empty() && Path::new(MORE_PROGRAMS).is_dir() {
            paths.push(MORE_PROGRAMS.into());
        }
        files::find(&paths).map_err(Failure::Io)
    }

    fn settings(&self, schedule: Schedule, language: Language) -> Result<Settings, Failure> {
        let flags_of = |language, level| match language {
            Language::Cp => Flags { level, scheme: self.scheme, eval: self.eval, ..Flags::default() },
            _ => Flags { level, language: Some(language), ..Flags::default() },
        };
        let at = |level| flags_of(language, level);
        let runs = |language, level, name: &String| {
            let passes = schedule(&flags_of(language, level).options());
            passes.iter().any(|pass| Some(pass.name) == name.split('#').next())
        };
        let is_known = |name: &String| {
            Language::ALL.iter().any(|&language| self.levels.iter().any(|&level| runs(language, level, name)))
        };
        let flags = |level| {
            let mut disable_pass = self.disable_pass.clone();
            // A name that no level has stays, for the compiler to refuse.
            disable_pass.retain(|name| runs(language, level, name) || !is_known(name));
            Flags { disable_pass, ..at(level) }
        };
        let levels = self.levels.iter().map(|&level| Ok((level, Compiler::new(schedule, &flags(level))?)));
        let highest = flags(self.levels.last().copied().unwrap_or(Level::O2));
        Ok(Settings {
            schedule,
            levels: levels.collect::<Result<_, Failure>>()?,
            highest: Compiler::new(schedule, &highest)?,
            flags: highest,
            plain: Compiler::new(schedule, &at(Level::O0))?,
            rounds: self.rounds,
            scale: self.scale,
            budget: Duration::from_secs_f64(self.budget),
        })
    }
}

fn one_row<Row>(outcome: std::io::Result<Row>) -> Result<Vec<Row>, String> {
    outcome.map(|row| vec![row]).map_err(|error| error.to_string())
}
