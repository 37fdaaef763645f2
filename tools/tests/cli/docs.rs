//! The manual is true: its commands run as shown, and its flags, links and paths exist.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::{Folder, has, workspace};

/// These would take minutes, so only their arguments are checked.
const SLOW: [&str; 2] = ["fiplus bench", "fiplus test tests/"];
const OUTSIDE_TOOLS: [&str; 3] = ["node", "tsc", "cc"];

#[test]
fn commands_run_as_shown() {
    let commands: usize = pages().iter().map(|(path, text)| run_commands(path, text)).sum();
    assert!(commands > 25, "only {commands} commands were run");
}

/// A block that opens with a comment such as `-- main.cp` is that file. In a `console` block, each `$ COMMAND` must
/// print the lines that follow it. Each line of an `sh` block must succeed. Gives the number of commands run.
fn run_commands(path: &Path, text: &str) -> usize {
    let folder = Folder::with(&[]);
    folder.succeeds(&format!("cp -R '{}' .", workspace().join("examples").display()));
    let mut count = 0;
    for (language, body) in blocks(text) {
        let commands = match language {
            // The tutorial's crate runs its own.
            _ if body.lines().any(|line| line.trim_start_matches("$ ").starts_with("cargo ")) => continue,
            "console" => Vec::from_iter(body[2..].split("\n$ ").map(|entry| {
                let (line, printed) = entry.split_once('\n').unwrap_or((entry, ""));
                (line, Some(printed))
            })),
            "sh" => body.lines().map(|line| (line.split("  #").next().unwrap(), None)).collect(),
            _ => {
                file_name(body).inspect(|name| folder.write(name, &format!("{body}\n")));
                continue;
            }
        };
        for (line, printed) in commands {
            if !line.split(' ').filter(|word| OUTSIDE_TOOLS.contains(word)).all(has) {
                return count;
            }
            let help = if SLOW.iter().any(|slow| line.starts_with(slow)) { " --help" } else { "" };
            let ran = folder.run(&format!("exec 2>&1; {line}{help}"));
            match printed {
                Some(printed) => assert_eq!(ran.stdout.trim_end(), printed, "{}: {line}", path.display()),
                None => assert_eq!(ran.status, 0, "{}: {line}\n{}", path.display(), ran.stdout),
            }
            count += 1;
        }
    }
    count
}

fn file_name(block: &str) -> Option<&str> {
    let line = block.lines().next()?;
    let name = line.strip_prefix("-- ").or(line.strip_prefix("// "))?;
    (name.contains('.') && !name.contains(' ')).then_some(name)
}

#[test]
fn commands_in_prose_have_the_flags_that_they_are_given() {
    let (folder, mut helps) = (Folder::with(&[]), HashMap::new());
    for (path, text) in pages() {
        for span in prose(&text).split('`').skip(1).step_by(2) {
            let mut words = span.split([' ', '\n', '=']).take_while(|&word| word != "|");
            let (Some("fiplus"), Some(command)) = (words.next(), words.next()) else { continue };
            let help = helps
                .entry(command.to_owned())
                .or_insert_with(|| folder.succeeds(&format!("fiplus help {command}")));
            for flag in words.filter(|word| word.starts_with("--")) {
                let is_listed = help.split([' ', '\n', '[']).any(|word| word == flag);
                assert!(is_listed, "{}: `{span}` has an unknown flag", path.display());
            }
        }
    }
    assert!(helps.len() > 5);
}

#[test]
fn links_and_paths_lead_somewhere() {
    let mut broken = Vec::new();
    for (path, text) in pages() {
        let prose = prose(&text);
        let (words, code): (Vec<_>, Vec<_>) = prose.split('`').enumerate().partition(|(at, _)| at % 2 == 0);
        let links = words.iter().flat_map(|(_, words)| words.split("](").skip(1));
        let links = links.filter_map(|rest| rest.split(')').next()).filter(|link| !link.contains("://"));
        let paths = code.iter().map(|&(_, span)| span).filter(|span| is_path_in_the_tree(span));
        let missing = (links.filter(|link| !leads_somewhere(&path, link)))
            .chain(paths.filter(|span| !workspace().join(span).exists()));
        broken.extend(missing.map(|name| format!("{}: {name}", path.display())));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

/// Not one with a placeholder in capitals, nor one that the reader or a tool is to make.
fn is_path_in_the_tree(span: &str) -> bool {
    span.split_once('/').is_some_and(|(top, _)| !top.is_empty() && workspace().join(top).is_dir())
        && !span.contains(|letter: char| letter.is_uppercase() || " *{".contains(letter))
        && !["neutral_operands", "passes/neutral-operands", "target/"].iter().any(|made| span.contains(made))
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.parent().unwrap().join(file) };
    let is_anchor = |heading: &str| {
        let kept = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        kept.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "") == anchor
    };
    let has_anchor = |text: String| text.lines().filter(|line| line.starts_with('#')).any(is_anchor);
    target.exists() && (anchor.is_empty() || fs::read_to_string(target).is_ok_and(has_anchor))
}

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(workspace().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let readmes = ["", "bench", "tests/conformance"].map(|folder| workspace().join(folder).join("README.md"));
    let paths = docs.filter(|path| path.extension() == Some("md".as_ref())).chain(readmes);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

fn prose(page: &str) -> String {
    page.split("```").step_by(2).collect()
}
