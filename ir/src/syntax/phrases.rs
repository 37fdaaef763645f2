//! The phrases that every source language reads alike.

use super::{Cursor, Parsed, TokenKind};
use crate::literal::{Double, Literal};
use crate::{Diagnostic, Span};

/// After this many errors, the rest of a file is not read.
const MAX_ERRORS: usize = 50;

impl<'a, G> Cursor<'a, G> {
    /// Whether there are too many errors to go on, in which case it adds one that says so.
    pub fn gives_up(&self, errors: &mut Vec<Diagnostic>) -> bool {
        let too_many = errors.len() >= MAX_ERRORS;
        if too_many {
            errors.push(Diagnostic::error(self.span(), "too many errors; the file is not read past here"));
        }
        too_many
    }

    /// A number without a sign, a string or a `Bool`, where nothing else could start an expression.
    pub fn source_literal(&mut self) -> Parsed<Literal<'a>> {
        let literal = match (self.kind(), self.peek()) {
            (&TokenKind::Int(digits), _) => Literal::Int(i32::try_from(digits).map_err(|_| {
                Diagnostic::error(self.span(), "this number does not fit in an `Int`")
                    .note("an `Int` has 32 bits, from -2147483648 to 2147483647")
                    .help("a `Double` has a fraction or an exponent, as in `3000000000.0`")
            })?),
            (&TokenKind::Double(value), _) => Literal::Double(Double::new(value)),
            (&TokenKind::String(text), _) => Literal::String(text),
            (_, "true") => Literal::Bool(true),
            (_, "false") => Literal::Bool(false),
            _ => return Err(self.expected("an expression")),
        };
        self.bump();
        Ok(literal)
    }

    /// Takes the least `Int`, which is the one whose digits are out of range without their sign.
    pub fn least_int(&mut self) -> Option<Literal<'a>> {
        let digits = &self.token(self.at + 1).kind;
        let found =
            self.peek() == "-" && matches!(*digits, TokenKind::Int(n) if n == i32::MIN.unsigned_abs());
        found.then(|| {
            self.at += 2;
            Literal::Int(i32::MIN)
        })
    }

    /// Elements up to the end of the group, separated by `;`, with an optional `;` at the end.
    pub fn list<T>(&mut self, element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.list_or(|cursor, _| cursor.expected("`;` or a closing bracket"), element)
    }

    /// `unended` gives the error for the element that began at an index, if neither follows it.
    pub fn list_or<T>(
        &mut self,
        unended: fn(&Self, usize) -> Box<Diagnostic>,
        mut element: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        while !matches!(self.kind(), TokenKind::Close) {
            let start = self.at;
            elements.push(element(self)?);
            if !self.eat(";") && !matches!(self.kind(), TokenKind::Close) {
                return Err(unended(self, start));
            }
        }
        Ok(elements)
    }

    /// The error for a `what` that runs into the one that starts at the index `next`.
    pub fn missing_semicolon(&self, next: usize, what: &str) -> Diagnostic {
        let last = self.token(next - 1).span;
        Diagnostic::error(Span { start: last.end, ..last }, format!("missing `;` after this {what}"))
            .label("write `;` here")
            .also(self.token(next).span, "the next one starts here")
    }

    /// A program's result, which `expr` parses, and the `;` that may follow it.
    pub fn last_expression<T>(&mut self, expr: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let start = self.span();
        let result = expr(self)?;
        let span = self.since(start);
        let is_ended = self.peek() == ";";
        match self.token(self.at + usize::from(is_ended)).kind {
            TokenKind::End => self.at += 1,
            TokenKind::Invalid(ref diagnostic) => {
                let diagnostic = diagnostic.clone();
                self.at += usize::from(is_ended);
                return Err(diagnostic);
            }
            _ if is_ended => {
                let error = Diagnostic::error(span, "only the last part of a program can be an expression");
                return Err(Box::new(error.help("a definition has the form `name = expression;`")));
            }
            _ => return Err(self.expected("an operator or the end of the program")),
        }
        Ok(result)
    }
}
