//! The parser of `.fi` files, by recursive descent over CP's tokens. Names of types start in upper case, which
//! tells a type argument from any other.

mod expr;
mod items;
mod types;

use rustc_hash::FxHashSet;

use super::{Expr, ExprKind};
use crate::source::FileId;
use crate::surface::Ident;
use crate::syntax::{Cursor, Grammar, Parsed, Words};
use crate::{Cx, Diagnostic, Name, Span};

#[derive(Default)]
struct Fi {
    /// The indices of the tokens that start a line with no indentation, outside all brackets.
    margin: FxHashSet<usize>,
}

impl Grammar for Fi {
    const OFFERS_PRIME: bool = false;

    #[rustfmt::skip]
    fn is_reserved(word: &str) -> bool {
        matches!(
            word,
            "true" | "false" | "if" | "then" | "else" | "let" | "rec" | "in" | "type" | "with" | "forall"
        )
    }
}

type Parser<'a> = Cursor<'a, Fi>;

/// Parses a file, or gives an error for each definition that has any.
pub fn parse_file<'a>(cx: Cx<'a>, file: FileId) -> Result<Expr<'a>, Vec<Diagnostic>> {
    let mut parser = Parser::with_words(cx, file, Fi::default(), Words::Fi);
    parser.state.margin = parser.siblings(0).filter(|&index| parser.indentation(index) == Some(0)).collect();
    let (first, mut entries, mut errors) = (parser.span(), Vec::new(), Vec::new());
    while !parser.at_end() && !parser.gives_up(&mut errors) {
        let start = parser.at;
        match parser.nested(Parser::entry) {
            Ok(entry) => entries.push(entry),
            Err(error) => errors.push(parser.recover(start, *error)),
        }
    }
    if errors.is_empty() { Ok(parser.block(entries, first)) } else { Err(errors) }
}

impl<'a> Parser<'a> {
    /// A node that reaches from `start` to the last token taken.
    fn node(&self, kind: ExprKind<'a>, start: Span) -> Expr<'a> {
        Expr { kind: Box::new(kind), span: self.since(start) }
    }

    /// What starts there is no argument, so the line before needs no `;`.
    fn at_margin(&self) -> bool {
        self.state.margin.contains(&self.at)
    }

    /// The name of a value, or `_`.
    fn binder(&mut self) -> Parsed<Ident<'a>> {
        if self.peek() == "_" {
            return Ok(Ident { name: Name::NONE, span: self.bump() });
        }
        if self.is_upper_name(self.at) {
            return Err(Box::new(
                self.expected("a name").help("only the names of types start in upper case"),
            ));
        }
        self.name("a name")
    }

    fn type_name(&mut self) -> Parsed<Ident<'a>> {
        if self.is_name(self.at) && !self.is_upper_name(self.at) {
            return Err(Box::new(self.expected("a type").help("the name of a type starts in upper case")));
        }
        self.name("a type")
    }

    /// Any number of type names, each of which is a level.
    fn type_names(&mut self) -> Parsed<Vec<Ident<'a>>> {
        let mut names = Vec::new();
        while self.is_name(self.at) {
            self.link()?;
            names.push(self.type_name()?);
        }
        Ok(names)
    }

    /// `label SEPARATOR value, …` up to the end of the group: the first field, and the others.
    fn fields<T>(
        &mut self,
        separator: &'static str,
        value: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<(Field<'a, T>, Vec<Field<'a, T>>)> {
        let field = |parser: &mut Self| -> Parsed<_> {
            let label = parser.name("a label")?;
            parser.expect(separator)?;
            Ok((label, value(parser)?))
        };
        let (first, mut others) = (field(self)?, Vec::new());
        while self.eat(",") && self.peek() != "}" {
            self.link()?;
            others.push(field(self)?);
        }
        Ok((first, others))
    }

    /// Moves to the next definition that starts a line, and gives the error to report.
    fn recover(&mut self, start: usize, error: Diagnostic) -> Diagnostic {
        let habit = match (self.peek(), self.expectation()) {
            ("->" | "=>", ".") => Some("a function is written `\\(x : Int). body`"),
            (",", ")") => Some("a merge is written `a ,, b`, and a call of two arguments `f a b`"),
            ("@" | "[", ";" | ")") => Some("a type is passed like any argument, as in `f Int`"),
            (";", "}") => Some("fields are separated by `,`"),
            (_, "else") => Some("every `if` has an `else`"),
            ("=", ";") => Some("a definition starts with `let`, and equality is written `==`"),
            _ => None,
        };
        let next = self
            .siblings(start)
            .skip(1)
            .find(|&index| index >= self.at && self.starts_item(index) && self.indentation(index) == Some(0));
        self.at = next.unwrap_or(usize::MAX / 2);
        match habit.filter(|_| error.help.is_none()) {
            Some(help) => error.help(help),
            None => error,
        }
    }
}

type Field<'a, T> = (Ident<'a>, T);
