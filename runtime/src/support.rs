//! The code that compiled programs call, cut into helpers so that a program takes only those it needs.
//!
//! In the files of `support/`, a helper is a `/**` comment at the left margin and the one declaration after it.
//! It needs every other helper whose name it mentions.

use std::collections::HashSet;

/// The helpers for one language, each after those that it needs if the language cares.
pub(crate) struct Support {
    files: &'static [&'static str],
    /// Helpers that are used in place of those in `files` with the same names.
    replacements: &'static str,
    /// The first such word of a declaration is the helper's name.
    is_name: fn(&str) -> bool,
}

pub(crate) const JS: Support = Support {
    files: &[
        include_str!("../support/module.js"),
        include_str!("../support/primitives.js"),
        include_str!("../support/cells.js"),
        include_str!("../support/keys.js"),
        include_str!("../support/fix.js"),
        include_str!("../support/results.js"),
        include_str!("../support/counts.js"),
        include_str!("../support/direct.js"),
        include_str!("../support/exports.js"),
        include_str!("../support/linking.js"),
    ],
    replacements: "",
    is_name: |word| !matches!(word, "export" | "async" | "function" | "class" | "const"),
};

/// For a module with exports, and for a library, which such a module may open.
pub(crate) const EXPORTING_JS: Support = Support { replacements: include_str!("../support/retry.js"), ..JS };

pub(crate) const C: Support = Support {
    files: &[
        include_str!("../support/c/values.c"),
        include_str!("../support/c/failures.c"),
        include_str!("../support/c/heap.c"),
        include_str!("../support/c/strings.c"),
        include_str!("../support/c/numbers.c"),
        include_str!("../support/c/arrays.c"),
        include_str!("../support/c/results.c"),
    ],
    replacements: "",
    is_name: |word| word.starts_with("fi_"),
};

struct Helper {
    name: &'static str,
    text: &'static str,
}

impl Support {
    /// The text of the wanted helpers and of all that they need, or else a name that no helper has.
    pub(crate) fn select<'w>(&self, mut wanted: Vec<&'w str>) -> Result<Vec<&'static str>, &'w str> {
        let helpers = self.helpers();
        let find = |name: &str| helpers.iter().position(|helper| helper.name == name);
        let mut is_used = vec![false; helpers.len()];
        while let Some(name) = wanted.pop() {
            let position = find(name).ok_or(name)?;
            if !std::mem::replace(&mut is_used[position], true) {
                wanted.extend(words(helpers[position].text).filter(|word| find(word).is_some()));
            }
        }
        Ok(helpers
            .iter()
            .zip(is_used)
            .filter(|(_, is_used)| *is_used)
            .map(|(helper, _)| helper.text)
            .collect())
    }

    /// The helpers that some code names.
    pub(crate) fn named_in<'w>(&self, code: impl IntoIterator<Item = &'w str>) -> Vec<&'static str> {
        let words: HashSet<&str> =
            code.into_iter().flat_map(words).filter(|word| (self.is_name)(word)).collect();
        self.helpers().iter().map(|helper| helper.name).filter(|name| words.contains(name)).collect()
    }

    fn helpers(&self) -> Vec<Helper> {
        [self.replacements].iter().chain(self.files).flat_map(|file| helpers(file, self.is_name)).collect()
    }
}

fn helpers(file: &'static str, is_name: fn(&str) -> bool) -> impl Iterator<Item = Helper> {
    let starts: Vec<usize> = file.match_indices("\n/**").map(|(at, _)| at).chain([file.len()]).collect();
    (1..starts.len()).filter_map(move |next| {
        let text = file[starts[next - 1]..starts[next]].trim();
        let (comment, declaration) = text.split_once("*/")?;
        // A `@typedef` has no declaration, and ends with its name.
        let name = words(declaration).find(|word| is_name(word)).or_else(|| words(comment).last())?;
        Some(Helper { name, text })
    })
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '$' && c != '_').filter(|word| !word.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_helper_brings_what_it_needs_and_no_more() {
        let text = JS.select(vec!["$divide"]).unwrap().concat();
        assert!(text.contains("function $fail(") && text.contains("class CPError"));
        assert!(!text.contains("$Cell"));
        assert_eq!(JS.select(vec!["$missing"]), Err("$missing"));
    }

    #[test]
    fn helpers_mention_only_what_exists() {
        let from_templates = ["$", "$source", "$positions"];
        for word in JS.files.iter().copied().flat_map(words).filter(|word| word.starts_with('$')) {
            assert!(from_templates.contains(&word) || JS.select(vec![word]).is_ok(), "{word}");
        }
    }
}
