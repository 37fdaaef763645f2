//! A unified diff, plain or with the changed words marked in colour.

use similar::{Algorithm, DiffOp, DiffTag, TextDiff, capture_diff_slices};

const CONTEXT: usize = 3;
const RED: &str = "\x1b[31m";
const GREEN: &str = "\x1b[32m";
const CYAN: &str = "\x1b[36m";
const BOLD: &str = "\x1b[1m";
const MARK: &str = "\x1b[7m";
const UNMARK: &str = "\x1b[27m";
const RESET: &str = "\x1b[0m";

/// Empty if the texts are the same.
pub(super) fn unified([from, to]: [String; 2], old: &str, new: &str, colour: bool) -> String {
    // Not `diff_lines`, which also ends a line at a carriage return where `patch` does not.
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split_inclusive('\n')));
    let diff =
        TextDiff::configure().algorithm(Algorithm::Patience).newline_terminated(true).diff_slices(&old, &new);
    let mut unified = diff.unified_diff();
    unified.context_radius(CONTEXT).header(&from, &to);
    if !colour || old == new {
        return unified.to_string();
    }
    let mut text = format!("{BOLD}--- {from}{RESET}\n{BOLD}+++ {to}{RESET}\n");
    for hunk in unified.iter_hunks() {
        text += &format!("{CYAN}{}{RESET}\n", hunk.header());
        for (tag, old_lines, new_lines) in hunk.ops().iter().map(DiffOp::as_tag_tuple) {
            let (old, new) = (old[old_lines].concat(), new[new_lines].concat());
            text += &match tag {
                DiffTag::Equal => old.lines().map(|line| format!(" {line}\n")).collect(),
                DiffTag::Replace => {
                    let [old, new] = mark_words(&old, &new);
                    paint(RED, '-', &old) + &paint(GREEN, '+', &new)
                }
                DiffTag::Delete | DiffTag::Insert => paint(RED, '-', &old) + &paint(GREEN, '+', &new),
            };
        }
    }
    text
}

fn paint(colour: &str, sign: char, lines: &str) -> String {
    lines.lines().map(|line| format!("{colour}{sign}{line}{RESET}\n")).collect()
}

/// Marks in each text the words that the other lacks.
fn mark_words(old: &str, new: &str) -> [String; 2] {
    let (old, new) = (words(old), words(new));
    let mut marked = [String::new(), String::new()];
    for (tag, old_run, new_run) in
        capture_diff_slices(Algorithm::Myers, &old, &new).iter().map(DiffOp::as_tag_tuple)
    {
        for (text, run) in marked.iter_mut().zip([old[old_run].concat(), new[new_run].concat()]) {
            for line in run.split_inclusive('\n') {
                match line.trim() {
                    changed if tag != DiffTag::Equal && !changed.is_empty() => {
                        *text += &line.replacen(changed, &format!("{MARK}{changed}{UNMARK}"), 1);
                    }
                    _ => *text += line,
                }
            }
        }
    }
    marked
}

/// Names and numbers whole, and every other character by itself.
fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let name = text.find(|c: char| !c.is_alphanumeric() && !"_$".contains(c)).unwrap_or(text.len());
        let (word, rest) = text.split_at(name.max(first.len_utf8()));
        words.push(word);
        text = rest;
    }
    words
}
