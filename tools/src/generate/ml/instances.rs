//! Instances of polymorphic types, which respect their kinds.

use super::random_types::LABELS;
use super::scope::Variable;
use super::types::{Kind, POSITIONS, Row, Substitution, is_positional, substitute_row};
use super::{Scope, Type};

impl Variable {
    /// Extends `found` so that `pattern`, a part of this variable's type, becomes `ty`.
    pub(super) fn matches(&self, pattern: &Type, ty: &Type, found: &mut Substitution) -> bool {
        match (pattern, ty) {
            (Type::Variable(variable), _) if self.quantified.contains(variable) => {
                if let Some(earlier) = found.get(&variable.name) {
                    return earlier == ty;
                }
                found.insert(variable.name.clone(), ty.clone());
                match &variable.kind {
                    Kind::Any => true,
                    Kind::Record(fields) => ty.fields().is_some_and(|row| self.is_within(fields, row, found)),
                    Kind::Variant(tags) => ty.tags().is_some_and(|row| self.is_within(tags, row, found)),
                }
            }
            (Type::Array(a), Type::Array(b)) => self.matches(a, b, found),
            (Type::Function(a, b), Type::Function(c, d)) => {
                self.matches(a, c, found) && self.matches(b, d, found)
            }
            (Type::Record(a), Type::Record(b)) | (Type::Variant(a), Type::Variant(b)) => {
                a.len() == b.len() && self.is_within(a, b, found)
            }
            _ => pattern == ty,
        }
    }

    fn is_within(&self, patterns: &Row, row: &Row, found: &mut Substitution) -> bool {
        patterns
            .iter()
            .all(|(label, pattern)| row.get(label).is_some_and(|ty| self.matches(pattern, ty, found)))
    }
}

impl Scope<'_> {
    pub(super) fn instance(&self, variable: &Variable) -> Type {
        variable.ty.substitute(&self.completed(variable, Substitution::new()))
    }

    /// With a type for each quantified variable that has none yet.
    pub(super) fn completed(&self, variable: &Variable, mut found: Substitution) -> Substitution {
        // A type from the scope may be a variable, whose attributes must then be passed on.
        for quantified in variable.quantified.iter().rev().filter(|_| self.chance(60)) {
            let pattern = Type::Variable(quantified.clone());
            let known = self.type_variables.iter().map(|known| Type::Variable(known.clone()));
            let candidates = self.monomorphic().map(|known| known.ty.clone()).chain(known);
            let extensions = candidates.filter_map(|ty| {
                let mut extended = found.clone();
                (variable.matches(&pattern, &ty, &mut extended) && self.can_write(&ty)).then_some(extended)
            });
            found = self.pick(&Vec::from_iter(extensions)).cloned().unwrap_or(found);
        }
        for quantified in &variable.quantified {
            if !found.contains_key(&quantified.name) {
                found.insert(quantified.name.clone(), self.type_of_kind(&quantified.kind, &found));
            }
        }
        found
    }

    /// The labels that it adds move those of the kind to other offsets.
    fn type_of_kind(&self, kind: &Kind, found: &Substitution) -> Type {
        let filler = || if self.chance(80) { self.base_type() } else { self.any_type() };
        let around = |mut others: Row, row| {
            others.extend(substitute_row(row, found));
            others.into()
        };
        match kind {
            Kind::Any => self.any_type(),
            Kind::Record(fields) if is_positional(fields) => {
                let last = POSITIONS.iter().rposition(|label| fields.contains_key(label)).unwrap_or_default();
                let positions = POSITIONS.into_iter().take(2.max(last + 1) + self.below(2));
                Type::Record(around(positions.map(|label| (label, filler())).collect(), fields))
            }
            Kind::Record(fields) => Type::Record(around(self.row(LABELS, self.below(4), filler), fields)),
            Kind::Variant(tags) => Type::Variant(around(self.tags(self.below(4), filler), tags)),
        }
    }
}
