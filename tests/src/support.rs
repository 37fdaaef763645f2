//! What the test modules share.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use fiplus::internal::{Compiler, Failure, Flags, Source, Tester};
use fiplus_passes::schedule;
use fiplus_runtime::engine::{Engine, Limits, Runner};
use rayon::prelude::*;

pub const LEVELS: [&str; 3] = ["-O0", "-O1", "-O2"];
/// Far above what any test needs: it only stops a program that never ends.
const PATIENCE: Duration = Duration::from_secs(120);

/// Snapshots the rendered errors and warnings of a program, under its source:
/// `diagnostics! { test_name: "source", ... }` makes a test of each.
macro_rules! diagnostics {
    ($($name:ident: $source:expr),* $(,)?) => {$(
        #[test]
        fn $name() {
            $crate::support::snapshot!(stringify!($name), $crate::support::messages($source));
        }
    )*};
}

/// Compares with `snapshots/MODULE/NAME.snap` beside the calling file.
macro_rules! snapshot {
    ($name:expr, $text:expr) => {{
        let mut settings = insta::Settings::clone_current();
        settings.set_snapshot_path(format!("snapshots/{}", module_path!().rsplit("::").next().unwrap()));
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| insta::assert_snapshot!($name, $text));
    }};
}

pub(crate) use {diagnostics, snapshot};

/// The source, and what the compiler has to say about it, which must be something.
pub fn messages(source: &str) -> String {
    let mut log = Vec::new();
    let errors = match compiler(&["--verify", "-O0"]).build(&Source::new("main.cp", source), &mut log) {
        Ok(_) => String::new(),
        Err(rejected @ Failure::Rejected(_)) => rejected.render(false),
        Err(fault) => panic!("{}", fault.render(false)),
    };
    let messages = String::from_utf8(log).unwrap() + &errors;
    assert!(!messages.is_empty(), "the compiler accepts this in silence:\n{source}");
    format!("{}\n\n-----\n\n{messages}", source.trim_end())
}

/// A word may be several flags, with spaces between.
pub fn flags(words: &[&str]) -> Flags {
    Flags::default().with(&Vec::from_iter(words.iter().flat_map(|word| word.split(' ')))).unwrap()
}

pub fn compiler(words: &[&str]) -> Compiler {
    Compiler::new(schedule, &flags(words)).unwrap()
}

/// The module of a program that must compile, or its IR under `--stop-after`.
pub fn build(source: &str, words: &[&str]) -> String {
    let module = compiler(words).build(&Source::new("main.cp", source), &mut io::sink());
    module.unwrap_or_else(|failure| panic!("{}", failure.render(false))).text
}

pub fn runner(engine: Engine) -> Runner {
    Runner::new(engine, Limits::default().time(PATIENCE).heap_megabytes(2048)).unwrap()
}

/// Whether the tests that need Node can run. Under `CI` they must.
pub fn has_node() -> bool {
    let Err(why) = Runner::new(Engine::Node, Limits::default()) else { return true };
    assert!(std::env::var_os("CI").is_none(), "{why}");
    // Not `eprintln!`, whose output is hidden when the test passes.
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    writeln!(io::stderr(), "{test}: skipped what needs Node: {why}").unwrap();
    false
}

/// Checks named test files, with the verifiers on, under both engines, and reports all that fail.
pub fn assert_all_pass(setting: &str, cases: &[(String, Source)]) {
    assert_all_pass_on(both_engines(), &format!("{setting} --verify"), cases);
}

pub fn both_engines() -> &'static Tester {
    static TESTER: LazyLock<Tester> = LazyLock::new(|| {
        let tester = Tester::new(schedule, runner(Engine::Embedded));
        if has_node() { tester.also_on(runner(Engine::Node)) } else { tester }
    });
    &TESTER
}

pub fn assert_all_pass_on(tester: &Tester, setting: &str, cases: &[(String, Source)]) {
    assert!(!cases.is_empty(), "there is nothing to test");
    let flags = flags(&[setting]);
    let failure = |(name, source): &(String, Source)| {
        tester
            .test(source, &flags, &mut io::sink())
            .err()
            .map(|why| format!("FAIL {name} {setting}\n{why}\n"))
    };
    let failures: Vec<String> = cases.par_iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "\n{}\n{} of {} failed", failures.join("\n"), failures.len(), cases.len());
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The files with an extension at any depth in a folder of the repository, in order of name.
pub fn files(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let folder = repository().join(folder);
    let entries = fs::read_dir(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut found = Vec::new();
    for path in entries.map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files(path, extension));
        } else if path.extension() == Some(extension.as_ref()) {
            found.push(path);
        }
    }
    found.sort();
    found
}

/// Makes a test for each level from a function that takes the level's flag.
macro_rules! at_every_level {
    ($check:ident) => {
        mod $check {
            #[test]
            fn o0() {
                super::$check("-O0");
            }

            #[test]
            fn o1() {
                super::$check("-O1");
            }

            #[test]
            fn o2() {
                super::$check("-O2");
            }
        }
    };
}

pub(crate) use at_every_level;
