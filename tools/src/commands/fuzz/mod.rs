//! `fiplus fuzz`.

mod diagnosis;
mod tally;

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use fiplus_passes::{Eval, Language, Level, Scheme, Target};
use fiplus_runtime::engine::Limits;
use indicatif::ProgressBar;
use rayon::prelude::*;
use tally::Tally;

use crate::driver::Comparison;
use crate::flags::{EngineFlag, eval_parser, language_parser, level_parser, scheme_parser, target_parser};
use crate::generate::{Generated, generate};
use crate::{Failure, Flags, Schedule, Source, output};

/// One program in this many is used to see which passes change something, since that is slow.
const SAMPLE: u64 = 10;

/// Check that random programs give the evaluator's outcome at every level and scheme
#[derive(clap::Args)]
#[command(mut_arg("engine", |engine| engine.default_value("embedded")))]
pub(super) struct Fuzz {
    /// The language of the programs
    #[arg(long, default_value = "cp", value_parser = language_parser())]
    language: Language,

    /// With its number, this decides each program
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,

    /// The number of the first program
    #[arg(long, value_name = "N", default_value_t = 0)]
    from: u32,

    /// Where to save the programs that fail
    #[arg(long, value_name = "DIR", default_value = "fuzz-failures")]
    save: PathBuf,

    /// How many of the programs that fail to bisect and reduce
    #[arg(long, value_name = "N", default_value_t = 3)]
    reduce: usize,

    /// Print the programs, and do not run them
    #[arg(long)]
    print: bool,

    /// Try only this scheme
    #[arg(long, value_parser = scheme_parser())]
    scheme: Option<Scheme>,

    /// Compile to JavaScript, or to C, which implies --scheme pairs
    #[arg(long, default_value = "js", value_parser = target_parser())]
    target: Target,

    /// Try only these levels
    #[arg(short = 'O', value_name = "LEVEL", value_parser = level_parser())]
    levels: Vec<Level>,

    /// Run arguments, definitions, fields and array elements at once, or when they are needed
    #[arg(long, value_name = "STRATEGY", default_value = "value", value_parser = eval_parser())]
    eval: Eval,

    /// Add the rewrites in FILE to those of -O1
    #[arg(long, value_name = "FILE")]
    rules: Vec<String>,

    #[command(flatten)]
    engine: EngineFlag,
}

impl Fuzz {
    pub(super) fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        if self.language.evaluated().is_none() {
            return Err(Failure::Usage(format!(
                "{} has no reference evaluator to compare with",
                self.language
            )));
        }
        let mut numbers = u64::from(self.from)..u64::from(self.from) + u64::from(self.count);
        if self.print {
            let listing =
                |number| format!("-- program {number}\n{}", generate(self.language, self.seed, number).text);
            return numbers.try_for_each(|number| output::print(&listing(number)));
        }
        let language = Some(self.language).filter(|&language| language != Language::default());
        let base = Flags { language, eval: self.eval, rules: self.rules.clone(), ..Flags::default() };
        let levels = [
            (Scheme::Dps, &[Level::O0, Level::O1, Level::O2][..]),
            (Scheme::Spread, &[Level::O0, Level::O1]),
            (Scheme::Pairs, &[Level::O0, Level::O1, Level::O2]),
        ];
        // Only CP has merges, which are what the schemes differ in.
        let only = self.scheme.or((self.target == Target::C).then_some(Scheme::Pairs));
        let only = only.or(language.map(|_| Scheme::Dps));
        let mut settings = Vec::new();
        for (scheme, levels) in
            levels.into_iter().filter(|&(scheme, _)| only.is_none_or(|only| only == scheme))
        {
            let levels = levels.iter().filter(|level| self.levels.is_empty() || self.levels.contains(level));
            settings.extend(levels.map(|&level| Flags {
                level,
                scheme,
                target: self.target,
                ..base.clone()
            }));
        }
        if settings.is_empty() {
            return Err(Failure::Usage("this scheme has none of these levels".to_owned()));
        }
        let runner =
            self.engine.start(Limits::default().time(Duration::from_secs(20)).heap_megabytes(512))?;
        let comparison = Comparison::new(schedule, &base, &settings, runner)?;

        let progress = ProgressBar::new(self.count.into());
        let tallies = numbers.into_par_iter().map(|number| self.try_program(&comparison, number));
        let tally = tallies.inspect(|_| progress.inc(1)).try_reduce(Tally::default, |a, b| Ok(a.plus(b)));
        progress.finish_and_clear();

        let mut tally = tally?;
        if !tally.saved.is_empty() {
            let runner = self.engine.start(diagnosis::limits())?;
            let diagnose = |path: &PathBuf| diagnosis::diagnose(schedule, &settings, &runner, path);
            tally.reductions =
                tally.saved.par_iter().take(self.reduce).map(diagnose).collect::<Result<_, _>>()?;
        }
        match output::print(&tally.to_string()) {
            Ok(()) | Err(Failure::ClosedPipe) if !tally.failures.is_empty() => Err(Failure::TestsFailed),
            printed => printed,
        }
    }

    fn try_program(&self, comparison: &Comparison, number: u64) -> Result<Tally, Failure> {
        let Generated { text, constructs } = generate(self.language, self.seed, number);
        let path = self.save.join(format!("{}-{number}.{}", self.seed, self.language));
        let mut tally = Tally::of_program(constructs);
        let source = Source::new(path.to_string_lossy(), text.as_str());
        let problem = match comparison.outcomes(&source, number.is_multiple_of(SAMPLE)) {
            Ok(outcomes) => {
                tally.record(&outcomes);
                outcomes.disagreement()
            }
            Err(failure @ (Failure::Rejected(_) | Failure::Fault(_))) => Some(failure.render(false)),
            Err(failure) => return Err(failure),
        };
        if let Some(problem) = problem {
            let unwritable = |error| output::cannot_write(&format!("in `{}`", self.save.display()), &error);
            fs::create_dir_all(&self.save).map_err(unwritable)?;
            // After the program, so that the positions in it stay true.
            output::write_file(&path, &format!("{text}\n{}", commented(&problem)), &[])?;
            tally.failures.push(format!("FAIL {}\n{}\n\n", path.display(), problem.trim_end()));
            tally.saved.push(path);
        }
        Ok(tally)
    }
}

fn commented(text: &str) -> String {
    text.lines().map(|line| format!("-- {line}\n")).collect()
}

#[cfg(test)]
mod tests {
    use clap::{Args, FromArgMatches};
    use fiplus_ir::core::ExprKind;
    use fiplus_ir::literal::Literal;
    use fiplus_passes::{Options, Pass, Transform};

    use super::*;

    /// Its `-O1` forgets what strings say, which no verifier can see.
    fn wrong_schedule(options: &Options) -> Vec<Pass> {
        let blur = Transform::Core(|session, program| {
            program.rewrite(session.cx, &mut |expr| match expr.kind {
                ExprKind::Literal(Literal::String(_)) => session.cx.core_expr(
                    ExprKind::Literal(Literal::String(session.cx.name("?"))),
                    expr.ty,
                    expr.span,
                ),
                _ => expr,
            })
        });
        match options.level {
            Level::O1 => {
                Pass::new("blur", "", blur).optional().after("new", fiplus_passes::schedule(options))
            }
            _ => fiplus_passes::schedule(options),
        }
    }

    #[test]
    fn a_wrong_pass_is_found_and_the_programs_are_saved() {
        let folder = tempfile::tempdir().unwrap();
        // The first of these is short, and so soon reduced.
        let words = "fuzz --from 34 --count 4 --reduce 1 --save".split(' ').chain(folder.path().to_str());
        let matches = Fuzz::augment_args(clap::Command::new("fuzz")).get_matches_from(words);
        let verdict = Fuzz::from_arg_matches(&matches).unwrap().execute(wrong_schedule);
        assert_eq!(verdict.unwrap_err().status(), 1);

        let paths = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
        let (reduced, _): (Vec<_>, Vec<_>) =
            paths.partition(|path| path.to_string_lossy().ends_with(".reduced.cp"));
        let [reduced] = &reduced[..] else { panic!("{reduced:?}") };
        let saved = fs::read_to_string(reduced.with_extension("").with_extension("cp")).unwrap();
        let reduced = fs::read_to_string(reduced).unwrap();
        assert!(
            reduced.len() < saved.len() && reduced.contains("-- -O1: `blur` is the first pass"),
            "{reduced}"
        );
        assert!((34..38).any(|number| saved.starts_with(&generate(Language::Cp, 0, number).text)));
        assert!(saved.contains("-- -O0: the same\n") && !saved.contains("-- -O1: the same\n"), "{saved}");
    }
}
