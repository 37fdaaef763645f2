//! The table of long types at the top of a dump.

use std::collections::BTreeMap;

use crate::types::digest;

/// The text that each `$name` stands for. Its variables are those in scope where it is used.
#[derive(Default)]
pub(crate) struct Abbreviations(BTreeMap<String, String>);

impl Abbreviations {
    /// Gives the text a name that is made from it, so that a type keeps its name from one dump to the next.
    pub fn add(&mut self, stem: &str, text: String) -> String {
        let mut name = format!("${stem}{}", &digest(&text)[10..]);
        while *self.0.entry(name.clone()).or_insert_with(|| text.clone()) != text {
            name.push('\'');
        }
        name
    }

    /// A line break and `type $name = T;` for each.
    pub fn rows(&self) -> String {
        self.0.iter().map(|(name, text)| format!("\ntype {name} = {text};")).collect()
    }
}
