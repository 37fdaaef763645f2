//! The JavaScript that compiled programs call, cut into helpers so that a module takes only those it needs.
//!
//! In the files of `support/`, a helper is a JSDoc comment at the left margin and the one declaration after it.
//! It needs every other helper whose name it mentions.

const FILES: [&str; 8] = [
    include_str!("../support/module.js"),
    include_str!("../support/primitives.js"),
    include_str!("../support/cells.js"),
    include_str!("../support/keys.js"),
    include_str!("../support/fix.js"),
    include_str!("../support/results.js"),
    include_str!("../support/counts.js"),
    include_str!("../support/direct.js"),
];

struct Helper {
    name: &'static str,
    text: &'static str,
}

/// The text of the wanted helpers and of all that they need, or else a name that no helper has.
pub(crate) fn select(mut wanted: Vec<&'static str>) -> Result<Vec<&'static str>, &'static str> {
    let helpers: Vec<Helper> = FILES.into_iter().flat_map(helpers).collect();
    let find = |name: &str| helpers.iter().position(|helper| helper.name == name);
    let mut is_used = vec![false; helpers.len()];
    while let Some(name) = wanted.pop() {
        let position = find(name).ok_or(name)?;
        if !std::mem::replace(&mut is_used[position], true) {
            wanted.extend(words(helpers[position].text).filter(|word| find(word).is_some()));
        }
    }
    Ok(helpers.iter().zip(is_used).filter(|(_, is_used)| *is_used).map(|(helper, _)| helper.text).collect())
}

fn helpers(file: &'static str) -> impl Iterator<Item = Helper> {
    let starts: Vec<usize> = file.match_indices("\n/**").map(|(at, _)| at).chain([file.len()]).collect();
    (1..starts.len()).filter_map(move |next| {
        let text = file[starts[next - 1]..starts[next]].trim();
        let (comment, declaration) = text.split_once("*/")?;
        let is_keyword = |word: &&str| matches!(*word, "export" | "async" | "function" | "class" | "const");
        // A `@typedef` has no declaration, and ends with its name.
        let name = words(declaration).find(|word| !is_keyword(word)).or_else(|| words(comment).last())?;
        Some(Helper { name, text })
    })
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '$').filter(|word| !word.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_helper_brings_what_it_needs_and_no_more() {
        let text = select(vec!["$divide"]).unwrap().concat();
        assert!(text.contains("function $fail(") && text.contains("class CPError"));
        assert!(!text.contains("$Cell"));
        assert_eq!(select(vec!["$missing"]), Err("$missing"));
    }

    #[test]
    fn helpers_mention_only_what_exists() {
        let from_templates = ["$", "$source", "$positions"];
        for word in FILES.into_iter().flat_map(words).filter(|word| word.starts_with('$')) {
            assert!(from_templates.contains(&word) || select(vec![word]).is_ok(), "{word}");
        }
    }
}
