//! Each pass alone, on the small IR files in `tests/passes/PASS/`; and passes in an order of the user's.

use std::collections::BTreeSet;
use std::{fs, io};

use fiplus::internal::{Compiler, Source};
use fiplus_passes::{Ir, schedule};

use crate::support::{assert_all_pass, build, compiler, diagnostics, files, flags, snapshot};

/// The pass, the path and the text of each file.
fn inputs() -> Vec<(String, std::path::PathBuf, String)> {
    let paths =
        ["surface", "core", "kinded", "object", "fw"].into_iter().flat_map(|ir| files("tests/passes", ir));
    let input = |path: std::path::PathBuf| {
        let pass = path.parent().unwrap().file_name().unwrap().to_str().unwrap().to_owned();
        let text = fs::read_to_string(&path).unwrap();
        (pass, path, text)
    };
    paths.map(input).collect()
}

#[test]
fn each_file_gives_its_snapshot_and_keeps_its_result() {
    let mut cases = Vec::new();
    for (pass, path, text) in inputs() {
        let source = Source::read(&path).unwrap();
        let flags = flags(&["--verify", "--only-pass", &pass]).for_source(&source);
        let output = Compiler::new(schedule, &flags).and_then(|it| it.build(&source, &mut io::sink()));
        let output = output.unwrap_or_else(|failure| panic!("{}", failure.render(false))).text;
        let mut settings = insta::Settings::clone_current();
        settings.set_snapshot_path(path.parent().unwrap());
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), output));

        let (name, expectation) = (path.display().to_string(), text.lines().next().unwrap());
        cases.push((
            format!("{name} after {pass}"),
            Source::new("output", format!("{expectation}\n{output}")),
        ));
        cases.push((name, source));
    }
    assert_all_pass("-O0", &cases);
}

#[test]
fn every_pass_on_object_has_a_file() {
    let tested: BTreeSet<String> = inputs().into_iter().map(|(pass, ..)| pass).collect();
    for words in [&["-O1", "--scheme=spread"][..], &["-O2"], &["-O2", "--language=lml"]] {
        let (given, mut options) = (flags(words), fiplus_passes::Options::default());
        (options.level, options.scheme) = (given.level, given.scheme);
        options.language = given.language.unwrap_or_default();
        for pass in schedule(&options).iter().filter(|pass| pass.transform.signature().1 == Ir::Object) {
            assert!(tested.contains(pass.name), "tests/passes/{} has no file", pass.name);
        }
    }
}

const PROGRAM: &str = "id X (x: X) = x;\n(id @Int 1 , true) : Int";

/// The passes that run between lowering and `attributes`.
fn middle(source: &str, words: &[&str]) -> String {
    let mut log = Vec::new();
    compiler(&[words, &["--verify", "--stats"]].concat())
        .build(&Source::new("main", source), &mut log)
        .unwrap();
    let log = String::from_utf8(log).unwrap();
    let known: Vec<_> = inputs().into_iter().map(|(pass, ..)| pass).collect();
    let names = log
        .split_whitespace()
        .filter(|word| known.iter().any(|pass| Some(&**pass) == word.split('#').next()));
    let names: Vec<&str> = names.take_while(|&name| name != "attributes").collect();
    names.rsplit(|&name| name == "early-reads").next().unwrap().join(" ")
}

#[test]
fn required_passes_are_put_in_their_place() {
    let orders = [
        (&["--passes="][..], "layout"),
        (&["--passes=simplify,dead-code,simplify"], "layout simplify#1 dead-code simplify#2"),
        (&["--passes=dead-code,specialise,unwrap"], "dead-code specialise layout unwrap"),
        (&["--passes=layout,dead-code"], "layout dead-code"),
        (&["--passes=destinations,saturate"], "destinations saturate"),
        (&["-O0", "--passes=dead-code,saturate"], "dead-code destinations saturate"),
        (&["-O0", "--passes=layout,simplify"], "layout simplify"),
    ];
    for (words, expected) in orders {
        assert_eq!(middle(PROGRAM, words), expected, "{words:?}");
        let test = format!("--> 1\n-- flags: {}\n{PROGRAM}", words.join(" "));
        assert_all_pass("-O2", &[(format!("{words:?}"), Source::new("main.cp", test))]);
    }
}

#[test]
fn a_dump_goes_through_the_passes_that_take_its_form() {
    let dump = |level, pass| build(PROGRAM, &[level, "--stop-after", pass]);
    assert_eq!(middle(&dump("-O0", "early-reads"), &["-O1"]), "destinations workers saturate");
    assert_eq!(middle(&dump("-O0", "destinations"), &["-O1"]), "workers saturate");
    assert_eq!(middle(&dump("-O0", "destinations"), &["-O2"]), "");
    assert_eq!(middle(&dump("-O2", "specialise"), &["--passes=simplify"]), "layout simplify");
    assert_eq!(middle(&dump("-O2", "layout"), &["--passes=simplify"]), "simplify");
}

#[test]
fn orders_that_cannot_work_are_refused() {
    let with_destinations = build(PROGRAM, &["-O0", "--stop-after=destinations"]);
    let attempts = [
        (PROGRAM, "--passes=saturate"),
        (PROGRAM, "--passes=simplify,layout"),
        (PROGRAM, "--passes=simplify,specialise"),
        (PROGRAM, "--passes=layout,layout"),
        (PROGRAM, "--passes=new"),
        (PROGRAM, "--only-pass=simplify"),
        (&with_destinations, "--passes=simplify"),
        (&with_destinations, "--only-pass=simplify"),
        (&with_destinations, "--only-pass=new"),
    ];
    let refusal = |source, word| {
        let compiler = Compiler::new(schedule, &flags(&[word]));
        let built =
            compiler.and_then(|compiler| compiler.build(&Source::new("main", source), &mut io::sink()));
        built.err().unwrap().render(false)
    };
    snapshot!(
        "refusals",
        attempts.map(|(source, word)| format!("{word}\n{}", refusal(source, word))).join("\n")
    );
    assert!(refusal(PROGRAM, "--passes=simplfy").contains("did you mean `simplify`?"));
}

#[test]
fn a_pass_that_leaves_an_ir_refuses_its_sugar() {
    let traits = "f X (x: X) (y: Int) = x;\n(new trait => { a = 1 + 1 }).a";
    let lazy = "(fix x: { a: Int }. { a = 1 + 1 }).a";
    for (source, early, last, pass) in [
        (traits, "parse", "optional-fields", "check"),
        (traits, "lazy-fields", "new", "indices"),
        (lazy, "check", "new", "indices"),
    ] {
        let alone = |stop| {
            let dump = Source::new("main", build(source, &["--stop-after", stop]));
            compiler(&["--only-pass", pass]).build(&dump, &mut io::sink()).map_err(|it| it.render(false))
        };
        assert!(alone(early).err().unwrap().contains("without sugar"), "{pass} after {early}");
        assert_eq!(alone(last).err(), None);
    }
}

diagnostics! {
    unknown_convention: "object 1 fast\nresult Int;\n1",
    flags_that_clash: "object 1 bare coercions\nresult Int;\n1",
    unbound_variable: "object 1 bare\nresult Int;\nlet total = 1;\ntotl",
    missing_key: "object 1 functional\nresult Bool;\n{<Int> = 1}.<Bool>",
    two_keys: "object 1 functional\nresult Int;\n{<Int & Bool> = 1}",
    call_of_an_object: "object 1 functional\nresult Int;\nlet f = {<Int -> Int> = fun (n: Int) => n};\nf({<Int> = 1})",
    pick_without_a_shape: "object 1 functional\nresult Int;\npick({<Int> = 1}).<Int>",
    operand_missing: "object 1 bare\nresult Int;\nInt.Add(1)",
    unknown_operator: "object 1 bare\nresult Bool;\nBool.Add(true, true)",
    writer_without_a_destination: "object 1 destinations\nresult Int;\n{<Int> = 1}.<Int>",
    continue_outside_a_loop: "object 1 bare\nresult Int;\ncontinue(1)",
}
