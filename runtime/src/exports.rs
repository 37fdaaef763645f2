//! What the templates see of `--export`.

use fiplus_ir::{Name, js};
use serde::Serialize;

/// The support code that `exports.mjs` itself calls.
pub(crate) const SUPPORT: &str = "$force";

/// The function of `exports.mjs` that gives the program's result.
pub(crate) const RESULT: &str = "$result";

#[derive(Serialize)]
pub(crate) struct Exports<T> {
    exports: Vec<T>,
    /// An exported definition called `main` or `show` takes the place of the module's own.
    has_main: bool,
    has_show: bool,
}

impl<T> Exports<T> {
    pub(crate) fn of(program: &js::Program, describe: impl Fn(usize, &js::Export) -> T) -> Self {
        let is_free = |name| program.exports.iter().all(|export| export.name.as_str() != name);
        let exports = program.exports.iter().enumerate().map(|(position, each)| describe(position, each));
        Exports { exports: exports.collect(), has_main: is_free("main"), has_show: is_free("show") }
    }
}

/// Every string is JavaScript.
#[derive(Serialize)]
pub(crate) struct Export {
    name: String,
    quoted: String,
    local: String,
    crossing: String,
}

impl Export {
    pub(crate) fn new(position: usize, export: &js::Export) -> Self {
        Export {
            name: property(export.name),
            quoted: js::quote(export.name.as_str()),
            local: format!("$export{position}"),
            crossing: export.crossing.print(),
        }
    }
}

/// The name of a property or an export, which may be a keyword, or anything at all in quotes.
pub(crate) fn property(name: Name) -> String {
    let name = name.as_str();
    if js::identifier(name) == name { name.to_owned() } else { js::quote(name) }
}
