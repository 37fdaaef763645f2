//! The forms that make a value of each type.

use super::types::{Label, Row, is_positional};
use super::{Form, Scope, Type};

pub(super) const FORMS: &[Form] = &[
    (25, "value", |scope, ty| Some(scope.value(ty))),
    (5, "variable", |scope, ty| scope.variable(ty)),
    (40, "update", update),
];

impl Scope<'_> {
    pub(super) fn value(&self, ty: &Type) -> String {
        match ty {
            Type::Int => self.int_literal(),
            Type::Double => self.double_literal(),
            Type::String => self.string_literal(),
            Type::Bool => self.bool_literal(),
            Type::Unit => "()".to_owned(),
            Type::Array(element) => {
                let length = if self.can_write(element) { self.below(4) } else { 0 };
                let elements = Vec::from_iter((0..length).map(|_| self.expr(element)));
                self.noted("array", format!("[{}]", elements.join("; ")))
            }
            Type::Function(parameter, result) => {
                let (pattern, inner) = self.pattern(parameter);
                self.noted("function", format!("(\\{pattern} -> {})", inner.using_since(self, result)))
            }
            Type::Record(fields) if is_positional(fields) => {
                let parts = Vec::from_iter(fields.values().map(|part| self.expr(part)));
                self.noted("tuple", format!("({})", parts.join(", ")))
            }
            Type::Record(fields) => self.noted("record", format!("{{{}}}", self.assignments(fields.iter()))),
            Type::Variant(_) | Type::Variable(_) => ty
                .tags()
                .and_then(|tags| self.injection(tags))
                .or_else(|| self.variable(ty))
                .unwrap_or_default(),
        }
    }

    /// A pattern for a value of this type, and the scope in which it is bound.
    pub(super) fn pattern(&self, ty: &Type) -> (String, Self) {
        match ty {
            Type::Record(fields) if is_positional(fields) && self.chance(50) => {
                let (mut scope, mut parts) = (self.clone(), Vec::new());
                for field in fields.values() {
                    let (part, inner) = scope.pattern(field);
                    parts.push(part);
                    scope = inner;
                }
                (self.noted("tuple pattern", format!("({})", parts.join(", "))), scope)
            }
            Type::Unit if self.chance(60) => (self.one_of(["()", "_"]).to_owned(), self.clone()),
            _ => {
                let x = self.fresh("x");
                let scope = self.with(&x, ty);
                (x, scope)
            }
        }
    }

    /// In any order, since fields run as they are written and are stored as they are sorted.
    fn assignments<'r>(&self, fields: impl Iterator<Item = (&'r Label, &'r Type)>) -> String {
        let mut written = Vec::new();
        for (label, ty) in fields {
            written.insert(self.below(written.len() + 1), format!("{label} = {}", self.expr(ty)));
        }
        written.join("; ")
    }

    fn injection(&self, tags: &Row) -> Option<String> {
        let possible = Vec::from_iter(tags.iter().filter(|(_, payload)| self.can_write(payload)));
        let text = match possible.get(self.below(possible.len()))? {
            (tag, Type::Unit) if self.chance(80) => (**tag).to_owned(),
            (tag, payload) => format!("({tag} {})", self.expr(payload)),
        };
        Some(self.noted("variant", text))
    }
}

fn update(scope: &Scope, ty: &Type) -> Option<String> {
    let fields = ty.fields()?;
    let changes =
        scope.assignments(fields.iter().filter(|(_, field)| scope.chance(60) && scope.can_write(field)));
    (!changes.is_empty()).then(|| format!("{{{} with {changes}}}", scope.expr(ty)))
}
