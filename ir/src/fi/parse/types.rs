//! Types. `&` binds tighter than `->`.

use super::{Field, Parser};
use crate::fi::{Type, TypeKind};
use crate::syntax::Parsed;
use crate::{Diagnostic, Span};

impl<'a> Parser<'a> {
    /// Whether the argument that starts here is a type.
    pub(super) fn starts_type(&self) -> bool {
        let first = (self.at..).find(|&index| self.text(index) != "(").unwrap_or(self.at);
        match self.text(first) {
            "forall" | "'" => true,
            "{" => self.text(first + 2) == ":",
            _ => self.is_upper_name(first),
        }
    }

    fn type_node(&self, kind: TypeKind<'a>, start: Span) -> Type<'a> {
        Type { kind: Box::new(kind), span: self.since(start) }
    }

    pub(super) fn ty(&mut self) -> Parsed<Type<'a>> {
        self.nested(|parser| if parser.peek() == "forall" { parser.forall() } else { parser.arrow() })
    }

    fn forall(&mut self) -> Parsed<Type<'a>> {
        let start = self.bump();
        let (first, others) = (self.type_name()?, self.type_names()?);
        self.expect(".")?;
        let body = self.ty()?;
        let names = others.into_iter().rev().chain([first]);
        Ok(names.fold(body, |body, name| self.type_node(TypeKind::Forall(name, body), start)))
    }

    fn arrow(&mut self) -> Parsed<Type<'a>> {
        let (start, param) = (self.span(), self.parameter_type(Self::intersection)?);
        match self.after("->", Self::ty)? {
            Some(result) => Ok(self.type_node(TypeKind::Arrow(param, result), start)),
            None if matches!(*param.kind, TypeKind::ByName(_)) => {
                Err(Box::new(Diagnostic::error(param.span, "only a parameter can be by name")))
            }
            None => Ok(param),
        }
    }

    /// An apostrophe covers all that `rule` parses.
    pub(super) fn parameter_type(&mut self, rule: fn(&mut Self) -> Parsed<Type<'a>>) -> Parsed<Type<'a>> {
        let start = self.span();
        match self.after("'", rule)? {
            Some(ty) => Ok(self.type_node(TypeKind::ByName(ty), start)),
            None => rule(self),
        }
    }

    fn intersection(&mut self) -> Parsed<Type<'a>> {
        let (start, mut left) = (self.span(), self.applied_type()?);
        while let Some(right) = self.after("&", Self::applied_type)? {
            self.link()?;
            left = self.type_node(TypeKind::And(left, right), start);
        }
        Ok(left)
    }

    fn applied_type(&mut self) -> Parsed<Type<'a>> {
        if !self.is_upper_name(self.at) {
            return self.type_atom();
        }
        let (name, mut arguments) = (self.type_name()?, Vec::new());
        while !self.at_margin() && (self.is_upper_name(self.at) || matches!(self.peek(), "(" | "{")) {
            arguments.push(self.type_atom()?);
        }
        Ok(self.type_node(TypeKind::Named(name, arguments), name.span))
    }

    pub(super) fn type_atom(&mut self) -> Parsed<Type<'a>> {
        match self.peek() {
            "(" if self.text(self.at + 1) == ")" => {
                let error = Diagnostic::error(self.span(), "`()` is not a type");
                Err(Box::new(error.help("the type of `()` is `Unit`")))
            }
            "(" => self.group(Self::ty),
            "{" => {
                let start = self.span();
                let (first, others) = self.group(|parser| parser.fields(":", Self::ty))?;
                let record = |(label, ty): Field<'a, _>| self.type_node(TypeKind::Record(label, ty), start);
                let and = |left, field| self.type_node(TypeKind::And(left, record(field)), start);
                Ok(others.into_iter().fold(record(first), and))
            }
            _ => {
                let name = self.type_name()?;
                Ok(self.type_node(TypeKind::Named(name, Vec::new()), name.span))
            }
        }
    }
}
