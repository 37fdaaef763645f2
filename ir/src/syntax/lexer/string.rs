//! String literals, which have Haskell's escapes.

use std::ops::Range;

/// What is wrong with a literal. The range counts from its opening quote.
pub(super) struct Fault {
    pub range: Range<usize>,
    pub message: &'static str,
    pub help: &'static str,
}

/// The names of the codes from 0 to 32.
const ASCII_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI",
    "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS",
    "US", "SP",
];

/// The value of the text, if it is one literal and nothing more.
pub fn unquote(text: &str) -> Option<String> {
    let (length, value) = text.starts_with('"').then(|| read(text))?;
    value.ok().filter(|_| length == text.len())
}

/// Reads the literal at the start of `text`, and gives its length in bytes with its value.
pub(super) fn read(text: &str) -> (usize, Result<String, Fault>) {
    // UTF-16, so that two escapes can spell a surrogate pair.
    let mut units = Vec::new();
    let mut first_fault = None;
    let mut at = 1;
    loop {
        let (length, code) = match text[at..].chars().next() {
            Some('"') => break,
            None | Some('\n') => {
                let help = "end it with `\"` on the same line; a line break inside a string is written `\\n`";
                return (at, Err(Fault { range: 0..at, message: "this string is never closed", help }));
            }
            Some('\t') => (1, Err(("a string cannot hold a raw tab", "write `\\t`"))),
            Some('\\') => {
                let (length, code) = escape(&text[at + 1..]);
                (length + 1, code)
            }
            Some(c) => (c.len_utf8(), Ok(Some(c.into()))),
        };
        match code {
            Ok(None) => {}
            Ok(Some(code)) => match char::from_u32(code) {
                Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
                None => units.push(code as u16),
            },
            Err((message, help)) => {
                first_fault.get_or_insert(Fault { range: at..at + length, message, help });
            }
        }
        at += length;
    }
    let unpaired = |_| Fault {
        range: 0..at + 1,
        message: "this string holds half of a surrogate pair",
        help: "write the code of the whole character, as in `\\x1F600`",
    };
    (at + 1, first_fault.map_or_else(|| String::from_utf16(&units).map_err(unpaired), Err))
}

/// The code that an escape stands for, if any, or a message and its help.
type Escaped = Result<Option<u32>, (&'static str, &'static str)>;

/// Reads what follows a backslash.
fn escape(text: &str) -> (usize, Escaped) {
    let is_digit = |byte: &u8, radix| char::from(*byte).is_digit(radix);
    match text.as_bytes() {
        [c @ (b'\\' | b'"' | b'\''), ..] => (1, Ok(Some((*c).into()))),
        [b'&', ..] => (1, Ok(None)),
        [b'^', c @ b'@'..=b'_', ..] => (2, Ok(Some((c - b'@').into()))),
        [b'0'..=b'9', ..] => numeric(text, 0, 10),
        [b'x', digit, ..] if is_digit(digit, 16) => numeric(text, 1, 16),
        [b'o', digit, ..] if is_digit(digit, 8) => numeric(text, 1, 8),
        [c, ..] if c.is_ascii_whitespace() => {
            let rest = text.trim_ascii_start();
            if rest.starts_with('\\') {
                (text.len() - rest.len() + 1, Ok(None))
            } else {
                (0, Err(("this gap is never closed", "end the white space with another `\\`")))
            }
        }
        _ => {
            let letters = ["a", "b", "t", "n", "v", "f", "r"].into_iter().zip(7..);
            // `SOH` comes before `SO`, so the longest name wins.
            let mut names = letters.chain(ASCII_NAMES.into_iter().zip(0..)).chain([("DEL", 127)]);
            match names.find(|(name, _)| text.starts_with(name)) {
                Some((name, code)) => (name.len(), Ok(Some(code))),
                None => {
                    let help = "a backslash is written `\\\\`, and a character's code `\\233` or `\\xE9`";
                    (text.chars().next().map_or(0, char::len_utf8), Err(("unknown escape in a string", help)))
                }
            }
        }
    }
}

fn numeric(text: &str, prefix: usize, radix: u32) -> (usize, Escaped) {
    let end = prefix + text[prefix..].chars().take_while(|c| c.is_digit(radix)).count();
    match u32::from_str_radix(&text[prefix..end], radix) {
        Ok(code) if code <= char::MAX.into() => (end, Ok(Some(code))),
        _ => {
            (end, Err(("no character has this code", "the last is `\\x10FFFF`; `\\&` ends an escape early")))
        }
    }
}
