//! Types in this language's spelling.

use fiplus_ir::types::{SourceNames, Type, TypeKind, TypeNames};

use super::types::delayed;

/// It parses back to the same type.
pub(super) fn whole(ty: Type<'_>) -> String {
    print(ty, usize::MAX)
}

/// For a message: with `…` for what is too long to read.
pub(super) fn brief(ty: Type<'_>) -> String {
    print(ty, 200)
}

fn print(ty: Type<'_>, budget: usize) -> String {
    let free = SourceNames(ty.free_variables());
    let names = free.0.iter().map(|&var| free.variable(var)).collect();
    let mut printer = Printer { free, names, budget, text: String::new() };
    printer.ty(ty, Level::Arrow);
    printer.text
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Intersection,
    Atom,
}

struct Printer<'a> {
    free: SourceNames<'a>,
    /// Of the free variables, and then of the bound ones from the outside in.
    names: Vec<String>,
    budget: usize,
    text: String,
}

fn is_field(ty: Type<'_>) -> bool {
    matches!(ty.kind, TypeKind::Record { .. })
}

/// Whether it is `{a : A, b : B, …}`, which groups to the left.
fn is_record(ty: Type<'_>) -> bool {
    match ty.kind {
        TypeKind::And(left, right) => is_field(right) && is_record(left),
        _ => is_field(ty),
    }
}

impl<'a> Printer<'a> {
    fn ty(&mut self, ty: Type<'a>, level: Level) {
        if self.text.len() > self.budget {
            return self.text.push('…');
        }
        if let Some(value) = delayed(ty) {
            self.text += "'";
            return self.ty(value, Level::Atom);
        }
        match ty.kind {
            _ if is_record(ty) => self.record(ty.components()),
            TypeKind::Arrow { param, result, .. } if level == Level::Arrow => {
                self.ty(param, Level::Intersection);
                self.text += " -> ";
                self.ty(result, Level::Arrow);
            }
            TypeKind::Forall { name, body, .. } if level == Level::Arrow => {
                let mut name = name.to_string();
                while self.names.contains(&name) {
                    name.push('\'');
                }
                self.text += &format!("forall {name}. ");
                self.names.push(name);
                self.ty(body, Level::Arrow);
                self.names.pop();
            }
            TypeKind::And(..) if level <= Level::Intersection => self.intersection(ty),
            TypeKind::Base(base) => self.text += &format!("{base:?}"),
            TypeKind::Var(var) => self.text += &self.free.variable(var),
            TypeKind::Bound(index) => self.text.extend(self.names.iter().rev().nth(index as usize).cloned()),
            _ => {
                self.text += "(";
                self.ty(ty, Level::Arrow);
                self.text += ")";
            }
        }
    }

    fn intersection(&mut self, mut ty: Type<'a>) {
        let mut parts = Vec::new();
        while let TypeKind::And(left, right) = ty.kind {
            parts.push(right);
            ty = left;
        }
        // Only the fields that come first can share their braces.
        let mut fields = Vec::new();
        parts.push(ty);
        while let Some(field) = parts.pop_if(|part| is_field(*part)) {
            fields.push(field);
        }
        parts.reverse();
        if !fields.is_empty() {
            self.record(fields);
            self.text += " & ";
        }
        self.separated(parts, " & ", |printer, part| printer.ty(part, Level::Atom));
    }

    fn record(&mut self, fields: Vec<Type<'a>>) {
        self.text += "{";
        self.separated(fields, ", ", Self::field);
        self.text += "}";
    }

    fn field(&mut self, record: Type<'a>) {
        if let TypeKind::Record { label, field } = record.kind {
            self.text += &format!("{label} : ");
            self.ty(field, Level::Arrow);
        }
    }

    fn separated(&mut self, parts: Vec<Type<'a>>, separator: &str, each: fn(&mut Self, Type<'a>)) {
        for (position, part) in parts.into_iter().enumerate() {
            self.text += if position == 0 { "" } else { separator };
            if self.text.len() > self.budget {
                return self.text.push('…');
            }
            each(self, part);
        }
    }
}
