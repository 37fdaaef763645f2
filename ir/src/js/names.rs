//! Which names JavaScript accepts, and which a program may declare.

use std::fmt::Write;

/// Keywords, names that strict mode forbids, and the names that the module and its support code rely on.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "Array", "CPError", "Error", "Infinity", "Map", "Math", "NaN", "Object", "RangeError", "Set", "String",
    "arguments", "await", "break", "case", "catch", "class", "const", "continue", "debugger", "default",
    "delete", "do", "else", "enum", "eval", "export", "extends", "false", "finally", "for", "function",
    "globalThis", "if", "implements", "import", "in", "instanceof", "interface", "let", "main", "new", "null",
    "package", "private", "protected", "public", "return", "show", "static", "super", "switch", "this", "throw",
    "true", "try", "typeof", "undefined", "var", "void", "while", "with", "yield",
];

/// Whether a program must not declare this name.
pub fn is_reserved(name: &str) -> bool {
    name.starts_with('$') || RESERVED.binary_search(&name).is_ok()
}

/// The nearest spelling of a source name that is an identifier, though perhaps a reserved one.
pub fn identifier(name: &str) -> String {
    let mut spelt = String::new();
    for c in name.chars() {
        match c {
            '\'' => spelt.push('$'),
            _ if is_identifier_part(c) => spelt.push(c),
            _ => drop(write!(spelt, "u{:x}", c as u32)),
        }
    }
    if spelt.starts_with(is_letter) { spelt } else { format!("_{spelt}") }
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(is_identifier_part)
}

fn is_identifier_part(c: char) -> bool {
    is_letter(c) || matches!(c, '0'..='9' | '_' | '$')
}

/// Only letters that are far older than any engine's Unicode tables.
fn is_letter(c: char) -> bool {
    c.is_alphabetic()
        && matches!(c, 'A'..='z' | 'À'..='ɏ' | 'Ά'..='ώ' | 'Ѐ'..='ҁ' | 'ぁ'..='ゖ' | 'ァ'..='ヺ' | '一'..='龥' | '가'..='힣')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_reserved_word_is_found() {
        assert!(RESERVED.iter().all(|word| is_reserved(word)));
        assert!(is_reserved("$force") && !is_reserved("force"));
    }

    #[test]
    fn names_change_only_where_they_must() {
        assert_eq!(["größe", "x'", "ⸯa", "1st"].map(identifier), ["größe", "x$", "u2e2fa", "_1st"]);
    }
}
