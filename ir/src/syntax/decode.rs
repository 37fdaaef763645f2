//! From the bytes of a file, as an editor saved them, to its text.

use super::MAX_FILE_SIZE;
use crate::source::FileId;
use crate::{Cx, Diagnostic, Span};

/// Adds a file to the sources. It is UTF-8, or UTF-16 with a byte-order mark, with any kind of line end.
pub fn decode(cx: Cx<'_>, path: &str, bytes: &[u8]) -> Result<FileId, Diagnostic> {
    if bytes.len() > MAX_FILE_SIZE {
        let message = format!("`{path}` is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20);
        return Err(Diagnostic::error(Span::NONE, message).help("split it into libraries"));
    }
    let (encoding, decoded) = match bytes {
        [0xFF, 0xFE, rest @ ..] => ("UTF-16", utf16(rest, u16::from_le_bytes)),
        [0xFE, 0xFF, rest @ ..] => ("UTF-16", utf16(rest, u16::from_be_bytes)),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => ("UTF-8", utf8(rest)),
    };
    let (Ok(text) | Err(text)) = &decoded;
    let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
    if decoded.is_ok() {
        return Ok(cx.sources.add(path.to_owned(), text));
    }
    let start = text.len() as u32;
    text.push(char::REPLACEMENT_CHARACTER);
    let end = text.len() as u32;
    let span = Span { file: cx.sources.add(path.to_owned(), text), start, end };
    Err(Diagnostic::error(span, format!("this file is not valid {encoding}"))
        .label("these bytes are no character")
        .help("save the file as UTF-8"))
}

/// The text, or as much of it as comes before the first fault.
type Decoded = Result<String, String>;

fn utf8(bytes: &[u8]) -> Decoded {
    match bytes.utf8_chunks().next() {
        Some(chunk) if !chunk.invalid().is_empty() => Err(chunk.valid().to_owned()),
        chunk => Ok(chunk.map_or("", |chunk| chunk.valid()).to_owned()),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let Ok(c) = decoded else { return Err(text) };
        text.push(c);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(text) }
}
