//! A position in a file's tokens, with the steps and the errors that every parser needs.

use super::lexer::{Token, TokenKind, Words, tokenise};
use super::{MAX_DEPTH, MAX_DUMP_DEPTH, dumped_ir, too_deep};
use crate::source::FileId;
use crate::{Cx, Diagnostic, Span};

/// The error is boxed to keep the frames of a deep recursion small.
pub(crate) type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Each grammar adds its rules as methods of a `Cursor` with a state `G` of its own.
pub(crate) struct Cursor<'a, G> {
    pub cx: Cx<'a>,
    /// The index of the next token.
    pub at: usize,
    source: &'a str,
    tokens: Vec<Token<'a>>,
    max_depth: usize,
    /// How many [`Self::nested`] calls are running.
    depth: usize,
    /// The height of the tree that the innermost of them has built so far.
    height: usize,
    /// The index at which [`Self::expect`] or a group last failed, and the token that it wanted there.
    wanted: (usize, &'static str),
    pub state: G,
}

impl<'a, G> Cursor<'a, G> {
    pub fn new(cx: Cx<'a>, file: FileId, state: G) -> Self {
        Self::with_words(cx, file, state, Words::Cp)
    }

    pub fn with_words(cx: Cx<'a>, file: FileId, state: G, words: Words) -> Self {
        let source = cx.sources.get(file).map_or("", |file| cx.name(&file.text).as_str());
        let max_depth = if dumped_ir(cx, file).is_some() { MAX_DUMP_DEPTH } else { MAX_DEPTH };
        let tokens = tokenise(cx, file, source, words, max_depth);
        Cursor { cx, at: 0, source, tokens, max_depth, depth: 0, height: 0, wanted: (0, ""), state }
    }

    /// Past the end, the last token repeats.
    pub fn token(&self, index: usize) -> &Token<'a> {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    pub fn text(&self, index: usize) -> &'a str {
        self.token(index).text
    }

    /// The next word, bracket or symbol. It is empty before anything else.
    pub fn peek(&self) -> &'a str {
        self.text(self.at)
    }

    pub fn kind(&self) -> &TokenKind<'a> {
        &self.token(self.at).kind
    }

    pub fn at_end(&self) -> bool {
        matches!(self.kind(), TokenKind::End)
    }

    /// The span of the next token, or of all of the next symbol.
    pub fn span(&self) -> Span {
        self.token(self.at).span.to(self.token(self.at + self.width(self.at) - 1).span)
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.token(self.at.saturating_sub(1)).span)
    }

    /// How much white space comes before a token, if nothing else does on its line.
    pub fn indentation(&self, index: usize) -> Option<usize> {
        let before = &self.source[..self.token(index).span.start as usize];
        let rest = before.trim_end_matches([' ', '\t']);
        (rest.is_empty() || rest.ends_with('\n')).then_some(before.len() - rest.len())
    }

    fn width(&self, index: usize) -> usize {
        let token = self.token(index);
        if matches!(token.kind, TokenKind::Symbol) { token.text.chars().count() } else { 1 }
    }

    /// The indices of the tokens from `start` to the end of its group, without those inside other groups.
    /// A `>` always stands alone, since it may close a `<`.
    pub fn siblings(&self, start: usize) -> impl Iterator<Item = usize> {
        let next = |&index: &usize| match self.token(index).kind {
            TokenKind::Open(Some(close)) => Some(close + 1),
            _ if self.text(index).starts_with('>') => Some(index + 1),
            _ => Some(index + self.width(index)),
        };
        std::iter::successors(Some(start), next)
            .take_while(|&index| !matches!(self.token(index).kind, TokenKind::Close | TokenKind::End))
    }

    /// Takes the next token, or all of the next symbol.
    pub fn bump(&mut self) -> Span {
        let span = self.span();
        self.at += self.width(self.at);
        span
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        if found {
            self.bump();
        }
        found
    }

    pub fn expect(&mut self, text: &'static str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.missing(text)) }
    }

    /// The token that has just been found missing, if the error was of that kind.
    pub fn expectation(&self) -> &'static str {
        if self.wanted.0 == self.at { self.wanted.1 } else { "" }
    }

    fn missing(&mut self, text: &'static str) -> Box<Diagnostic> {
        self.wanted = (self.at, text);
        self.expected(&quoted(text))
    }

    /// Takes a `>`, also off the front of `>>` or `>=`.
    pub fn close_angle(&mut self) -> Parsed<()> {
        if !self.peek().starts_with('>') {
            return Err(self.expected("`>`"));
        }
        self.at += 1;
        Ok(())
    }

    /// Parses with `rule` if `text` comes first.
    pub fn after<T>(&mut self, text: &str, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        self.eat(text).then(|| rule(self)).transpose()
    }

    /// Parses the inside of the group that opens at the next token.
    pub fn group<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let opener = self.at;
        let (name, closer) = match self.peek() {
            "(" => ("`(`", ")"),
            "[" => ("`[`", "]"),
            "{" => ("`{`", "}"),
            _ => ("document", "`"),
        };
        let is_closed = matches!(self.kind(), TokenKind::Open(Some(_)));
        let start = self.bump();
        let inside = rule(self).and_then(|inside| match self.kind() {
            TokenKind::Close if is_closed => Ok(inside),
            _ => Err(self.missing(closer)),
        });
        match inside {
            Ok(_) => self.at += 1,
            // A bad token may have swallowed the closing bracket, and is then the better thing to report.
            Err(_)
                if !is_closed
                    && !matches!(self.kind(), TokenKind::Invalid(_))
                    && self.is_innermost(opener) =>
            {
                let error = Diagnostic::error(start, format!("this {name} is never closed"));
                return Err(Box::new(
                    error.also(self.span(), format!("expected {} before this", quoted(closer))),
                ));
            }
            Err(_) => {}
        }
        inside
    }

    /// Whether no other unclosed group starts between `opener` and the next token.
    fn is_innermost(&self, opener: usize) -> bool {
        !(opener + 1..self.at).any(|index| matches!(self.token(index).kind, TokenKind::Open(None)))
    }

    /// The error for a next token that is not `what`.
    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        let found = match self.kind() {
            TokenKind::Invalid(diagnostic) => return diagnostic.clone(),
            TokenKind::Int(_) | TokenKind::Double(_) => "a number".to_owned(),
            TokenKind::String(_) => "a string".to_owned(),
            TokenKind::Text(_) => "text".to_owned(),
            TokenKind::End => "the end of the file".to_owned(),
            _ => quoted(self.peek()),
        };
        Box::new(Diagnostic::error(self.span(), format!("expected {what}, found {found}")))
    }

    /// Parses a subtree. Every recursion of a grammar must pass through here, to keep within the limit.
    pub fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let beside = std::mem::take(&mut self.height);
        self.depth += 1;
        let subtree = self.within_limit().and_then(|()| rule(self));
        self.depth -= 1;
        self.height = if self.depth == 0 { 0 } else { beside.max(self.height + 1) };
        subtree
    }

    /// Counts a level that a loop puts on top of what it has parsed.
    pub fn link(&mut self) -> Parsed<()> {
        self.height += 1;
        self.within_limit()
    }

    fn within_limit(&self) -> Parsed<()> {
        if self.depth + self.height > self.max_depth {
            Err(Box::new(too_deep(self.span(), self.max_depth)))
        } else {
            Ok(())
        }
    }
}

fn quoted(token: &str) -> String {
    if token == "`" { "a backtick".to_owned() } else { format!("`{token}`") }
}
