//! Turns a `js` program into the text of a module.
//!
//! Templates only ever receive finished JavaScript, so no name, label or string is read as template text.

use std::fmt;

use fiplus_ir::{Cx, js};
use serde::Serialize;
use tera::Tera;

use crate::exports::{self, Export, Exports};
use crate::link::{self, Imports, Link};
use crate::{c, declarations, support};

const MODULE: &str = "module.mjs";
const LIBRARY: &str = "library.mjs";
const TEMPLATES: [(&str, &str); 6] = [
    (MODULE, include_str!("../templates/module.mjs")),
    (LIBRARY, include_str!("../templates/library.mjs")),
    ("imports.mjs", include_str!("../templates/imports.mjs")),
    ("exports.mjs", include_str!("../templates/exports.mjs")),
    ("positions.mjs", include_str!("../templates/positions.mjs")),
    ("script.mjs", include_str!("../templates/script.mjs")),
];

/// The support code that the templates themselves call.
const TEMPLATE_SUPPORT: [&str; 3] = ["$run", "$isScript", "$print"];

/// Why a module could not be written out. No CP program is to blame for it.
#[derive(Debug)]
pub struct RenderError {
    message: String,
    is_in_template: bool,
}

impl RenderError {
    /// The program is not as the passes should have left it.
    pub(crate) fn new(message: String) -> Self {
        RenderError { message, is_in_template: false }
    }

    pub(crate) fn no_helper(name: &str) -> Self {
        Self::new(format!("there is no helper `{name}`"))
    }

    /// Whether a template could not be parsed or filled.
    pub fn is_in_template(&self) -> bool {
        self.is_in_template
    }
}

impl fmt::Display for RenderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for RenderError {}

/// What the templates see. Every string is JavaScript.
#[derive(Serialize)]
struct Module {
    support: Vec<&'static str>,
    code: String,
    entry: &'static str,
    result_type: String,
    source: String,
    sites: Vec<Site>,
    link: Option<Imports>,
    #[serde(flatten)]
    exports: Exports<Export>,
}

#[derive(Serialize)]
struct Site {
    name: String,
    position: String,
}

/// One self-contained ES module, with only the support code that the program uses.
///
/// It exports `main()`, which returns the result as a plain value, `show()`, which returns it as CP prints it,
/// and `CPError`, which both throw if the program fails. Run as a script, it prints `show()`, or else the
/// error on standard error with exit status 3.
pub fn render<'a>(cx: Cx<'a>, program: &js::Program<'a>) -> Result<String, RenderError> {
    render_with(cx, program, &[])
}

/// The names of the templates that make a module or a C file.
pub fn template_names() -> impl Iterator<Item = &'static str> {
    TEMPLATES.into_iter().chain(declarations::TEMPLATES).chain(c::TEMPLATES).map(|(name, _)| name)
}

/// As [`render`], with more templates, each a name and a text. One with the name of ours replaces it.
pub fn render_with<'a>(
    cx: Cx<'a>,
    program: &js::Program<'a>,
    templates: &[(String, String)],
) -> Result<String, RenderError> {
    render_linked(cx, program, templates, None)
}

/// As [`render_with`], for one of several modules if there is a link.
pub fn render_linked<'a>(
    cx: Cx<'a>,
    program: &js::Program<'a>,
    templates: &[(String, String)],
    link: Option<&Link>,
) -> Result<String, RenderError> {
    let source = cx.sources.files().first().map(|file| file.path.clone()).unwrap_or_default();
    let site = |site: &js::Site<'a>| Site {
        name: js::quote(site.name.as_str()),
        position: js::quote(&cx.sources.position(site.span).map_or(source.clone(), |at| at.to_string())),
    };
    let is_library = link.is_some_and(|link| link.signature.is_some());
    let mut wanted = Helpers(Vec::new());
    if is_library {
        js::Visit::block(&mut wanted, program.body);
    } else {
        wanted.0.extend(TEMPLATE_SUPPORT.into_iter().chain(link.map(|_| "$link")));
        program.visit(&mut wanted);
    }
    let entry = if program.exports.is_empty() {
        link.map_or(js::Program::ENTRY, |_| Link::ENTRY)
    } else {
        wanted.0.push(exports::SUPPORT);
        exports::RESULT
    };
    let support = if is_library || !program.exports.is_empty() { support::EXPORTING_JS } else { support::JS };
    let mut module = Module {
        support: support.select(wanted.0).map_err(RenderError::no_helper)?,
        code: program.print(cx),
        entry,
        exports: Exports::of(program, Export::new),
        link: link.map(Link::imports),
        result_type: program.result_type.print(),
        source: js::quote(&source),
        sites: program.sites.iter().map(site).collect(),
    };
    if link.is_some() {
        let shared = link::shared_support()?;
        module.support.retain(|helper| !shared.contains(helper));
    }
    fill(&replace(&TEMPLATES, templates), if is_library { LIBRARY } else { MODULE }, &module)
}

/// Our templates, with the user's in place of those that have their names.
pub(crate) fn replace<'t>(
    ours: &[(&'t str, &'t str)],
    theirs: &'t [(String, String)],
) -> Vec<(&'t str, &'t str)> {
    let kept = ours.iter().copied().filter(|(name, _)| theirs.iter().all(|(other, _)| other != name));
    kept.chain(theirs.iter().map(|(name, text)| (name.as_str(), text.as_str()))).collect()
}

pub(crate) fn fill(
    templates: &[(&str, &str)],
    root: &str,
    values: &impl Serialize,
) -> Result<String, RenderError> {
    let mut tera = Tera::default();
    tera.add_raw_templates(templates.iter().copied())
        .and_then(|()| tera.render(root, &tera::Context::from_serialize(values)?))
        .map_err(|error| RenderError { message: error.to_string(), is_in_template: true })
}

/// Collects the names that a program takes from the support code.
struct Helpers(Vec<&'static str>);

impl<'a> js::Visit<'a> for Helpers {
    fn expr(&mut self, expr: js::Expr<'a>) {
        match expr.kind {
            js::ExprKind::Global(name) if name.starts_with('$') && !self.0.contains(&name) => {
                self.0.push(name)
            }
            _ => expr.visit_children(self),
        }
    }
}
