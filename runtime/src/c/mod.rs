//! Turns an `alloc` program into one C11 file.
//!
//! Each function becomes a C function that takes its arguments from an array of registers. The representation of
//! values and the collector are in `support/c`.

mod body;
mod data;
mod functions;
mod operations;
mod result;

use fiplus_ir::cps::{self, Binding};
use fiplus_ir::{Cx, Span};
use serde::Serialize;

use crate::render::{RenderError, fill, replace};
use crate::support;

const PROGRAM: &str = "program.c";
pub(crate) const TEMPLATES: [(&str, &str); 2] = [
    (PROGRAM, include_str!("../../templates/program.c")),
    ("main.c", include_str!("../../templates/main.c")),
];

/// What the templates see. Every string is C.
#[derive(Serialize)]
struct File {
    support: Vec<&'static str>,
    data: String,
    code: String,
    entry: &'static str,
    source: String,
    positions: Vec<String>,
    registers: usize,
    largest_reservation: u32,
}

/// One self-contained C11 file for a program in `alloc`, with only the support code that it uses.
///
/// It prints the result, or else the error on standard error with exit status 3. Each of the `templates` is a name
/// and a text, and one with the name of ours replaces it.
pub fn render_c<'a>(
    cx: Cx<'a>,
    program: &cps::Program<'a>,
    templates: &[(String, String)],
) -> Result<String, RenderError> {
    let unit = functions::translate(program)?;
    let templates = replace(&TEMPLATES, templates);
    // Not the data, whose strings may spell any name.
    let code = templates.iter().map(|(_, text)| *text).chain([unit.code.as_str(), unit.data.helpers()]);
    let source = cx.sources.files().first().map(|file| file.path.clone()).unwrap_or_default();
    let position = |&span: &Span| cx.sources.position(span).map_or(source.clone(), |at| at.to_string());
    let file = File {
        support: support::C.select(support::C.named_in(code)).map_err(RenderError::no_helper)?,
        data: unit.data.definitions(),
        code: unit.code,
        entry: functions::ENTRY,
        source: data::quote(&source),
        positions: unit.data.sites.iter().map(|span| data::quote(&position(span))).collect(),
        registers: unit.registers,
        largest_reservation: unit.largest_reservation,
    };
    fill(&templates, PROGRAM, &file)
}

/// The places where a program in `alloc` can fail.
pub fn c_sites(program: &cps::Program) -> Vec<Span> {
    let mut sites = Vec::new();
    program.for_each_block(|block| {
        sites.extend(block.bindings.iter().filter_map(|binding| match *binding {
            Binding::Let { operation, span, .. } if operations::has_site(operation) => Some(span),
            _ => None,
        }));
    });
    sites
}
