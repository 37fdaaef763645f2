//! The generator's own types, so that it shares no mistake with inference.

use std::collections::BTreeMap;
use std::rc::Rc;

pub(super) type Label = &'static str;

/// Fields or tags.
pub(super) type Row = BTreeMap<Label, Type>;

/// What stands for each type variable, by its name.
pub(super) type Substitution = BTreeMap<String, Type>;

/// The labels of a tuple.
pub(super) const POSITIONS: [Label; 4] = ["1", "2", "3", "4"];

#[derive(Clone, PartialEq)]
pub(super) enum Type {
    Int,
    Double,
    String,
    Bool,
    Unit,
    Array(Rc<Type>),
    Function(Rc<Type>, Rc<Type>),
    Record(Rc<Row>),
    Variant(Rc<Row>),
    Variable(Rc<TypeVariable>),
}

#[derive(PartialEq)]
pub(super) struct TypeVariable {
    pub name: String,
    pub kind: Kind,
}

#[derive(PartialEq)]
pub(super) enum Kind {
    Any,
    Record(Row),
    Variant(Row),
}

impl Type {
    pub fn to(&self, result: &Type) -> Type {
        Type::Function(self.clone().into(), result.clone().into())
    }

    pub fn curried(parameters: &[Type], result: &Type) -> Type {
        parameters.iter().rfold(result.clone(), |result, parameter| parameter.to(&result))
    }

    pub fn tuple(parts: impl IntoIterator<Item = Type>) -> Type {
        Type::Record(Rc::new(POSITIONS.into_iter().zip(parts).collect()))
    }

    pub fn array(&self) -> Type {
        Type::Array(self.clone().into())
    }

    /// The fields that a value of this type is known to have.
    pub fn fields(&self) -> Option<&Row> {
        match self {
            Type::Record(fields) => Some(fields),
            Type::Variable(variable) => match &variable.kind {
                Kind::Record(fields) => Some(fields),
                Kind::Any | Kind::Variant(_) => None,
            },
            _ => None,
        }
    }

    /// The tags that are known to make a value of this type.
    pub fn tags(&self) -> Option<&Row> {
        match self {
            Type::Variant(tags) => Some(tags),
            Type::Variable(variable) => match &variable.kind {
                Kind::Variant(tags) => Some(tags),
                Kind::Any | Kind::Record(_) => None,
            },
            _ => None,
        }
    }

    pub fn has_function(&self) -> bool {
        match self {
            Type::Function(..) => true,
            Type::Array(element) => element.has_function(),
            Type::Record(row) | Type::Variant(row) => row.values().any(Type::has_function),
            _ => false,
        }
    }

    pub fn substitute(&self, with: &Substitution) -> Type {
        match self {
            Type::Array(element) => element.substitute(with).array(),
            Type::Function(parameter, result) => parameter.substitute(with).to(&result.substitute(with)),
            Type::Record(fields) => Type::Record(substitute_row(fields, with).into()),
            Type::Variant(tags) => Type::Variant(substitute_row(tags, with).into()),
            Type::Variable(variable) => with.get(&variable.name).unwrap_or(self).clone(),
            _ => self.clone(),
        }
    }
}

pub(super) fn substitute_row(row: &Row, with: &Substitution) -> Row {
    row.iter().map(|(&label, ty)| (label, ty.substitute(with))).collect()
}

pub(super) fn is_positional(fields: &Row) -> bool {
    fields.keys().any(|label| POSITIONS.contains(label))
}
