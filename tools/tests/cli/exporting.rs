//! `build --export` and `--dts`, with the real Node and `tsc`.

use crate::{Folder, assert_has, has, workspace};

const TSC: &str = "tsc --strict --module nodenext --lib es2022 --skipDefaultLibCheck";

fn with_fixtures() -> Folder {
    Folder::with(&[
        ("types.cp", include_str!("exporting/types.cp")),
        ("consumer.mjs", include_str!("exporting/consumer.mjs")),
        ("consumer.mts", include_str!("exporting/consumer.mts")),
    ])
}

/// Builds `types.cp`, of which only the references cannot be exported.
fn export_all(folder: &Folder, flags: &str) {
    let ran = folder.run(&format!("fiplus build types.cp --export all {flags}"));
    assert_eq!((ran.status, ran.stderr.matches("warning: cannot export").count()), (0, 2), "{}", ran.stderr);
}

#[test]
fn values_cross_at_every_level_and_scheme() {
    let folder = with_fixtures();
    let ways = [
        "-O0",
        "-O1",
        "-O2",
        "-O0 --scheme spread",
        "-O1 --scheme spread",
        "-O0 --eval need",
        "-O2 --eval need",
    ];
    for (number, flags) in ways.iter().enumerate() {
        export_all(&folder, &format!("{flags} --verify -o {number}.mjs"));
    }
    if has("node") {
        assert_eq!(folder.succeeds("node consumer.mjs ./[0-9].mjs").lines().count(), ways.len());
        assert_eq!(folder.succeeds("node 2.mjs"), "200\n");
    }
}

#[test]
fn values_cross_from_libraries_that_were_compiled_separately() {
    let folder = with_fixtures();
    // The lazy field that fails is a library's.
    let text = folder.read("types.cp");
    let (moved, kept): (Vec<_>, Vec<_>) =
        text.lines().partition(|line| line.starts_with("divisor") || line.starts_with("ratio"));
    folder.write("lazy.lib", &moved.join("\n").replacen("ratio", "fragile", 1));
    folder.write("types.cp", &format!("open lazy; ratio = fragile;{}", kept.join("\n")));
    let ways = ["-O0", "-O1", "--scheme spread", "--eval need"];
    for (number, flags) in ways.iter().enumerate() {
        let ran = folder.run(&format!(
            "fiplus build types.cp --export all --dts --separate {flags} --verify -o {number}"
        ));
        assert_eq!(
            (ran.status, ran.stderr.matches("warning: cannot export").count()),
            (0, 1),
            "{}",
            ran.stderr
        );
    }
    folder.run("fiplus build types.cp --export all --dts -O0");
    assert_eq!(folder.read("1/types.d.mts"), folder.read("types.d.mts"));
    if has("node") {
        assert_eq!(folder.succeeds("node consumer.mjs ./[0-9]/types.mjs").lines().count(), ways.len());
    }
    let refusal = folder.fails("fiplus build types.cp --export fragile --separate -o 1", 1);
    assert_has(&refusal, &["only its own definitions"]);
}

/// A bundler puts a module's code among other code, perhaps as CommonJS, and follows each import that names its file.
#[test]
fn a_module_can_be_bundled() {
    let folder = Folder::with(&[("a.cp", "next (n: Int) = n + 1; 7")]);
    let module = folder.succeeds("fiplus build a.cp --export next -o -");
    assert!(!module.contains("import(\""), "{module}");
    let code =
        module.replace("export { $export0 as next }", "console.log($export0(1))").replace("\nexport ", "\n");
    folder.write("bundle.mjs", &code);
    folder.write("bundle.cjs", &code.replace("import.meta", "({})"));
    if has("node") {
        assert_eq!(folder.succeeds("node bundle.mjs && node bundle.cjs"), "2\n2\n");
    }
}

#[test]
fn tsc_accepts_the_declarations_and_the_example_runs() {
    let folder = with_fixtures();
    folder.succeeds(&format!("cp '{}'/* .", workspace().join("examples/interpreter").display()));
    export_all(&folder, "-O0 --dts");
    folder.succeeds("fiplus build formulas.cp --export x,num,add,mul,solve --dts");
    if has("node") && has("tsc") {
        folder.write("console.d.ts", "declare const console: { log(line: string): void };");
        folder.succeeds(&format!("{TSC} console.d.ts consumer.mts main.mts"));
        assert_eq!(
            folder.succeeds("node main.mjs"),
            "((x * x) + -2.0) is zero at 1.414214\n(cos x + (-1.0 * x)) is zero at 0.739085\n"
        );
    }
}

#[test]
fn tsc_accepts_the_types_in_the_support_code() {
    if has("node") && has("tsc") {
        let around =
            "declare var $source: string, $positions: Record<string, string>, process: any, console: any;";
        let folder = Folder::with(&[("around.d.ts", &format!("{around} declare module 'node:*';"))]);
        let support = workspace().join("runtime/support");
        // `retry.js` has second versions of some helpers.
        folder.succeeds(&format!(
            "(cd '{}' && cat $(ls *.js | grep -v retry)) > support.mjs",
            support.display()
        ));
        folder.succeeds(&format!("{TSC} --allowJs --checkJs --noEmit around.d.ts support.mjs"));
    }
}

#[test]
fn exports_do_not_box_the_code_behind_them() {
    let folder =
        Folder::with(&[("f.lib", "fib (n: Int) : Int = if n < 2 then n else fib (n - 1) + fib (n - 2);")]);
    let module = folder.succeeds("fiplus build f.lib --export fib -o -");
    assert_has(&module, &["function fib(n) {", "n < 2"]);
}

#[test]
fn a_dump_keeps_its_exports() {
    let folder = Folder::with(&[("a.lib", "box (n: Int) = {n = [n]};")]);
    for (pass, dump) in [("exports", "a.core"), ("indices", "a.object")] {
        folder.succeeds(&format!("fiplus build a.lib --export box --stop-after {pass} -o {dump}"));
        assert_has(&folder.succeeds(&format!("fiplus build {dump} --verify -o -")), &["as box }"]);
    }
    assert_has(&folder.fails("fiplus build a.object --export box", 2), &["needs source"]);
}

#[test]
fn a_library_that_exports_nothing_gets_a_warning() {
    let ran = Folder::with(&[("a.lib", "one = 1;")]).run("fiplus build a.lib");
    assert_eq!(ran.status, 0);
    assert_has(&ran.stderr, &["warning: the output exports none", "`--export all`"]);
}

#[test]
fn all_means_the_file_itself() {
    let folder = Folder::with(&[("a.lib", "inner = 1;"), ("b.cp", "open a; outer = 2; 3")]);
    let module = folder.succeeds("fiplus build b.cp --export all -o -");
    assert!(module.contains("as outer }") && !module.contains("as inner }"));
    assert_has(&folder.succeeds("fiplus build b.cp --export all,inner -o -"), &["as outer }", "as inner }"]);
}

#[test]
fn a_type_with_no_plain_form_is_refused_with_the_reason() {
    let folder = Folder::with(&[]);
    for (definition, reason) in [
        ("it = trait => {a = 1}", "is a trait"),
        ("it A (a: A) = a", "is polymorphic"),
        ("it = {cell = ref 1}", "`Ref Int` has no plain form: it is a reference"),
        ("it (s: fix S. {head: Int; tail: S}) = 1", "is recursive"),
        ("it = 1 , true", "is a merge of more than records"),
        ("it = {a = 1; a = true}", "`Int & Bool` has no plain form"),
        ("it (f: (Int -> Int) | (Bool -> Int)) = 1", "is a union of functions"),
        ("it = []", "`Bot` has no plain form"),
        ("it (n: Int) = {}", "a top-like type holds nothing"),
    ] {
        folder.write("a.lib", &format!("other = 1;\n{definition};"));
        let message = folder.fails("fiplus build a.lib --export other,it", 1);
        assert_has(&message, &["error: cannot export `it`", "a.lib:2:", reason]);
    }
    assert_eq!(folder.list("."), ["a.lib"]);
}

#[test]
fn requests_that_make_no_sense_are_refused() {
    let folder =
        Folder::with(&[("a.cp", "total = 1; 2"), ("b.cp", "1"), ("c.lml", "1"), ("a.d.mts", "// Mine.\n")]);
    for (words, status, message) in [
        ("a.cp --export totl", 1, "did you mean `total`?"),
        ("b.cp --export all", 1, "no definition that can be exported"),
        ("a.cp --export total --scheme pairs", 2, "needs `--scheme dps`"),
        ("a.cp --export total --target c", 2, "not for `--target c`"),
        ("c.lml --export all", 2, "is for CP"),
        ("a.cp --dts -o -", 2, "`--dts` needs"),
        ("a.cp --dts -o a.txt", 2, "`--dts` needs"),
        ("a.cp --dts", 2, "`a.d.mts` exists"),
        ("a.cp --dts -o a.mjs", 2, "`a.d.mts` exists"),
        ("a.cp --dts --separate -o .", 2, "a.d.mts` exists"),
    ] {
        assert_has(&folder.fails(&format!("fiplus build {words}"), status), &[message]);
    }
    assert_eq!(folder.list("."), ["a.cp", "a.d.mts", "b.cp", "c.lml"]);
}
