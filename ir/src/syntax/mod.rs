//! What the parsers and printers of all the IRs share.
//!
//! Reading goes from `decode` through `lexer` to `cursor`, with `grammar` and `phrases` for source languages and
//! `dump` for dumps. Printing has `writer`, with `names`, `abbreviations` and `layout`.

mod abbreviations;
mod cursor;
mod decode;
mod dump;
mod grammar;
mod layout;
mod lexer;
mod names;
mod phrases;
mod writer;

pub(crate) use abbreviations::Abbreviations;
pub(crate) use cursor::{Cursor, Parsed};
pub use decode::decode;
pub use dump::{FORMAT_VERSION, dump_header, dumped_ir};
pub(crate) use dump::{Reader, Scope, header, infix, primitive_name};
pub(crate) use grammar::Grammar;
pub(crate) use layout::Layout;
pub use lexer::unquote;
pub(crate) use lexer::{TokenKind, Words, is_name, is_upper};
pub(crate) use names::{Names, Variable, claim_type_name, is_among};
pub(crate) use writer::{Writer, literal_source};

use crate::source::FileId;
use crate::{Cx, Diagnostic, Span};

/// The most bytes that one file may have.
pub const MAX_FILE_SIZE: usize = 8 << 20;

/// How deep a definition may nest. Each link of a chain, such as a `++` or a document's piece, is a level.
pub const MAX_DEPTH: usize = 50_000;

/// The same for a dump, in which each piece of a document has become several levels.
const MAX_DUMP_DEPTH: usize = 2 * MAX_DEPTH;

/// Whether a file has this word, outside its comments and strings.
pub fn has_word(cx: Cx<'_>, file: FileId, word: &str) -> bool {
    let Some(source) = cx.sources.get(file) else { return false };
    let tokens = lexer::tokenise(cx, file, cx.name(&source.text).as_str(), Words::Printed, MAX_DUMP_DEPTH);
    tokens.iter().any(|token| matches!(token.kind, TokenKind::Word) && token.text == word)
}

fn too_deep(span: Span, limit: usize) -> Diagnostic {
    Diagnostic::error(span, format!("this is nested more than {limit} levels deep"))
        .note("each operator, argument, field or document piece of a chain counts as a level")
        .help("split it into several definitions")
}
