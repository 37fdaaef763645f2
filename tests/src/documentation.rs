//! Every `cp` or `lml` block of the manual that opens with a test header.

use std::fs;

use fiplus::internal::Source;
use fiplus_passes::Language;

use crate::support::{assert_all_pass, at_every_level, files, repository};

at_every_level!(examples);

fn examples(level: &str) {
    let mut cases = Vec::new();
    for page in files("docs", "md").into_iter().chain([repository().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        for language in Language::ALL.iter().map(|language| language.name()) {
            let path = page.with_extension(language);
            for (line, program) in blocks(&text, language) {
                cases.push((
                    format!("{}:{line}", page.display()),
                    Source::new(path.to_string_lossy(), program),
                ));
            }
        }
    }
    assert_all_pass(level, &cases);
}

/// Each with the line of its opening fence.
fn blocks(page: &str, language: &str) -> Vec<(usize, String)> {
    let mut lines = page.lines().zip(1..);
    let mut found = Vec::new();
    while let Some((fence, number)) =
        lines.find(|(line, _)| line.trim().strip_prefix("```") == Some(language))
    {
        let indent = &fence[..fence.len() - fence.trim_start().len()];
        let body = lines.by_ref().map(|(line, _)| line).take_while(|line| line.trim() != "```");
        let program: String =
            body.flat_map(|line| [line.strip_prefix(indent).unwrap_or(line), "\n"]).collect();
        if program.starts_with("-->") || program.starts_with("--|") {
            found.push((number, program));
        }
    }
    found
}

#[test]
fn blocks_are_found_inside_lists_too() {
    let page = "```cp\n1\n```\n- item\n  ```cp\n  --> 2\n  2\n  ```\n```sh\n--> 3\n```\n";
    assert_eq!(blocks(page, "cp"), [(5, "--> 2\n2\n".to_owned())]);
}

/// The README's first command names no package.
#[test]
fn cargo_run_has_one_binary_to_choose() {
    let mut cargo = std::process::Command::new(env!("CARGO"));
    cargo.args(["metadata", "--no-deps", "--format-version=1"]).current_dir(crate::support::repository());
    let metadata: serde_json::Value = serde_json::from_slice(&cargo.output().unwrap().stdout).unwrap();
    let defaults = metadata["workspace_default_members"].as_array().unwrap();
    let packages =
        metadata["packages"].as_array().unwrap().iter().filter(|each| defaults.contains(&each["id"]));
    let targets = packages.flat_map(|package| package["targets"].as_array().unwrap());
    let binaries: Vec<_> =
        targets.filter(|target| target["kind"][0] == "bin").map(|target| &target["name"]).collect();
    assert_eq!(binaries, ["fiplus"]);
}
