//! The constants of a C file: literals, and the places where it can fail.

use std::fmt::Write;

use fiplus_ir::Span;
use fiplus_ir::literal::Literal;
use indexmap::IndexSet;

/// C promises no longer string literal.
const LONGEST_STRING: usize = 4095;

#[derive(Default)]
pub(super) struct Data {
    strings: IndexSet<String>,
    pub sites: IndexSet<Span>,
}

impl Data {
    pub fn literal(&mut self, literal: Literal) -> String {
        match literal {
            Literal::Int(n) => format!("fi_int({n})"),
            Literal::Bool(truth) => format!("fi_int({})", u8::from(truth)),
            Literal::Unit => "fi_int(0)".to_owned(),
            Literal::Double(x) => {
                // Another NaN might wrap around to an address.
                let bits = if x.value().is_nan() { 0x7ff8 << 48 } else { x.value().to_bits() };
                format!("fi_double_bits({bits:#x}u /* {x} */)")
            }
            Literal::String(text) => self.string(text.as_str()),
        }
    }

    pub fn string(&mut self, text: &str) -> String {
        format!("fi_address(&string{})", self.strings.insert_full(text.to_owned()).0)
    }

    pub fn site(&mut self, span: Span) -> String {
        format!("fi_int({})", self.sites.insert_full(span).0)
    }

    /// The support code that the definitions need.
    pub fn helpers(&self) -> &'static str {
        if self.strings.is_empty() { "" } else { "fi_literal fi_literal_of" }
    }

    pub fn definitions(&self) -> String {
        let mut code = String::new();
        for (number, text) in self.strings.iter().enumerate() {
            let mut bytes = quote(text);
            if text.len() > LONGEST_STRING {
                let line = |line: &[u8]| line.iter().map(|byte| format!("{byte},")).collect::<String>();
                let lines = Vec::from_iter(text.as_bytes().chunks(24).map(line)).join("\n  ");
                let _ = writeln!(code, "static const unsigned char bytes{number}[] = {{\n  {lines}\n}};");
                bytes = format!("bytes{number}");
            }
            let _ = writeln!(
                code,
                "static const fi_literal string{number} = fi_literal_of({}, {bytes});",
                text.len()
            );
        }
        code
    }
}

/// A string literal in ASCII, with no trigraph.
pub(super) fn quote(text: &str) -> String {
    let escape = |byte: u8| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b'\n' => "\\n".to_owned(),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", String::from_iter(text.bytes().map(escape)))
}
