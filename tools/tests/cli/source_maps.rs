//! `build --source-map`, read by Node, and built modules in Chromium.

use serde_json::{Value, json};

use crate::{Folder, assert_has, has, workspace};

/// `walk` is not a loop, so that no level can inline it away.
const LIBRARY: &str = r#"-- Fails at the bottom.
walk (n: Int) : String =
  if n == 0 then "😀é" ++ toString (1 / n)
  else walk (n - 1) ++ "!";
"#;

fn project() -> Folder {
    Folder::with(&[
        ("src/deep.lib", LIBRARY),
        ("src/a #1.cp", "open deep;\n\n\"<\" ++ walk 2"),
        ("out/.keep", ""),
    ])
}

/// The places in the stack that the module prints as it fails, without their folders.
fn stack(folder: &Folder, module: &str) -> Vec<String> {
    let stderr = folder.fails(&format!("node --enable-source-maps {module}"), 3);
    let frames = stderr.lines().filter(|line| line.starts_with("    at "));
    frames.map(|frame| frame.rsplit('/').next().unwrap().trim_end_matches(')').to_owned()).collect()
}

#[track_caller]
fn assert_leads_to_the_source(stack: &[String], flags: &str) {
    let (support, program) = stack.split_at(2);
    assert!(support.iter().all(|place| place.contains(".mjs:")), "{flags}: {stack:#?}");
    // The emoji is two columns wide.
    assert_eq!(program[..4], ["deep.lib:3:37", "deep.lib:4:8", "deep.lib:4:8", "a #1.cp:3:8"], "{flags}");
}

#[test]
fn a_stack_shows_lines_of_cp() {
    if !has("node") {
        return;
    }
    let folder = project();
    let template = std::fs::read_to_string(workspace().join("runtime/templates/module.mjs")).unwrap();
    folder.write("own/module.mjs", &format!("/* 😀 */\n\n{template}"));
    for flags in ["-O0", "-O1", "-O2", "--scheme pairs -O0", "--templates own"] {
        folder.succeeds(&format!("fiplus build src/a*.cp {flags} --source-map -o 'out/a b.mjs'"));
        assert_leads_to_the_source(&stack(&folder, "'out/a b.mjs'"), flags);
    }
    folder.succeeds("fiplus build src/a*.cp --source-map -o - >inline.mjs");
    assert_leads_to_the_source(&stack(&folder, "inline.mjs"), "-o -");
    assert_eq!(folder.fails("node inline.mjs", 3), "error: src/deep.lib:3:36: division by zero\n");

    folder.write("use.mjs", "import { walk } from './src/deep.mjs';\nwalk(1);");
    folder.succeeds("fiplus build src/deep.lib --export walk --source-map");
    assert_has(&folder.fails("node --enable-source-maps use.mjs", 1), &["deep.lib:3:37", "deep.lib:4:8"]);

    folder.write("endless.cp", "f (n: Int) : Int =\n  1 + f n;\nf 0");
    folder.succeeds("fiplus build endless.cp --source-map");
    assert_eq!(stack(&folder, "endless.mjs")[1], "endless.cp:2:7");
}

#[test]
fn the_map_holds_its_sources_by_relative_paths() {
    let folder = project();
    let plain = folder.succeeds("fiplus build \"$PWD\"/src/a*.cp -o -");
    folder.succeeds("fiplus build \"$PWD\"/src/a*.cp --source-map -o out/a.mjs");
    assert_eq!(folder.read("out/a.mjs"), plain + "//# sourceMappingURL=a.mjs.map\n");
    let map: Value = serde_json::from_str(&folder.read("out/a.mjs.map")).unwrap();
    assert_eq!((&map["version"], &map["file"]), (&json!(3), &json!("a.mjs")));
    assert_eq!(map["sources"], json!(["../src/a%20%231.cp", "../src/deep.lib"]));
    assert_eq!(map["sourcesContent"][1], LIBRARY);
}

#[test]
fn a_refusal_writes_nothing() {
    let folder = Folder::with(&[("a.cp", "1"), ("own/module.mjs", "{{ code | upper }}")]);
    for (flags, said) in [
        ("--target c", "only for a module of JavaScript"),
        ("--stop-after check", "cannot be used with"),
        ("--templates own", "`code` unchanged"),
        ("-o a.cp", "it is an input"),
    ] {
        assert_has(&folder.fails(&format!("fiplus build a.cp --source-map {flags}"), 2), &[said]);
    }
    assert_eq!(folder.list("."), ["a.cp", "own"]);
}

#[test]
fn modules_load_in_a_browser() {
    if !has("node") || !has("chromium") {
        return;
    }
    let folder = project();
    folder.succeeds("fiplus build src/a*.cp --source-map -o fails.mjs");
    folder.succeeds(&format!(
        "fiplus build '{}' -o page.mjs",
        workspace().join("examples/hailstones.cp").display()
    ));
    let ran =
        folder.run(&format!("node '{}'", workspace().join("tools/tests/cli/page/modules.mjs").display()));
    assert_eq!(ran.status, 0, "{}{}", ran.stdout, ran.stderr);
}
