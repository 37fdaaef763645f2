//! Dumps parse back to the same text, and carry on to the source's result.

use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use fiplus::internal::{Compiler, Failure, Source};
use fiplus_eval::Budget;
use fiplus_ir::{Context, Cx};
use fiplus_passes::{
    Controls, Eval, Ir, Language, Level, Loader, Options, Pipeline, Program, Report, Scheme, Session, Target,
    schedule,
};
use fiplus_runtime::engine::{Engine, Runner, large_stack_size};
use rayon::prelude::*;

use crate::support::{
    LEVELS, assert_all_pass, at_every_level, build, compiler, diagnostics, files, flags, repository, runner,
};

struct Disk;

impl Loader for Disk {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        std::fs::read(path).map_err(|error| error.to_string())
    }
}

/// Each distinct dump of a program with the pass that gave it, having checked that it reads back the same.
fn dumps<'a>(cx: Cx<'a>, path: &Path, options: &Options) -> Vec<(String, Ir, String)> {
    let Ok(file) = fiplus_ir::syntax::decode(cx, path.to_str().unwrap(), &std::fs::read(path).unwrap())
    else {
        return Vec::new();
    };
    let mut passes = schedule(options);
    passes.retain(|pass| pass.transform.signature().1 != Ir::Js);
    let mut found: Vec<(String, Ir, String)> = Vec::new();
    let mut reports = Vec::new();
    let mut observer = |Report { step, output, .. }: Report<'a, '_>| {
        reports.push((step.label.clone(), output));
        ControlFlow::Continue(())
    };
    let session = Session::new(cx, options.clone(), Box::new(Disk));
    // A program that is rejected has dumps up to that point.
    let _ = Pipeline::new(&passes, &Controls::default()).unwrap().run(
        &session,
        Program::Source(file),
        &mut observer,
    );
    // The level changes nothing before `object`.
    reports.retain(|(_, output)| options.level == Level::O0 || output.ir() == Ir::Object);
    for (pass, output) in reports {
        let (name, text) = (format!("{} after {pass}", path.display()), output.print(cx));
        if found.last().is_some_and(|(.., last)| *last == text) {
            continue;
        }
        assert!(text.starts_with(&format!("{} 1", output.ir())), "{name}");
        let again = Program::read(cx, cx.sources.add(name.clone(), text.clone())).unwrap_or_else(|errors| {
            panic!("{}: {}\n{text}", cx.sources.position(errors[0].span()).unwrap(), errors[0].message)
        });
        assert_eq!(again.ir(), output.ir());
        assert!(again.print(cx) == text, "{name}:\n{text}\nreads back as\n{}", again.print(cx));
        found.push((name, output.ir(), text));
    }
    found
}

/// The result or the message of the failure, without its position, which is in another file for a dump.
fn outcome(source: &Source, words: &[&str], engine: Option<&Runner>) -> Result<String, String> {
    let outcome = match engine {
        Some(runner) => {
            compiler(words).build(source, &mut io::sink()).map(|module| runner.run(&module.text).unwrap())
        }
        None => {
            let evaluator = Compiler::evaluator(schedule, &flags(words)).unwrap();
            evaluator.evaluate(source, Budget::default().fuel(FUEL), &mut io::sink()).map(|done| done.outcome)
        }
    };
    match outcome {
        Ok(outcome) => outcome.map_err(|failure| failure.message().to_owned()),
        Err(Failure::Rejected(_)) => Err("rejected".to_owned()),
        Err(fault) => panic!("{}", fault.render(false)),
    }
}

const FUEL: u64 = 100_000;

/// Every dump is read back. Of a program that the evaluator soon finishes, one dump of each IR is resumed,
/// which is a different one from program to program.
fn check_programs(language: Language, paths: &[PathBuf], level: Level, eval: Eval) {
    let mut options = Options::default();
    (options.language, options.level, options.eval) = (language, level, eval);
    let level = level.to_string();
    let words = [level.as_str(), "--verify", if eval == Eval::Need { "--eval=need" } else { "--eval=value" }];
    let engine = runner(Engine::Embedded);
    let out_of_fuel = Err(fiplus_runtime::engine::Failure::OutOfTime.message().to_owned());
    let check = |(number, path): (usize, &PathBuf)| {
        let dumps = dumps(&Context::default(), path, &options);
        let expected = outcome(&Source::read(path).unwrap(), &words, None);
        if expected == out_of_fuel {
            return 0;
        }
        let chosen = dumps.chunk_by(|a, b| a.1 == b.1).map(|of_one_ir| &of_one_ir[number % of_one_ir.len()]);
        let resume = |(name, ir, text): &(String, Ir, String)| {
            let found =
                outcome(&Source::new("dump", text.as_str()), &words, (*ir != Ir::Surface).then_some(&engine));
            assert_eq!(found, expected, "{name}");
            1
        };
        chosen.map(resume).sum()
    };
    let pool = rayon::ThreadPoolBuilder::new().stack_size(large_stack_size()).build().unwrap();
    let resumed: usize = pool.install(|| paths.par_iter().enumerate().map(check).sum());
    assert!(resumed > paths.len() / 2, "only {resumed} dumps were resumed");
}

/// The levels take the cases in turn.
fn conformance(level: &str) {
    let first = LEVELS.iter().position(|&each| each == level).unwrap();
    let share = files("tests/conformance", "cp").into_iter().skip(first).step_by(LEVELS.len());
    check_programs(Language::Cp, &Vec::from_iter(share), flags(&[level]).level, Eval::Value);
}

at_every_level!(conformance);

fn ml(level: &str) {
    check_programs(Language::Lml, &files("tests/ml", "lml"), flags(&[level]).level, Eval::Value);
}

at_every_level!(ml);

#[test]
fn sugar_and_libraries() {
    let folders = ["tests/programs/checker", "tests/programs/elaboration", "examples"];
    check_programs(Language::Cp, &folders.map(|each| files(each, "cp")).concat(), Level::O0, Eval::Value);
}

#[test]
fn call_by_need() {
    let folders = ["tests/programs/need", "tests/programs/elaboration"];
    check_programs(Language::Cp, &folders.map(|each| files(each, "cp")).concat(), Level::O0, Eval::Need);
}

/// Every dump down to `alloc` is read back. The last of `direct` and of `cps` are run, and those of `closure`
/// and `hoist` must lead to the source's `alloc`.
fn check_typed_chain(language: Language, folder: &str, one_in: usize) {
    let mut options = Options::default();
    (options.language, options.level) = (language, Level::O0);
    (options.scheme, options.target) = (Scheme::Pairs, Target::C);
    let (engine, words) = (runner(Engine::Embedded), ["-O0 --verify --scheme=pairs"]);
    let check = |path: &PathBuf| {
        let dumps = dumps(&Context::default(), path, &options);
        let last = |ir| dumps.iter().rfind(|dump| dump.1 == ir);
        let Some((.., alloc)) = last(Ir::Alloc) else { return 0 };
        let expected = outcome(&Source::read(path).unwrap(), &words, Some(&engine));
        for (name, _, text) in [Ir::Direct, Ir::Cps].map(|ir| last(ir).unwrap()) {
            assert_eq!(
                outcome(&Source::new("dump", text.as_str()), &words, Some(&engine)),
                expected,
                "{name}"
            );
        }
        for (name, _, text) in [Ir::Closure, Ir::Hoist].map(|ir| last(ir).unwrap()) {
            assert_eq!(build(text, &["-O0 --target=c --stop-after=alloc"]), *alloc, "{name}");
        }
        1
    };
    let paths = Vec::from_iter(files(folder, language.name()).into_iter().step_by(one_in));
    let pool = rayon::ThreadPoolBuilder::new().stack_size(large_stack_size()).build().unwrap();
    let resumed: usize = pool.install(|| paths.par_iter().map(check).sum());
    assert!(resumed > paths.len() / 3, "only {resumed} programs were resumed");
}

#[test]
fn typed_chain() {
    check_typed_chain(Language::Fw, "tests/fw", 1);
    check_typed_chain(Language::Fi, "tests/fi", 4);
    check_typed_chain(Language::Cp, "tests/conformance", 16);
}

#[test]
fn thunks_are_added_once() {
    let source = "first (x: Int) (y: Int) = x;\n[first 1 (1 / 0)]";
    let words = ["--eval=need", "--stop-after=by-need"];
    let dump = build(source, &words);
    assert_eq!(build(&dump, &words), dump);
    let (dump, engine) = (Source::new("dump", dump), runner(Engine::Embedded));
    for eval in ["--eval=need", "--eval=value"] {
        for engine in [None, Some(&engine)] {
            assert_eq!(outcome(&dump, &[eval], engine).as_deref(), Ok("[1]"));
        }
    }
}

#[test]
fn fields_are_marked_lazy_once() {
    let run = |header| {
        let text = format!("{header}\n(fix self: {{a: Int; b: Int}}. {{ a = 1 / 0; b = 2 }}).b");
        outcome(&Source::new("dump", text), &[], None)
    };
    assert_eq!(run("core 1 unmarked").as_deref(), Ok("2"));
    assert!(run("core 1").unwrap_err().contains("zero"));
}

#[test]
fn the_dump_of_a_long_document_is_not_too_deep() {
    let source = format!(
        "type T = {{ t: Int }};\n\
         open {{ Str (s: String) = trait => {{ t = 1 }}; Comp (a: T) (b: T) = trait => {{ t = a.t + b.t }} }} in `{}`",
        "a\\(1)".repeat(10_000)
    );
    let dump = build(&source, &["--stop-after=new"]);
    assert!(build(&dump, &["--stop-after=new"]) == dump);
}

/// These files are never changed: every release must go on reading them.
fn stored_files(level: &str) {
    let paths = ["surface", "core", "kinded", "object", "direct", "cps"]
        .into_iter()
        .flat_map(|ir| files("tests/formats", ir));
    let cases = paths.map(|path| (path.display().to_string(), Source::read(&path).unwrap()));
    assert_all_pass(level, &Vec::from_iter(cases));
}

at_every_level!(stored_files);

#[test]
fn stored_files_on_the_way_to_c_are_read() {
    for ir in ["closure", "hoist", "alloc"] {
        let text = std::fs::read_to_string(repository().join(format!("tests/formats/v1.{ir}"))).unwrap();
        assert!(build(&text, &["--verify"]).contains("int main("), "{ir}");
    }
}

diagnostics! {
    unknown_version: "core 2\n1",
    js_is_not_read: "// js 1\nreturn 1;",
    unbound_variable: "core 1\nx: Int = 1;\nx#2",
    wrong_type: "core 1\nx: Int = true;\nx",
    call_of_a_number: "core 1\n1(2) + 3",
    overlapping_merge: "core 1\n(1 , 2)",
    unbound_type_in_the_table: "core 1\ntype $a = [X];\n([] as $a)",
    circular_table: "core 1\ntype $a = [$b];\ntype $b = [$a];\n([] as $a)",
    chained_operators: "core 1\n1 + 2 * 3",
    misspelt_primitive: "core 1\n#lenght([1])",
    alias_of_a_function: "core 1\nalias f = \\(x: Int) -> x in f(f(1))",
    missing_library: "surface 1\nopen prices;\n1",
    library_after_the_program: "surface 1\nx = 1;\nlibrary late;\ny = 2;",
}
