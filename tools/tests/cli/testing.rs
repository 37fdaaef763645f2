//! `fiplus test` and `fiplus bench`.

use crate::{Folder, assert_has, has};

#[test]
fn every_kind_of_header_can_pass() {
    let folder = Folder::with(&[
        ("cases/prints.cp", "--> 2\n1 + 1"),
        ("cases/runs.cp", "--| Pass\n1"),
        ("cases/deep/rejected.cp", "--| Error at 3\none = 1;\none + true"),
        ("cases/deep/fails.cp", "--| Error at 3\n-- flags: -O0 --engine embedded\n1 / 0"),
        ("cases/windows.cp", "\u{feff}--> 2\r\n-- flags: -O1\r\n1 + 1"),
        ("cases/library.lib", "one = 1;"),
    ]);
    assert_eq!(folder.succeeds("fiplus test cases cases/runs.cp --verify"), "5 passed, 0 failed\n");
}

#[test]
fn each_failure_is_explained() {
    let folder = Folder::with(&[
        ("a.cp", "--> 3\n1 + 1"),
        ("b.cp", "--| Error at 1\n1 + true"),
        ("c.cp", "--| Error\n-- flags: --no-such-flag\n1 / 0"),
        ("d.cp", "1"),
        ("e.cp", "--| Pass\n1"),
    ]);
    let ran = folder.run("fiplus test .");
    assert_eq!(ran.status, 1);
    assert_has(&ran.stdout, &["FAIL ./a.cp\n--- expected\n+++ actual\n@@ -1 +1 @@\n-3\n+2\n"]);
    assert_has(
        &ran.stdout,
        &["-Error at 1\n+Error at 2\n", "1 + true", "--no-such-flag", "the first line must be"],
    );
    assert!(ran.stdout.ends_with("\n1 passed, 4 failed\n"), "{ran:#?}");
}

#[test]
fn never_ending_is_not_the_error_that_a_test_asks_for() {
    let folder = Folder::with(&[("spin.cp", "--| Error\nspin (n: Int) : Int = spin (n + 1);\nspin 0")]);
    assert_has(&folder.run("fiplus test spin.cp --timeout 1").stdout, &["out of time", "0 passed, 1 failed"]);
}

#[test]
fn having_nothing_to_test_is_bad_usage() {
    let folder = Folder::with(&[("empty/notes.txt", ""), ("one.cp", "--> 1\n1")]);
    assert_has(&folder.fails("fiplus test empty", 2), &["no source file"]);
    assert_has(&folder.fails("fiplus test missing", 2), &["cannot read `missing`"]);
    assert_has(&folder.fails("fiplus test one.cp --disable-pass nonesuch", 2), &["nonesuch"]);
}

#[test]
fn bench_scales_both_sides_and_refuses_a_different_result() {
    if !has("node") {
        return;
    }
    let program = "size = 4;\n{ twice = size * 2; half = size / 2 }";
    let baseline =
        |twice| format!("const size = 4;\nexport const main = () => ({{ half: size / 2, twice: {twice} }});");
    let folder = Folder::with(&[
        ("bench/right.cp", program),
        ("bench/right.mjs", &baseline("size * 2")),
        ("bench/wrong.cp", program),
        ("bench/wrong.mjs", &baseline("9")),
    ]);
    let table = folder.succeeds("fiplus bench right --only run --rounds 1 --scale 0.5 --budget 100");
    assert_has(
        &table,
        &["| right      | -O0   |       2 |", "| right      | -O2   |       2 |", "-O1 over -O0"],
    );

    let ran = folder.run("fiplus bench wrong --only run -O2 --rounds 1");
    assert_has(&ran.stdout, &["FAIL wrong -O2: the result is"]);
    assert!(ran.status == 1 && !ran.stdout.contains("| wrong"), "{ran:#?}");
    assert_has(&folder.fails("fiplus bench other", 2), &["there are right, wrong"]);
}

#[test]
fn bench_compares_the_schemes_and_checks_their_results() {
    if !has("node") || !has("cc") {
        return;
    }
    let folder = Folder::with(&[
        ("bench/sum.cp", "size = 1;\n((size , true) : Int) + 2"),
        ("bench/sum.mjs", "const size = 1;\nexport const main = () => size + 2;"),
    ]);
    let command = "fiplus bench --only schemes -O0 --rounds 1";
    assert_has(
        &folder.succeeds(command),
        &["| sum        | -O0   |", "spread at -O0", "pairs at -O0", "C at -O0"],
    );
    folder.write("bench/sum.mjs", "const size = 1;\nexport const main = () => 9;");
    assert_has(&folder.run(command).stdout, &["FAIL sum dps: the result is 3"]);
}

#[test]
fn bench_measures_each_language_with_its_own_passes() {
    if !has("node") {
        return;
    }
    let baseline = "const size = 4;\nexport const main = () => ({ l: size });";
    let folder = Folder::with(&[
        ("bench/merged.cp", "size = 4;\n{ l = size }"),
        ("bench/merged.mjs", baseline),
        ("bench/kinded.lml", "size = 4;\nget r = r.l;\n{l = get {l = size}}"),
        ("bench/kinded.mjs", baseline),
    ]);
    let flags = "-O2 --rounds 1 --only run,compile,ablation --disable-pass untie";
    let text = folder.succeeds(&format!("fiplus bench {flags}"));
    assert_has(&text, &["geometric mean of 1 ", "baseline, kinded.lml", "| offsets ", "| specialise "]);
}

#[test]
fn bench_reports_every_section_as_text_json_and_a_chart() {
    if !has("node") {
        return;
    }
    let folder = Folder::with(&[
        ("bench/a&b.cp", "size = 4;\nunused (x: Int) = x + 1;\nsize * 2"),
        ("bench/a&b.mjs", "const size = 4;\nexport const main = () => size * 2;"),
        ("wrong.cp", "1 + true"),
    ]);
    let flags = "-O2 --rounds 1 --scale 0.002";
    let text = folder.succeeds(&format!("fiplus bench {flags} --ablate --json a.json --svg a.svg"));
    assert_has(&text, &["10 merged traits", "`node -e 0`, worst (a&b)", "peak MB compiling 20 lines"]);
    let json: serde_json::Value = serde_json::from_str(&folder.read("a.json")).unwrap();
    assert_eq!(json["scale"][0]["sizes"], serde_json::json!([2, 20]));
    let outcomes = json["ablation"].as_array().unwrap().iter().map(|cell| &cell["outcome"]);
    assert!(outcomes.clone().any(|it| it == "same") && outcomes.clone().any(|it| it != "same"), "{json}");
    assert_has(&folder.read("a.svg"), &[">a&amp;b<", "without a pass"]);

    let ran = folder.run(&format!("fiplus bench {flags} --only compile --programs wrong.cp"));
    assert!(ran.status == 1 && ran.stdout.contains("FAIL wrong"), "{ran:#?}");
    assert_has(&folder.fails("fiplus bench --apart other", 2), &["no benchmark `other`"]);
}
