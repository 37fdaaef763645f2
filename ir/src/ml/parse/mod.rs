//! The parser of `.lml` files, by recursive descent over CP's tokens.

mod atom;
mod expr;
mod pattern;
mod recover;

use rustc_hash::FxHashMap;

use super::{Binding, Expr, ExprKind, Id, Program};
use crate::literal::Literal;
use crate::source::FileId;
use crate::surface::Ident;
use crate::syntax::{Cursor, Grammar, Parsed, TokenKind, Words};
use crate::{Cx, Diagnostic, Name, Span};

struct Ml {
    ids: u32,
}

impl Grammar for Ml {
    #[rustfmt::skip]
    fn is_reserved(word: &str) -> bool {
        matches!(
            word,
            "true" | "false" | "undefined" | "if" | "then" | "else" | "toString" | "let" | "letrec" | "in" | "with"
                | "case" | "of"
        )
    }
}

type Parser<'a> = Cursor<'a, Ml>;

/// Parses a file, or gives an error for each definition that has any.
pub fn parse_file<'a>(cx: Cx<'a>, file: FileId) -> Result<Program<'a>, Vec<Diagnostic>> {
    let mut parser = Parser::with_words(cx, file, Ml { ids: 0 }, Words::Ml);
    let (mut definitions, mut errors) = (Vec::new(), Vec::new());
    let mut result = parser.leaf(ExprKind::Literal(Literal::Unit), Span { file, start: 0, end: 0 });
    while !parser.at_end() && !parser.gives_up(&mut errors) {
        let start = parser.at;
        let outcome = if parser.starts_definition(start) {
            parser.nested(Parser::definition).map(|bindings| definitions.extend(bindings))
        } else {
            parser.last_expression(Parser::expr).map(|expr| result = expr)
        };
        if let Err(error) = outcome {
            errors.push(parser.recover(start, *error));
        }
    }
    let names =
        definitions.iter().map(|Binding { binder, .. }| Ident { name: binder.name, span: binder.span });
    errors.extend(distinct(names, "the name").err().map(|error| *error));
    if errors.is_empty() { Ok(Program { definitions, result }) } else { Err(errors) }
}

/// Fails at the second of two equal names. `what` is what the message calls it.
fn distinct<'a>(names: impl IntoIterator<Item = Ident<'a>>, what: &str) -> Parsed<()> {
    let mut seen = FxHashMap::default();
    for Ident { name, span } in names.into_iter().filter(|ident| ident.name != Name::NONE) {
        if let Some(first) = seen.insert(name, span) {
            let error = Diagnostic::error(span, format!("{what} `{name}` comes twice"));
            return Err(Box::new(error.also(first, "the first")));
        }
    }
    Ok(())
}

impl<'a> Parser<'a> {
    /// Whether patterns and then a `=` start here.
    fn starts_definition(&self, index: usize) -> bool {
        let mut rest = self.siblings(index).skip(1).skip_while(|&index| self.starts_pattern(index));
        // A reserved word is taken for a name only where it can be nothing else, to say that it is reserved.
        self.text(index + 1) == "=" && !matches!(self.token(index).kind, TokenKind::Open(_))
            || self.starts_pattern(index) && rest.next().is_some_and(|index| self.text(index) == "=")
    }

    /// A function at the top level may call itself.
    fn definition(&mut self) -> Parsed<Vec<Binding<'a>>> {
        let mut bindings = self.bindings()?;
        self.expect(";")?;
        for binding in &mut bindings {
            binding.recursive = matches!(*binding.value.kind, ExprKind::Lambda(..));
        }
        Ok(bindings)
    }

    fn id(&mut self) -> Id {
        self.state.ids += 1;
        Id(self.state.ids)
    }

    fn leaf(&mut self, kind: ExprKind<'a>, span: Span) -> Expr<'a> {
        Expr { id: self.id(), kind: Box::new(kind), span }
    }

    /// A node that reaches from `start` to the last token taken.
    fn node(&mut self, kind: ExprKind<'a>, start: Span) -> Expr<'a> {
        self.leaf(kind, self.since(start))
    }

    /// A word, or the number of a tuple's part.
    fn label(&mut self) -> Parsed<Ident<'a>> {
        match *self.kind() {
            TokenKind::Int(0 | u32::MAX) => {
                let error = Diagnostic::error(self.span(), "no tuple has this part");
                Err(Box::new(error.help("the parts are numbered from 1")))
            }
            TokenKind::Int(number) => {
                let span = self.bump();
                Ok(self.position(number as usize, span))
            }
            _ => self.name("a label"),
        }
    }

    fn position(&self, number: usize, span: Span) -> Ident<'a> {
        Ident { name: self.cx.name(&number.to_string()), span }
    }

    /// The elements between commas in the parentheses that open here.
    fn parenthesised<T>(&mut self, mut element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.group(|parser| {
            let mut elements = Vec::new();
            while if elements.is_empty() { parser.peek() != ")" } else { parser.eat(",") } {
                elements.push(element(parser)?);
            }
            Ok(elements)
        })
    }
}
