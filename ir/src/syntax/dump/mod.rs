//! What the dumps of the typed IRs have in common: the header, names, literals and types.

mod con_scope;
mod constructors;
mod header;
mod kinded_types;
mod primitives;
mod types;

use rustc_hash::FxHashMap;

use con_scope::ConScope;
pub(crate) use header::header;
pub use header::{FORMAT_VERSION, dump_header, dumped_ir};
use kinded_types::KindedScope;
pub(crate) use primitives::{infix, primitive_name};
use types::TypeScope;

use super::lexer::Words;
use super::{Cursor, Parsed, TokenKind, is_among};
use crate::literal::{Double, Literal};
use crate::source::FileId;
use crate::types::{EXPORTING, THUNK};
use crate::{Cx, Diagnostic, Name, Span};

/// Each IR adds its rules as methods of a `Reader` with a state `S` of its own.
pub(crate) type Reader<'a, S> = Cursor<'a, Dump<'a, S>>;

pub(crate) struct Dump<'a, S> {
    pub types: TypeScope<'a>,
    kinded: KindedScope<'a>,
    cons: ConScope<'a>,
    pub own: S,
}

/// What each name means where the reader is. A later binding hides an earlier one.
pub(crate) struct Scope<'a, V>(FxHashMap<&'a str, Vec<V>>);

impl<V> Default for Scope<'_, V> {
    fn default() -> Self {
        Scope(FxHashMap::default())
    }
}

impl<'a, V: Copy> Scope<'a, V> {
    pub fn bind(&mut self, text: &'a str, meaning: V) {
        self.0.entry(text).or_default().push(meaning);
    }

    pub fn unbind(&mut self, text: &'a str) {
        self.0.entry(text).or_default().pop();
    }

    pub fn get(&self, text: &str) -> Option<V> {
        self.0.get(text)?.last().copied()
    }
}

impl<'a, S> Reader<'a, S> {
    /// A reader that has taken the IR's name and the version.
    pub fn open(cx: Cx<'a>, file: FileId, ir: &'static str, own: S) -> Parsed<Self> {
        let mut reader = Self::headless(cx, file, own);
        reader.header(ir).map(|()| reader)
    }

    /// A reader at the start of the file.
    pub fn headless(cx: Cx<'a>, file: FileId, own: S) -> Self {
        Self::with_words(
            cx,
            file,
            Dump {
                types: TypeScope::default(),
                kinded: KindedScope::default(),
                cons: ConScope::default(),
                own,
            },
            Words::Printed,
        )
    }

    /// Takes the next token if it is a word that fits.
    fn word_that(&mut self, what: &str, fits: impl FnOnce(&str) -> bool) -> Parsed<&'a str> {
        let word = self.peek();
        if !matches!(self.kind(), TokenKind::Word) || !fits(word) {
            return Err(self.expected(what));
        }
        self.bump();
        Ok(word)
    }

    /// Skips a `type $name = T;`, and gives the name, its span, and where `T` starts. No `T` has any of `ends`.
    fn table_row(&mut self, ends: &[&str]) -> Parsed<Option<(&'a str, Span, usize)>> {
        if !self.eat("type") {
            return Ok(None);
        }
        let span = self.span();
        let name = self.word_that("a name that starts with `$`", |word| word.starts_with('$'))?;
        self.expect("=")?;
        let start = self.at;
        let end = self.siblings(start).find(|&index| ends.contains(&self.text(index)));
        self.at = end.unwrap_or(start);
        self.expect(";").map(|()| Some((name, span, start)))
    }

    pub fn label(&mut self) -> Parsed<Name<'a>> {
        let label = self.word_that("a label", |word| {
            word == THUNK || EXPORTING.contains(&word) || !word.contains(['#', '%', '$'])
        })?;
        Ok(self.cx.name(label))
    }

    /// A variable's text, as in `x#2`, and its name. `keywords` has spaces between them.
    pub fn variable(&mut self, keywords: &str) -> Parsed<(&'a str, Name<'a>)> {
        let is_variable = |word: &str| !word.starts_with('$') && !is_among(keywords, word);
        let text = self.word_that("a variable", is_variable)?;
        Ok((text, self.cx.name(text.split(['#', '%']).next().unwrap_or_default())))
    }

    /// A use of a variable, and what it means in the IR's scope.
    pub fn variable_in<V: Copy>(&mut self, keywords: &str, scope: fn(&S) -> &Scope<'a, V>) -> Parsed<V> {
        let (span, (text, _)) = (self.span(), self.variable(keywords)?);
        let unknown = || Box::new(Diagnostic::error(span, format!("`{text}` is not in scope")));
        scope(&self.state.own).get(text).ok_or_else(unknown)
    }

    /// Takes a literal if one is next. A number may have a sign.
    pub fn literal(&mut self) -> Parsed<Option<Literal<'a>>> {
        let is_negative = self.peek() == "-";
        let last = self.at + usize::from(is_negative || self.peek() == "(");
        let literal = match (self.peek(), &self.token(last).kind) {
            ("(", TokenKind::Close) if self.text(last) == ")" => Literal::Unit,
            ("(", _) => return Ok(None),
            (_, &TokenKind::Int(digits)) => {
                let value = if is_negative { -i64::from(digits) } else { i64::from(digits) };
                let too_large =
                    |_| Diagnostic::error(self.token(last).span, "this number does not fit in an `Int`");
                Literal::Int(i32::try_from(value).map_err(too_large)?)
            }
            (_, &TokenKind::Double(value)) => {
                Literal::Double(Double::new(if is_negative { -value } else { value }))
            }
            ("", &TokenKind::String(text)) => Literal::String(text),
            (word @ ("true" | "false"), _) => Literal::Bool(word == "true"),
            _ => return Ok(None),
        };
        self.at = last + 1;
        Ok(Some(literal))
    }

    /// Parses the inside of a group, which must open with this bracket.
    pub fn inside<T>(&mut self, bracket: &str, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.peek() == bracket { self.group(rule) } else { Err(self.expected(&format!("`{bracket}`"))) }
    }
}
