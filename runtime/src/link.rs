//! What joins the modules of a program that was compiled separately.
//!
//! Each has its own support code, but for the few helpers whose identity matters. Those are in one shared module.

use fiplus_ir::js;
use serde::Serialize;

use crate::render::{RenderError, fill};
use crate::support;

/// The name of the shared module's file.
pub const SHARED_MODULE: &str = "fiplus.shared.mjs";

/// How a module relates to the others in its folder.
pub struct Link {
    /// A library's, which changes whenever its clients must be compiled again. A program has none.
    pub signature: Option<String>,
    /// The file and the signature of each library that it opens.
    pub opens: Vec<(String, String)>,
}

/// What the templates see of a [`Link`].
#[derive(Serialize)]
pub(crate) struct Imports {
    shared: &'static str,
    program: &'static str,
    entry: &'static str,
    signature: Option<String>,
    opens: Vec<Import>,
}

#[derive(Serialize)]
struct Import {
    file: String,
    url: String,
    signature: String,
}

impl Link {
    /// The function that runs the libraries and then the program.
    pub(crate) const ENTRY: &str = "$linked";

    pub(crate) fn imports(&self) -> Imports {
        let import = |(file, signature): &(String, String)| Import {
            file: js::quote(file),
            url: js::quote(&format!("./{file}")),
            signature: js::quote(signature),
        };
        Imports {
            shared: SHARED_MODULE,
            program: js::Program::ENTRY,
            entry: Self::ENTRY,
            signature: self.signature.as_deref().map(js::quote),
            opens: self.opens.iter().map(import).collect(),
        }
    }
}

/// The text of [`SHARED_MODULE`]. It is the same for every program.
pub fn render_shared() -> Result<String, RenderError> {
    #[derive(Serialize)]
    struct Shared {
        support: Vec<&'static str>,
    }
    let template = (SHARED_MODULE, include_str!("../templates/shared.mjs"));
    fill(&[template], SHARED_MODULE, &Shared { support: shared_support()? })
}

pub(crate) fn shared_support() -> Result<Vec<&'static str>, RenderError> {
    support::JS.select(vec!["CPError", "$Cell", "$definitions"]).map_err(RenderError::no_helper)
}
