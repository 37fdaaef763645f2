//! The parser of CP, by recursive descent. Where two forms start alike it looks ahead, and never backtracks.

mod application;
mod document;
mod dump;
mod ending;
mod expr;
mod habits;
mod interface;
mod param;
mod record;
mod recover;
mod types;

pub use ending::{Ending, ending};

use super::{Alias, Binding, Expr, Ident, Item};
use crate::source::FileId;
use crate::syntax::{Cursor, Grammar, Parsed, TokenKind};
use crate::{Cx, Diagnostic, Name, Span};

struct Cp;

impl Grammar for Cp {
    #[rustfmt::skip]
    fn is_reserved(word: &str) -> bool {
        matches!(
            word,
            "true" | "false" | "undefined" | "if" | "then" | "else" | "toString" | "fix" | "trait" | "implements"
                | "inherits" | "override" | "new" | "fold" | "unfold" | "let" | "letrec" | "open" | "in" | "with"
                | "ref" | "switch" | "as" | "case" | "type" | "interface" | "extends" | "forall" | "Int"
                | "Double" | "String" | "Bool" | "Top" | "Bot" | "Trait" | "Ref"
        )
    }
}

type Parser<'a> = Cursor<'a, Cp>;

/// What could be read of a file.
#[non_exhaustive]
pub struct ParsedFile<'a> {
    pub items: &'a [Item<'a>],
    pub result: Option<Expr<'a>>,
    /// One for each item that has any, and those of libraries.
    pub errors: Vec<Diagnostic>,
    /// The text of the items that have errors.
    pub skipped: Vec<Span>,
}

/// Parses a file into its items and its result, and leaves out those that have errors.
///
/// `open` is asked for the index of each library's module, in order.
pub fn parse_file<'a>(
    cx: Cx<'a>,
    file: FileId,
    open: &mut dyn FnMut(Ident<'a>) -> Result<usize, Vec<Diagnostic>>,
) -> ParsedFile<'a> {
    Parser::new(cx, file, Cp).module(&|_| false, open)
}

impl<'a> Parser<'a> {
    /// Reads to the end of the file, or until `ends` says so between two items.
    fn module(
        &mut self,
        ends: &dyn Fn(&Self) -> bool,
        open: &mut dyn FnMut(Ident<'a>) -> Result<usize, Vec<Diagnostic>>,
    ) -> ParsedFile<'a> {
        let (mut items, mut result, mut errors, mut skipped) = (Vec::new(), None, Vec::new(), Vec::new());
        while !self.at_end() && !ends(self) && !self.gives_up(&mut errors) {
            let start = self.at;
            let outcome = if self.opens_library(start) {
                self.library().map(|name| match open(name) {
                    Ok(module) => items.push(Item::Open { name, module }),
                    Err(faults) => errors.extend(faults),
                })
            } else if self.starts_item(start) {
                self.nested(Self::item).map(|item| items.push(item))
            } else {
                self.last_expression(Self::expr).map(|expr| result = Some(expr))
            };
            if let Err(error) = outcome {
                errors.push(self.recover(start, *error));
                skipped.push(Span { end: self.span().start, ..self.token(start).span });
            }
        }
        ParsedFile { items: self.cx.list(items), result, errors, skipped }
    }

    fn opens_library(&self, index: usize) -> bool {
        self.text(index) == "open" && self.is_name(index + 1) && self.text(index + 2) == ";"
    }

    fn starts_item(&self, index: usize) -> bool {
        matches!(self.text(index), "type" | "interface") || self.starts_definition(index)
    }

    /// Whether a word starts the head of a definition, which only the `=` after it shows.
    fn starts_definition(&self, index: usize) -> bool {
        let is_param = |&index: &usize| self.is_name(index) || matches!(self.text(index), "_" | "(" | "{");
        let mut after_params = self.siblings(index + 1).skip_while(is_param).map(|index| self.text(index));
        let has_head = matches!(self.token(index).kind, TokenKind::Word)
            && match after_params.next() {
                Some(":") => after_params.find(|text| matches!(*text, "=" | ";")) == Some("="),
                next => next == Some("="),
            };
        // A reserved word is taken for a name only where it can be nothing else, to say that it is reserved.
        has_head && (self.is_name(index) || matches!(self.text(index + 1), "=" | ":"))
    }

    fn library(&mut self) -> Parsed<Ident<'a>> {
        self.bump();
        let name = self.label()?;
        self.expect(";")?;
        Ok(name)
    }

    fn item(&mut self) -> Parsed<Item<'a>> {
        let item = match self.peek() {
            "type" | "interface" if self.text(self.at + 1) != "=" => self.type_item()?,
            _ => Item::Term(self.binding()?),
        };
        self.expect(";")?;
        Ok(item)
    }

    fn type_item(&mut self) -> Parsed<Item<'a>> {
        let is_interface = self.peek() == "interface";
        self.bump();
        let name = self.type_name()?;
        let (mut sorts, mut params) = (Vec::new(), Vec::new());
        while self.eat("<") {
            self.link()?;
            sorts.push(self.type_name()?);
            self.close_angle()?;
        }
        while self.is_name(self.at) {
            self.link()?;
            params.push(self.type_name()?);
        }
        let cx = self.cx;
        let alias = |body| cx.alloc(Alias { name, sorts: cx.list(sorts), params: cx.list(params), body });
        if is_interface {
            let extends = self.after("extends", Self::sorted_type)?;
            Ok(Item::Interface { alias: alias(self.record_type()?), extends })
        } else {
            self.expect("=")?;
            Ok(Item::Type(alias(self.ty()?)))
        }
    }

    /// `name X (x: A) : T = value`
    fn binding(&mut self) -> Parsed<&'a Binding<'a>> {
        let name = self.term_name()?;
        let type_params = self.type_params(false)?;
        let params = self.params()?;
        let result = self.after(":", Self::ty)?;
        self.expect("=")?;
        let value = self.expr()?;
        Ok(self.cx.alloc(Binding { name, type_params, params, result, value }))
    }

    fn label(&mut self) -> Parsed<Ident<'a>> {
        self.name("a label")
    }

    fn term_name(&mut self) -> Parsed<Ident<'a>> {
        if self.is_upper_name(self.at) {
            let note = "names that start in upper case are types and constructors";
            return Err(Box::new(self.expected("a name in lower case").note(note)));
        }
        self.name("a name")
    }

    fn type_name(&mut self) -> Parsed<Ident<'a>> {
        if self.is_name(self.at) && !self.is_upper_name(self.at) {
            return Err(self.expected("a name in upper case"));
        }
        self.name("the name of a type")
    }

    /// `_`, or what `name` parses.
    fn binder(&mut self, name: fn(&mut Self) -> Parsed<Ident<'a>>) -> Parsed<Ident<'a>> {
        if self.peek() == "_" { Ok(Ident { name: Name::NONE, span: self.bump() }) } else { name(self) }
    }

    /// As [`Self::list`], with errors that guess what was meant.
    fn separated<T>(&mut self, element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.list_or(Self::missing_separator, element)
    }
}
