//! Types, kinds and schemes as text, for messages and dumps.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Kind, Row, Scheme, Type, TypeKind, TypeVar};
use crate::syntax::Abbreviations;
use crate::types::Base;

/// How many bytes of one type a message shows before `...`.
const SHOWN: usize = 100_000;

/// In a dump, a type with more nodes than this is printed as a name from the table at the top.
const LARGEST_INLINE_TYPE: u32 = 16;

/// Names type variables `a`, `b`, ... in order of appearance. Types written through one value agree on them.
#[derive(Default)]
pub struct TypeNames<'a> {
    numbers: FxHashMap<TypeVar<'a>, usize>,
    /// Only in a dump.
    table: Option<Abbreviations>,
    abbreviated: FxHashMap<Type<'a>, String>,
}

impl<'a> TypeNames<'a> {
    /// These never cut a type short, but abbreviate the long ones: see [`Self::table`].
    pub(crate) fn for_dump() -> Self {
        TypeNames { table: Some(Abbreviations::default()), ..Self::default() }
    }

    /// Starts again from `a`, for another top-level definition.
    pub(crate) fn enter(&mut self) {
        (self.numbers, self.abbreviated) = Default::default();
    }

    /// A line break and `type $name = T;` for each abbreviation so far.
    pub(crate) fn table(&self) -> String {
        self.table.iter().map(Abbreviations::rows).collect()
    }

    pub fn variable(&mut self, var: TypeVar<'a>) -> String {
        let next = self.numbers.len();
        let number = *self.numbers.entry(var).or_insert(next);
        let letter = char::from(b'a' + (number % 26) as u8);
        if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) }
    }

    pub fn ty(&mut self, ty: Type<'a>) -> String {
        let mut text = String::new();
        self.write(ty, &mut text);
        text
    }

    /// `U`, `{{l : a}}` or `<<Some : a>>`.
    pub fn kind(&mut self, kind: Kind<'a>) -> String {
        let mut text = String::new();
        match kind {
            Kind::Any => text.push('U'),
            Kind::Record(row) => self.row(row, ["{{", "; ", "}}"], true, &mut text),
            Kind::Variant(row) => self.row(row, ["<<", " | ", ">>"], true, &mut text),
        }
        text
    }

    /// `a`, or `(b :: {{l : a}})`.
    pub fn binder(&mut self, var: TypeVar<'a>) -> String {
        let name = self.variable(var);
        if var.kind == Kind::Any { name } else { format!("({name} :: {})", self.kind(var.kind)) }
    }

    pub fn scheme(&mut self, scheme: Scheme<'a>) -> String {
        if scheme.variables.is_empty() {
            return self.ty(scheme.body);
        }
        let binders: Vec<_> = scheme.variables.iter().map(|&var| self.binder(var)).collect();
        format!("forall {}. {}", binders.join(" "), self.ty(scheme.body))
    }

    fn write(&mut self, ty: Type<'a>, text: &mut String) {
        if self.is_full(text) {
            text.push_str("...");
        } else if self.table.is_some() && ty.size > LARGEST_INLINE_TYPE {
            text.push_str(&self.abbreviate(ty));
        } else {
            self.spell(ty, text);
        }
    }

    fn is_full(&self, text: &str) -> bool {
        self.table.is_none() && text.len() > SHOWN
    }

    fn abbreviate(&mut self, ty: Type<'a>) -> String {
        if let Some(known) = self.abbreviated.get(&ty) {
            return known.clone();
        }
        let mut text = String::new();
        self.spell(ty, &mut text);
        let name = self.table.get_or_insert_default().add("t", text);
        self.abbreviated.insert(ty, name.clone());
        name
    }

    fn spell(&mut self, ty: Type<'a>, text: &mut String) {
        match ty.kind {
            TypeKind::Base(Base::Unit) => text.push_str("()"),
            TypeKind::Base(base) => text.push_str(&format!("{base:?}")),
            TypeKind::Var(var) => text.push_str(&self.variable(var)),
            TypeKind::Function(from, to) => {
                let nested = matches!(from.kind, TypeKind::Function(..));
                text.push_str(if nested { "(" } else { "" });
                self.write(from, text);
                text.push_str(if nested { ") -> " } else { " -> " });
                self.write(to, text);
            }
            TypeKind::Array(element) => {
                text.push('[');
                self.write(element, text);
                text.push(']');
            }
            TypeKind::Record(row) if row.is_tuple() => self.row(row, ["(", ", ", ")"], false, text),
            TypeKind::Record(row) => self.row(row, ["{", "; ", "}"], true, text),
            TypeKind::Variant(row) => self.row(row, ["<", " | ", ">"], true, text),
        }
    }

    fn row(&mut self, row: Row<'a>, [open, between, close]: [&str; 3], labelled: bool, text: &mut String) {
        text.push_str(open);
        for (position, field) in row.fields().iter().enumerate() {
            text.push_str(if position > 0 { between } else { "" });
            if self.is_full(text) {
                text.push_str("...");
                break;
            }
            if labelled {
                text.extend([field.label.as_str(), " : "]);
            }
            self.write(field.ty, text);
        }
        text.push_str(close);
    }
}

impl fmt::Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&TypeNames::default().ty(*self))
    }
}

impl fmt::Display for Scheme<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&TypeNames::default().scheme(*self))
    }
}
