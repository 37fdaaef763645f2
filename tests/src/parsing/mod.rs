//! Tests of reading CP: the parser, the desugaring passes, and the printer that must agree with both.

mod corpus;
mod desugaring;
mod diagnostics;
mod files;
#[path = "../../../fuzz/src/property.rs"]
mod fuzzed;
mod grammar;
mod limits;

use std::fmt::Write;
use std::sync::LazyLock;

use fiplus_ir::surface::Program;
use fiplus_ir::{Context, Cx, Diagnostic, syntax};
use fiplus_passes::{Loader, Options, Outcome, Pass, Session, Transform, schedule};

/// The passes from `surface` to `surface`.
static DESUGAR: LazyLock<Vec<Pass>> = LazyLock::new(|| {
    let passes = schedule(&Options::default()).into_iter();
    passes.filter(|pass| matches!(pass.transform, Transform::Surface(_))).collect()
});

/// Paths with their contents. The last is the main file.
#[derive(Clone, Default)]
struct Files(Vec<(String, Vec<u8>)>);

impl Files {
    fn main(source: impl AsRef<[u8]>) -> Self {
        Files::default().with("main.cp", source)
    }

    fn with(mut self, path: &str, contents: impl AsRef<[u8]>) -> Self {
        self.0.push((path.to_owned(), contents.as_ref().to_vec()));
        self
    }
}

impl Loader for Files {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        let file = self.0.iter().find(|file| file.0 == path);
        file.map(|file| file.1.clone()).ok_or_else(|| "no such file".to_owned())
    }
}

/// Parses, runs the passes with the verifier on, and shows the program. Errors come back as text.
fn read<T>(
    files: &Files,
    passes: &[Pass],
    show: impl for<'a> FnOnce(Cx<'a>, Program<'a>) -> T,
) -> Result<T, String> {
    fn run<'a>(cx: Cx<'a>, files: &Files, passes: &[Pass]) -> Outcome<Program<'a>> {
        let session = Session::new(cx, Options::default(), Box::new(files.clone()));
        let (path, bytes) = files.0.last().unwrap();
        let Transform::Parse(parse) = schedule(&session.options)[0].transform else { panic!("no parser") };
        let mut program = parse(&session, syntax::decode(cx, path, bytes).map_err(|error| vec![error])?)?;
        program.verify(cx).unwrap();
        for pass in passes {
            let Transform::Surface(run) = pass.transform else { panic!("{} leaves surface", pass.name) };
            program = run(&session, program)?;
            program.verify(cx).unwrap();
        }
        Ok(program)
    }
    let cx = &Context::default();
    match run(cx, files, passes) {
        Ok(program) => Ok(show(cx, program)),
        Err(errors) => Err(errors.iter().map(|error| describe(cx, error)).collect()),
    }
}

fn print(files: &Files, passes: &[Pass]) -> Result<String, String> {
    read(files, passes, |cx, program| program.print(cx))
}

/// A diagnostic with the place and the start of the text of each of its spans.
fn describe(cx: Cx<'_>, error: &Diagnostic) -> String {
    let mut text = format!("error: {}\n", error.message);
    for label in &error.labels {
        let Some(file) = cx.sources.get(label.span.file) else { continue };
        let marked = &file.text[label.span.start as usize..label.span.end as usize];
        let marked: String = marked.chars().take(30).collect();
        let line = format!("  {} {marked:?} {}", cx.sources.position(label.span).unwrap(), label.text);
        writeln!(text, "{}", line.trim_end()).unwrap();
    }
    text.extend(error.notes.iter().map(|note| format!("  note: {note}\n")));
    text.extend(error.help.iter().map(|help| format!("  help: {help}\n")));
    text
}

/// The tree of a program, without its spans.
fn tree(program: Program<'_>) -> String {
    let items: Vec<_> = program.modules.iter().map(|module| module.items).collect();
    let text = format!("{items:?} {:?}", program.result);
    let mut parts = text.split("span: Span { file: ");
    parts.next().into_iter().chain(parts.map(|part| part.split_once('}').unwrap().1)).collect()
}

/// Asserts that what the passes leave, once printed, parses back to the same text and tree.
fn round_trip(files: &Files, passes: &[Pass]) -> Result<(), String> {
    let printed = read(files, passes, |cx, program| (program.print(cx), tree(program)))?;
    let mut modules = Files::default();
    for module in printed.0.split("-- module \"").skip(1) {
        let (path, text) = module.split_once("\"\n").unwrap();
        modules = modules.with(path, text);
    }
    if modules.0.is_empty() {
        modules = Files::main(&printed.0);
    }
    let again = read(&modules, &[], |cx, program| (program.print(cx), tree(program)));
    assert_eq!(again.as_ref().map(|again| &again.0), Ok(&printed.0));
    assert!(again.as_ref() == Ok(&printed), "this parses to another tree:\n{}", printed.0);
    Ok(())
}

/// A snapshot's text: each source above what became of it.
fn report(sources: &[&str], outcome: impl Fn(&Files) -> String) -> String {
    sources.iter().map(|source| format!("{source}\n----\n{}\n", outcome(&Files::main(source)))).collect()
}
