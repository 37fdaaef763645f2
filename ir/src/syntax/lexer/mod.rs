//! From text to tokens.
//!
//! The lexer never fails: a fault becomes a token that holds its diagnostic, which a parser reports when it
//! gets there. It knows no reserved words. It pairs the brackets, so that a parser can look past a group in
//! one step and need never backtrack.

mod document;
mod faults;
mod string;

pub use string::unquote;

use unicode_general_category::{GeneralCategory, get_general_category};

use super::too_deep;
use crate::source::FileId;
use crate::{Cx, Diagnostic, Name, Span};

pub(crate) struct Token<'a> {
    pub kind: TokenKind<'a>,
    /// The word, bracket or symbol that starts here. It is empty for the other kinds.
    pub text: &'a str,
    pub span: Span,
}

pub(crate) enum TokenKind<'a> {
    Word,
    /// Saturating.
    Int(u32),
    Double(f64),
    String(Name<'a>),
    /// One character of an operator. The token's text is the longest operator that starts with it, so that
    /// `>>` can be read as one symbol or as two.
    Symbol,
    /// A bracket or backtick, with the index of the token that closes it.
    Open(Option<usize>),
    Close,
    /// A run of a document's text.
    Text(Name<'a>),
    Invalid(Box<Diagnostic>),
    End,
}

/// What counts as one word.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Words {
    Cp,
    /// Digits after a `.` are a label, so that `t.1.2` holds no `Double`.
    Ml,
    /// An apostrophe that is in no word is a symbol.
    Fi,
    /// Also the names that printers make up: `x#2`, `%1` and `$name`. Digits that touch a `.` are a label.
    Printed,
}

const LONG_SYMBOLS: [&str; 19] = [
    "->", "=>", "==", "!=", "<=", ">=", "&&", "||", "++", "!!", ",,", "+,", ",+", "\\-", "\\\\", "/\\", ":=",
    ">>", "..",
];

/// The tokens of a file. The last is [`TokenKind::End`].
pub(super) fn tokenise<'a>(
    cx: Cx<'a>,
    file: FileId,
    text: &'a str,
    words: Words,
    max_depth: usize,
) -> Vec<Token<'a>> {
    let mut lexer = Lexer {
        cx,
        file,
        text,
        words,
        max_depth,
        at: 0,
        tokens: Vec::new(),
        closers: Vec::new(),
        fatal: None,
    };
    // No name is bound yet, so `#!` can be the length of a reference's contents only before a parenthesis.
    if text.strip_prefix("#!").is_some_and(|rest| !rest.trim_start_matches(' ').starts_with('(')) {
        lexer.at = lexer.length_while(|c| c != '\n');
    }
    while lexer.skip_trivia() {
        lexer.token();
    }
    if let Some(fault) = lexer.fatal {
        lexer.tokens =
            vec![Token { span: fault.span(), text: "", kind: TokenKind::Invalid(Box::new(fault)) }];
    }
    let end = lexer.tokens.last().map_or(0, |last| last.span.end);
    lexer.tokens.push(Token { kind: TokenKind::End, text: "", span: Span { file, start: end, end } });
    lexer.tokens
}

/// Whether a name starts in upper case.
pub(crate) fn is_upper(name: &str) -> bool {
    use GeneralCategory::*;
    name.starts_with(|c| matches!(get_general_category(c), UppercaseLetter | TitlecaseLetter))
}

/// Whether the text is one word of a source file.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(is_letter) && text.chars().all(continues_name)
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || !c.is_ascii() && get_general_category(c).abbreviation().starts_with('L')
}

/// Marks count, since many scripts cannot spell a word without them.
fn continues_name(c: char) -> bool {
    match c {
        '_' | '\'' => true,
        _ if c.is_ascii() => c.is_ascii_alphanumeric(),
        _ => get_general_category(c).abbreviation().starts_with(['L', 'M', 'N']),
    }
}

struct Lexer<'a> {
    cx: Cx<'a>,
    file: FileId,
    text: &'a str,
    words: Words,
    max_depth: usize,
    at: usize,
    tokens: Vec<Token<'a>>,
    /// What each group that is open waits for.
    closers: Vec<char>,
    /// A fault that makes the whole file unreadable.
    fatal: Option<Diagnostic>,
}

impl<'a> Lexer<'a> {
    /// Reads one token, or a whole group.
    fn token(&mut self) {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else { return };
        match first {
            '(' => self.group(')', Self::code),
            '[' => self.group(']', Self::code),
            '{' => self.group('}', Self::code),
            '`' => self.group('`', Self::document),
            '"' => self.string(),
            '0'..='9' => self.number(),
            '%' | '$' if self.words == Words::Printed && rest[1..].starts_with(continues_name) => {
                self.word(1)
            }
            _ if is_letter(first) => self.word(0),
            '\'' if self.words == Words::Fi => self.symbol(),
            '\'' | '“' | '”' | '„' | '‘' | '’' => self.foreign_string(first),
            ')' | ']' | '}' => self.stray(first),
            '_' if rest[1..].starts_with(continues_name) => self.stray(first),
            '/' if rest[1..].starts_with(['/', '*']) => self.foreign_comment(),
            _ if first.is_ascii_punctuation() || first == '√' => self.symbol(),
            _ => self.stray(first),
        }
    }

    fn word(&mut self, sigil: usize) {
        let after_name = self.rest()[sigil..].trim_start_matches(continues_name);
        let after = match after_name.strip_prefix('#') {
            Some(count)
                if self.words == Words::Printed && count.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                count.trim_start_matches(|c: char| c.is_ascii_digit())
            }
            _ => after_name,
        };
        self.push(TokenKind::Word, self.rest().len() - after.len());
    }

    fn symbol(&mut self) {
        let rest = self.rest();
        let length = rest.chars().next().map_or(0, char::len_utf8);
        let long = LONG_SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol));
        let text = long.filter(|_| !rest[length..].starts_with("--")).unwrap_or(&rest[..length]);
        let span = self.advance(length);
        self.tokens.push(Token { kind: TokenKind::Symbol, text, span });
    }

    fn number(&mut self) {
        let rest = self.rest();
        let digits_end = |start: usize, radix| {
            let count = rest[start..].chars().take_while(|c| c.is_digit(radix)).count();
            (count > 0).then_some(start + count)
        };
        let after = |end: usize, marks: &[&str], radix| {
            let mark = marks.iter().find(|mark| rest[end..].starts_with(**mark))?;
            digits_end(end + mark.len(), radix)
        };
        let int = |digits, radix| TokenKind::Int(u32::from_str_radix(digits, radix).unwrap_or(u32::MAX));
        let whole = self.length_while(|c| c.is_ascii_digit());
        let is_label = |dot: &Token<'_>| match self.words {
            Words::Cp | Words::Fi => false,
            Words::Ml => true,
            Words::Printed => dot.span.end as usize == self.at,
        };
        if self.tokens.last().is_some_and(|last| last.text == "." && is_label(last)) {
            return self.push(int(&rest[..whole], 10), whole);
        }
        for (marks, radix) in [(["0x", "0X"], 16), (["0o", "0O"], 8)] {
            if let Some(end) = after(0, &marks, radix) {
                return self.push(int(&rest[2..end], radix), end);
            }
        }
        let fraction = after(whole, &["."], 10).unwrap_or(whole);
        let end = after(fraction, &["e+", "e-", "e", "E+", "E-", "E"], 10).unwrap_or(fraction);
        if end == whole {
            self.push(int(&rest[..end], 10), end);
        } else {
            self.push(TokenKind::Double(rest[..end].parse().expect("Rust reads every CP double")), end);
        }
    }

    fn string(&mut self) {
        let (length, value) = string::read(self.rest());
        let kind = match value {
            Ok(value) => TokenKind::String(self.cx.name(&value)),
            Err(fault) => {
                let span = self.span(fault.range.start, fault.range.end);
                TokenKind::Invalid(Box::new(Diagnostic::error(span, fault.message).help(fault.help)))
            }
        };
        self.push(kind, length);
    }

    /// Reads an opening bracket, the contents, and the closing bracket if they stop at it.
    fn group(&mut self, closer: char, contents: fn(&mut Self)) {
        if self.closers.len() > self.max_depth {
            return self.give_up(too_deep(self.span(0, 1), self.max_depth));
        }
        let opener = self.tokens.len();
        self.push(TokenKind::Open(None), 1);
        self.closers.push(closer);
        contents(self);
        self.closers.pop();
        if self.rest().starts_with(closer) {
            self.tokens[opener].kind = TokenKind::Open(Some(self.tokens.len()));
            self.push(TokenKind::Close, 1);
        }
    }

    fn code(&mut self) {
        while self.skip_trivia() && !self.at_closer() {
            self.token();
        }
    }

    /// Whether the next character closes this group or one just around it, which leaves this one unclosed.
    fn at_closer(&self) -> bool {
        self.closers.iter().rev().take(3).any(|&closer| closer != '`' && self.rest().starts_with(closer))
    }

    /// Skips white space and comments, and tells whether anything follows.
    fn skip_trivia(&mut self) -> bool {
        loop {
            match self.rest().as_bytes() {
                [b' ' | b'\t'..=b'\r', ..] => self.at += 1,
                [b'-', b'-', ..] => self.at += self.length_while(|c| c != '\n'),
                [b'{', b'-', ..] => self.block_comment(),
                rest => return !rest.is_empty(),
            }
        }
    }

    fn block_comment(&mut self) {
        let bytes = self.rest().as_bytes();
        let (mut depth, mut length) = (1, 2);
        while depth > 0 {
            match bytes[length..] {
                [b'{', b'-', ..] => (depth, length) = (depth + 1, length + 2),
                [b'-', b'}', ..] => (depth, length) = (depth - 1, length + 2),
                [_, ..] => length += 1,
                [] => {
                    let help = "end it with `-}`; comments nest, so each `{-` inside needs its own";
                    self.invalid(2, "this comment is never closed", help);
                    self.at = self.text.len();
                    return;
                }
            }
        }
        self.at += length;
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn length_while(&self, test: impl Fn(char) -> bool) -> usize {
        self.rest().find(|c| !test(c)).unwrap_or(self.rest().len())
    }

    /// A span by its offsets from the next character.
    fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start: (self.at + start) as u32, end: (self.at + end) as u32 }
    }

    fn advance(&mut self, length: usize) -> Span {
        let span = self.span(0, length);
        self.at += length;
        span
    }

    fn push(&mut self, kind: TokenKind<'a>, length: usize) {
        let is_spelt = matches!(kind, TokenKind::Word | TokenKind::Open(_) | TokenKind::Close);
        let text = if is_spelt { &self.rest()[..length] } else { "" };
        let span = self.advance(length);
        self.tokens.push(Token { kind, text, span });
    }
}
