//! The first line of a dump: its IR's name and the format's version, as in `core 1`.
//!
//! No CP program starts so, since no name is bound yet and a number is no parameter.

use std::ops::Range;

use crate::source::FileId;
use crate::syntax::{Cursor, Parsed, TokenKind};
use crate::{Cx, Diagnostic, Span};

/// The version of the dumps that this release writes.
pub const FORMAT_VERSION: u32 = 1;

pub(crate) fn header(ir: &str) -> String {
    format!("{ir} {FORMAT_VERSION}")
}

/// The IR that a file is a dump of, and where it says so. Blank lines and `--` comments may come first.
pub fn dumped_ir(cx: Cx<'_>, file: FileId) -> Option<(&'static str, Span)> {
    let (ir, line) = dump_header(&cx.sources.get(file)?.text)?;
    Some((ir, Span { file, start: line.start as u32, end: line.end as u32 }))
}

/// Like [`dumped_ir`], for text that is not yet in a file.
pub fn dump_header(text: &str) -> Option<(&'static str, Range<usize>)> {
    let mut rest = text.trim_start();
    while rest.starts_with("--") {
        rest = rest.split_once('\n')?.1.trim_start();
    }
    let line = rest.lines().next()?;
    let is_named = |ir: &&str| {
        let after = line.strip_prefix(if *ir == "js" { "// js" } else { ir }).unwrap_or_default();
        after.starts_with([' ', '\t']) && after.trim_start().starts_with(|c: char| c.is_ascii_digit())
    };
    let ir = ["surface", "core", "kinded", "object", "direct", "cps", "closure", "hoist", "alloc", "js"]
        .into_iter()
        .find(is_named)?;
    let start = text.len() - rest.len();
    Some((ir, start..start + line.len()))
}

impl<G> Cursor<'_, G> {
    pub fn header(&mut self, ir: &'static str) -> Parsed<()> {
        self.expect(ir)?;
        match self.kind() {
            TokenKind::Int(FORMAT_VERSION) => self.at += 1,
            TokenKind::Int(_) | TokenKind::Double(_) => {
                let error = Diagnostic::error(self.span(), format!("unknown version of the `{ir}` format"))
                    .note(format!("this release of fiplus reads version {FORMAT_VERSION}"))
                    .help("use the release that wrote the dump, or dump the source again");
                return Err(Box::new(error));
            }
            _ => return Err(self.expected("the version of the format")),
        }
        Ok(())
    }

    /// Takes this word if it is next on the header's line.
    pub fn flag(&mut self, word: &str) -> bool {
        self.indentation(self.at).is_none() && self.eat(word)
    }
}
