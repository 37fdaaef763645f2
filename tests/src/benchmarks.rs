//! Each benchmark at the small size that `bench/README.md` gives, against its baseline.

use std::fs;
use std::path::Path;

use fiplus_runtime::engine::Engine;
use rayon::prelude::*;

use crate::support::{LEVELS, build, files, repository, runner};

#[test]
fn every_level_gives_the_result_of_the_baseline() {
    let runner = runner(Engine::Auto);
    // An engine calls `show`, and what is compared here is `main`.
    let result = |module: &str| {
        let module = module.replace("export function show(", "function unused(");
        runner.run(&format!("{module}\nexport const show = () => JSON.stringify(main());")).unwrap().unwrap()
    };
    let table = fs::read_to_string(repository().join("bench/README.md")).unwrap();
    let programs = [files("bench", "cp"), files("bench", "lml")].concat();
    assert!(!programs.is_empty());
    programs.par_iter().for_each(|path| {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let row =
            table.lines().find(|line| line.starts_with(&format!("| {name} |"))).expect("a row in the README");
        let [.., size, stated, _] = row.split('|').map(str::trim).collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let expected = result(&resized(&path.with_extension("mjs"), "const size = ", size));
        if stated.starts_with('`') {
            assert_eq!(expected, stated.trim_matches('`'), "the baseline of {name}");
        }
        let language = format!("--language={}", path.extension().unwrap().display());
        for level in LEVELS {
            let module = build(&resized(path, "size = ", size), &[level, &language, "--verify"]);
            assert_eq!(result(&module), expected, "{name} {level}");
        }
    });
}

fn resized(path: &Path, prefix: &str, size: &str) -> String {
    let text = fs::read_to_string(path).unwrap();
    let line = text.lines().find(|line| line.starts_with(prefix)).unwrap();
    text.replacen(&format!("\n{line}"), &format!("\n{prefix}{size};"), 1)
}
