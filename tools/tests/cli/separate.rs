//! `build --separate`, and `-I`.

use std::fs;
use std::os::unix::fs::MetadataExt;

use crate::{Folder, assert_has, has, workspace};

const BUILD: &str = "fiplus build main.cp --separate -o out --verify";

/// Prints what each module shows, or its failure, from one process.
const SHOW: &str = "for (const path of process.argv.slice(2)) {
  const { show, CPError } = await import(`./${path}`);
  try { console.log(show()); } catch (error) { if (error instanceof CPError) console.log(error.message); else throw error; }
}";

fn diamond() -> Folder {
    Folder::with(&[
        ("base.lib", "type Log = Ref String;\nlog : Log = ref \"base\";\n"),
        ("left.lib", "open base;\nleft = (log := !log ++ \" left\") >> 1;\n"),
        ("right.lib", "open base;\nright = (log := !log ++ \" right\") >> 2;\n"),
        ("main.cp", "open right;\nopen left;\nsame (l: Log) = l;\n!(same log) ++ toString (left + right)\n"),
    ])
}

impl Folder {
    /// The modules that a command replaces or makes. A file is always replaced by a new one.
    #[track_caller]
    fn rebuilt_by(&self, line: &str) -> String {
        let stamps = || {
            let stamp = |name: String| {
                let file = fs::metadata(self.path(&format!("out/{name}"))).unwrap();
                (name, file.ino(), file.ctime_nsec())
            };
            Vec::from_iter(self.list("out").into_iter().map(stamp))
        };
        let before = stamps();
        self.succeeds(line);
        let changed = stamps().into_iter().filter(|stamp| !before.contains(stamp));
        Vec::from_iter(changed.filter_map(|(name, ..)| Some(name.strip_suffix(".mjs")?.to_owned()))).join(" ")
    }

    #[track_caller]
    fn prints(&self, expected: &str) {
        if has("node") {
            assert_eq!(self.succeeds("node out/main.mjs").trim_end(), expected);
        }
    }
}

/// Each test file with libraries does what its header says, with the libraries kept from one file to the next.
fn test_files(flags: &str) {
    if !has("node") {
        return;
    }
    let folder = Folder::with(&[("show.mjs", SHOW)]);
    let search = "grep -rlE --include='*.cp' '^ *open [a-zA-Z_]+ *;'";
    let found = folder
        .succeeds(&format!("cd '{}' && {search} tests/conformance tests/programs", workspace().display()));
    let (mut modules, mut expected) = (String::new(), String::new());
    for path in found.lines().map(|path| workspace().join(path)) {
        let text = fs::read_to_string(&path).unwrap();
        let line = format!("fiplus build '{}' --separate -o out --verify {flags}", path.display());
        if text.starts_with("--| Error") {
            let whole = folder.fails(&format!("fiplus check '{}'", path.display()), 1);
            assert_eq!(folder.fails(&line, 1).lines().next(), whole.lines().next());
            continue;
        }
        folder.succeeds(&line);
        modules += &format!(" out/{}.mjs", path.file_stem().unwrap().display());
        expected
            .extend(text.lines().map_while(|line| line.strip_prefix("--> ")).flat_map(|line| [line, "\n"]));
    }
    assert!(found.lines().count() >= 19, "{found}");
    assert_eq!(folder.succeeds(&format!("node show.mjs{modules}")), expected);
}

#[test]
fn test_files_at_o0() {
    test_files("-O0");
}

#[test]
fn test_files_at_o1() {
    test_files("-O1");
}

#[test]
fn cells_selves_and_failures_cross_modules() {
    if !has("node") {
        return;
    }
    let library = "ratio (a: Int) (b: Int) = a / b;
nothing = undefined;
counter = ref 0;
ticking = new trait => { tick = (counter := !counter + 1) >> !counter };
tie (f: Int -> Int) = fix self: Int. f self;
both A (B * A) (a: A) (b: B) = { it = (a , b) };
next (n: Int) = n + 1;
";
    let programs = [
        ("lazy", "ticking.tick + ticking.tick + !counter"),
        ("keys", "(both @Int @Bool 1 true).it : Bool"),
        ("fails", "7 / ratio 1 0"),
        ("bottom", "next nothing"),
        ("early", "tie (\\(n: Int) -> n + 1)"),
        ("earlier", "fix self: Int. next self"),
    ];
    let folder = Folder::with(&[("show.mjs", SHOW), ("shared.lib", library)]);
    for (name, text) in programs {
        folder.write(&format!("{name}.cp"), &format!("open shared;\n{text}"));
    }
    for flags in ["-O0", "-O1", "-O1 --scheme spread", "-O1 --eval need"] {
        for (name, _) in programs {
            folder.succeeds(&format!("fiplus build {name}.cp --separate -o out --verify {flags}"));
            folder.succeeds(&format!("fiplus build {name}.cp {flags}"));
        }
        let show = |prefix: &str| {
            let modules = programs.map(|(name, _)| format!("{prefix}{name}.mjs")).join(" ");
            folder.succeeds(&format!("node show.mjs {modules}"))
        };
        let shown = show("out/");
        assert_eq!(shown, show(""), "{flags}");
        assert!(shown.starts_with("3\ntrue\nshared.lib:1:"), "{shown}");
    }
}

#[test]
fn libraries_run_once_and_in_order_each_time_that_the_program_does() {
    let folder = diamond();
    folder.succeeds(BUILD);
    folder.write("show.mjs", SHOW);
    if has("node") {
        assert_eq!(
            folder.succeeds("node show.mjs out/main.mjs out/main.mjs"),
            "\"base right left3\"\n".repeat(2)
        );
        folder.write("base.lib", "type Log = Ref String;\nlog : Log = ref (toString (1 / 0));\n");
        folder.succeeds(BUILD);
        assert_has(&folder.fails("node out/main.mjs", 3), &["base.lib:2:", "division by zero"]);
    }
}

#[test]
fn each_module_has_a_source_map_of_its_own() {
    let library = "ratio (a: Int) (b: Int) =\n  a / b;";
    let folder = Folder::with(&[("ratios.lib", library), ("main.cp", "open ratios;\n\n1 + ratio 1 0")]);
    folder.succeeds(BUILD);
    assert_eq!(folder.rebuilt_by(&format!("{BUILD} --source-map")), "main ratios.lib");
    if has("node") {
        let error = folder.fails("node --enable-source-maps out/main.mjs", 3);
        assert_has(&error, &["/ratios.lib:2:", "/main.cp:3:"]);
    }
}

#[test]
fn only_what_changed_is_rebuilt() {
    let folder = diamond();
    folder.succeeds(BUILD);
    assert_eq!(folder.rebuilt_by(&format!("touch *.lib && {BUILD} -O1")), "main");
    folder.write("base.lib", "type Log = Ref String;\nlog : Log = ref \"BASE\";\n");
    assert_eq!(folder.rebuilt_by(BUILD), "base.lib main");
    folder.prints("\"BASE right left3\"");
    assert_eq!(folder.rebuilt_by(&format!("echo 'more = 1;' >> left.lib && {BUILD}")), "left.lib main");
    let all = "base.lib left.lib main right.lib";
    assert_eq!(folder.rebuilt_by(&format!("echo 'extra = 1;' >> base.lib && {BUILD}")), all);
    assert_eq!(folder.rebuilt_by(&format!("{BUILD} -O0")), all);
}

#[test]
fn exporting_rebuilds_no_library() {
    let folder = diamond();
    folder.succeeds(BUILD);
    assert_eq!(folder.rebuilt_by("fiplus build left.lib --separate -o out --export all"), "left");
    if has("node") {
        assert_eq!(
            folder.succeeds("node -e 'import(`./out/left.mjs`).then((it) => console.log(it.left))'"),
            "1\n"
        );
    }
    assert_has(&folder.fails("fiplus build left.lib --separate -o out --dts", 2), &["needs `--export`"]);
}

#[test]
fn a_library_keeps_its_files_whatever_its_name() {
    let folder = Folder::with(&[("a.b.lib", "x = 1;")]);
    let build = "fiplus build a.b.lib --separate -o out";
    folder.succeeds(build);
    assert_eq!(folder.rebuilt_by(build), "");
}

#[test]
fn a_module_of_the_user_is_not_replaced() {
    let folder = Folder::with(&[("main.cp", "1"), ("out/main.mjs", "// Mine")]);
    assert_has(&folder.fails(BUILD, 2), &["`out/main.mjs` exists, and fiplus did not write it"]);
    assert_eq!(folder.read("out/main.mjs"), "// Mine");
}

#[test]
fn damaged_files_are_rebuilt() {
    let folder = diamond();
    folder.succeeds(BUILD);
    let good = folder.read("out/left.lib.interface");
    for bad in ["", &good[..good.len() / 2], &good.replace("Int", "Bool"), &good.replacen(" 1", " 2", 1)] {
        folder.write("out/left.lib.interface", bad);
        assert_eq!(folder.rebuilt_by(BUILD), "left.lib main");
        assert_eq!(folder.read("out/left.lib.interface"), good);
    }
    let damage = "rm out/base.lib.mjs && echo oops | tee out/right.lib.mjs >> out/fiplus.shared.mjs";
    assert_eq!(folder.rebuilt_by(&format!("{damage} && {BUILD}")), "base.lib fiplus.shared main right.lib");
    folder.prints("\"base right left3\"");
}

#[test]
fn other_line_ends_are_no_damage() {
    let folder = diamond();
    folder.succeeds(BUILD);
    for file in ["out/left.lib.interface", "out/left.lib.mjs"] {
        folder.write(file, &folder.read(file).replace('\n', "\r\n"));
    }
    folder.succeeds(&format!("rm *.lib && {BUILD}"));
    folder.prints("\"base right left3\"");
}

#[test]
fn a_client_needs_only_the_interfaces() {
    let folder = diamond();
    folder
        .succeeds("fiplus build left.lib --separate -o out -O0 && fiplus build right.lib --separate -o out");
    assert_eq!(folder.rebuilt_by(&format!("rm *.lib && {BUILD}")), "main");
    folder.prints("\"base right left3\"");
    folder.write("main.cp", "open left;\nleft ++ \"\"");
    assert_has(&folder.fails(BUILD, 1), &["main.cp:2:", "`Int`"]);
    folder.write("main.cp", "open left;\nleft = 2;");
    assert_has(&folder.fails(BUILD, 1), &["`left` is defined twice", "out/left.lib.interface"]);
}

#[test]
fn what_is_stale_and_has_no_source_is_refused() {
    let folder = diamond();
    folder.succeeds(&format!("{BUILD} && rm left.lib"));
    let refused =
        |line: &str, why: &str| assert_has(&folder.fails(line, 1), &["main.cp:2:6", "left.lib", why]);
    refused(&format!("{BUILD} --eval need"), "compiled with `--scheme dps --eval value`");
    refused(
        &format!("echo 'extra = 1;' >> base.lib && {BUILD}"),
        "it opens `base`, whose interface has changed",
    );
    if has("node") {
        assert_has(&folder.fails("node out/main.mjs", 3), &["right.lib.mjs has changed its interface"]);
    }
    refused(&format!("rm out/left.lib.mjs && {BUILD}"), "out/left.lib.mjs is missing");
    refused(&format!("echo oops >> out/left.lib.interface && {BUILD}"), "out/left.lib.interface is damaged");
    refused(&format!("echo interface 2 > out/left.lib.interface && {BUILD}"), "version 2 of the format");
}

#[test]
fn the_stored_version_1_is_still_usable() {
    let folder = Folder::with(&[]);
    let stored = workspace().join("tests/formats/v1-separate");
    folder.succeeds(&format!("cp -R '{}'/. . && {BUILD}", stored.display()));
    folder.prints(folder.read("main.cp").lines().next().unwrap().trim_start_matches("--> "));
}

#[test]
fn libraries_are_found_beside_their_opener_and_then_in_order() {
    let folder = Folder::with(&[
        ("main.cp", "open util;\nopen extra;\n[near; far; extra]"),
        ("util.lib", "near = 1;"),
        ("a/util.lib", "far = 2;"),
        ("a/extra.lib", "open util;\nopen common;\nextra = 3;"),
        ("b/extra.lib", "wrong"),
        ("common.lib", "common = 4;"),
    ]);
    for command in ["run --engine embedded", "eval"] {
        assert_eq!(folder.succeeds(&format!("fiplus {command} main.cp -I a -I b -I .")), "[1; 2; 3]\n");
    }
    for command in ["fiplus check main.cp", BUILD] {
        let error = folder.fails(&format!("{command} -I a -I b"), 1);
        assert_has(&error, &["cannot open the library `common`", "tried a/common.lib", "tried b/common.lib"]);
    }
    // `common.lib` and `a/../common.lib` are one library.
    folder.write("util.lib", "open common;\nnear = 1;");
    assert_eq!(folder.succeeds("fiplus check main.cp -I a -I a/.."), "[Int]\n");
    folder.succeeds(&format!("{BUILD} -I a -I a/.."));
    folder.prints("[1; 2; 3]");
    assert_eq!(folder.rebuilt_by(&format!("rm -r a && {BUILD} -I a -I .")), "main");
    assert!(folder.list("out").contains(&"util.2.lib.mjs".to_owned()));
    assert_has(&folder.fails(BUILD, 1), &["out/extra.lib.interface was compiled from a/extra.lib"]);
}

#[test]
fn faulty_libraries_get_the_usual_messages() {
    for library in ["open a;", "open absent;", "x = 1; x", "x = (;", "x : Int = true;"] {
        let folder = Folder::with(&[("main.cp", "open a; 1"), ("a.lib", "open b;"), ("b.lib", library)]);
        assert_eq!(folder.fails(BUILD, 1), folder.fails("fiplus check main.cp", 1));
    }
}

#[test]
fn what_needs_the_whole_program_is_refused() {
    let folder =
        Folder::with(&[("main.cp", "1"), ("a.lml", "1"), ("a.core", "core 1\n1"), ("a.lib.cp", "1")]);
    for (arguments, why) in [
        ("main.cp -o out -O2", "needs -O0 or -O1"),
        ("main.cp -o out --target c", "compiles to JavaScript"),
        ("main.cp -o out --stop-after check", "cannot be used with"),
        ("main.cp", "--output"),
        ("main.cp -o -", "must name a folder"),
        ("main.cp -o a.lml", "cannot write in `a.lml`"),
        ("a.lml -o out", "only for CP"),
        ("a.core -o out", "takes source text"),
        ("a.lib.cp -o out", "keeps the name `a.lib.mjs`"),
    ] {
        assert_has(&folder.fails(&format!("fiplus build --separate {arguments}"), 2), &[why]);
    }
    assert!(!folder.path("out").exists());
}
