//! Whether more lines could complete a text, which is what a REPL must know.

use super::{Cp, Parser};
use crate::Context;
use crate::syntax::TokenKind;

/// How a text ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It is whole, or has an error that no more text would mend.
    Closed,
    /// Its last item lacks only a `;`, at this offset.
    BeforeSemicolon(usize),
    /// In the middle of an expression, a type or a head.
    InPhrase,
    /// In a bracket, a document or a comment.
    InGroup,
}

/// How this text of CP ends.
pub fn ending(text: &str) -> Ending {
    let cx = &Context::default();
    let mut parser = Parser::new(cx, cx.sources.add(String::new(), text.to_owned()), Cp);
    let mut in_group = false;
    for token in parser.siblings(0).map(|index| parser.token(index)) {
        match token.kind {
            TokenKind::Invalid(_) if text[token.span.start as usize..].starts_with("{-") => in_group = true,
            TokenKind::Invalid(_) => return Ending::Closed,
            TokenKind::Open(None) => in_group = true,
            _ => {}
        }
    }
    if in_group { Ending::InGroup } else { parser.ending() }
}

impl Parser<'_> {
    fn ending(&mut self) -> Ending {
        while !self.at_end() {
            let start = self.at;
            let lacks_in = self.peek() == "open" && matches!(self.token(start + 2).kind, TokenKind::End);
            let parsed = if self.opens_library(start) || lacks_in {
                self.library().map(drop)
            } else if self.starts_item(start) {
                self.nested(Self::item).map(drop)
            } else {
                self.last_expression(Self::expr).map(drop)
            };
            match parsed {
                Ok(()) => {}
                Err(_) if !self.at_end() => break,
                Err(_) if self.expectation() == ";" => {
                    return Ending::BeforeSemicolon(self.span().end as usize);
                }
                Err(_) => return Ending::InPhrase,
            }
        }
        Ending::Closed
    }
}

#[test]
fn texts_end_as_they_should() {
    let cases = [
        (Ending::Closed, &["", "-- (", "1 + 2", "x = 1; x;", "1 + * 2", "[(1]", "(\"a", "1 )", "\"(\""][..]),
        (Ending::BeforeSemicolon(8), &["f x = 12", "f x = 12 -- why", "open lib", "type A=B"]),
        (Ending::InPhrase, &["1 +", "x =", "let x = 1", "if a then b", "open a.b", "x = 1; type A"]),
        (Ending::InGroup, &["(1", "f {x: Int;", "`text", "`\\A[b", "1 {- a", "x = { a = [1];"]),
    ];
    for (expected, texts) in cases {
        texts.iter().for_each(|text| assert_eq!(ending(text), expected, "{text}"));
    }
}
