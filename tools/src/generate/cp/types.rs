//! The generator's own types. It shares no relation with the checker, so it tests that too.

use std::fmt;
use std::rc::Rc;

/// Every type has a value that can be written: the sides of an intersection are disjoint, and a `forall` takes a
/// value of its variable.
#[derive(Clone, PartialEq)]
pub(super) enum Type {
    Int,
    Double,
    String,
    Bool,
    Unit,
    Top,
    Variable(Rc<TypeVariable>),
    And(Rc<Type>, Rc<Type>),
    Or(Rc<Type>, Rc<Type>),
    Function(Rc<Type>, Rc<Type>),
    Field(String, Rc<Type>),
    Array(Rc<Type>),
    Ref(Rc<Type>),
    /// `forall X. X -> T`.
    Forall(Rc<TypeVariable>, Rc<Type>),
    /// `fix S. { head: T; tail: S }`, where T is solid.
    Stream(Rc<Type>),
}

#[derive(Clone, PartialEq)]
pub(super) struct TypeVariable {
    pub name: String,
    pub constraint: Type,
    /// Whether it is only ever instantiated at solid types.
    pub solid: bool,
}

impl TypeVariable {
    pub fn admits(&self, ty: &Type) -> bool {
        ty.is_disjoint(&self.constraint) && (ty.is_solid() || !self.solid)
    }
}

impl Type {
    pub fn and(&self, other: &Type) -> Type {
        Type::And(self.clone().into(), other.clone().into())
    }

    pub fn or(&self, other: &Type) -> Type {
        Type::Or(self.clone().into(), other.clone().into())
    }

    pub fn to(&self, result: &Type) -> Type {
        Type::Function(self.clone().into(), result.clone().into())
    }

    pub fn labelled(&self, label: &str) -> Type {
        Type::Field(label.to_owned(), self.clone().into())
    }

    pub fn all(parts: impl IntoIterator<Item = Type>) -> Type {
        parts.into_iter().reduce(|left, right| left.and(&right)).unwrap_or(Type::Top)
    }

    pub fn components(&self) -> Vec<&Type> {
        match self {
            Type::And(left, right) => [left.components(), right.components()].concat(),
            _ => vec![self],
        }
    }

    /// The components that are the only ones with their labels.
    pub fn fields(&self) -> Vec<(&str, &Type)> {
        let fields = self.components().into_iter().filter_map(|part| match part {
            Type::Field(label, ty) => Some((label.as_str(), &**ty)),
            _ => None,
        });
        let fields: Vec<_> = fields.collect();
        let is_alone = |label| fields.iter().filter(|field| field.0 == label).count() == 1;
        fields.iter().copied().filter(|field| is_alone(field.0)).collect()
    }

    pub fn is_base(&self) -> bool {
        matches!(self, Type::Int | Type::Double | Type::String | Type::Bool)
    }

    /// Whether no instantiation makes it top-like.
    pub fn is_solid(&self) -> bool {
        match self {
            Type::Top => false,
            Type::Variable(variable) => variable.solid,
            Type::And(left, right) => left.is_solid() || right.is_solid(),
            Type::Function(_, inner) | Type::Field(_, inner) | Type::Forall(_, inner) => inner.is_solid(),
            _ => true,
        }
    }

    /// Whether it holds no code, through which a reference or a self could make a loop.
    pub fn is_data(&self) -> bool {
        !self.contains(&|part| matches!(part, Type::Function(..) | Type::Forall(..) | Type::Stream(_)))
    }

    pub fn contains(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self)
            || match self {
                Type::And(a, b) | Type::Or(a, b) | Type::Function(a, b) => {
                    a.contains(test) || b.contains(test)
                }
                Type::Field(_, a) | Type::Array(a) | Type::Ref(a) | Type::Forall(_, a) | Type::Stream(a) => {
                    a.contains(test)
                }
                _ => false,
            }
    }

    /// True only if the language says so; false also where that takes more thought.
    pub fn is_disjoint(&self, other: &Type) -> bool {
        let excludes = |a: &Type, b| matches!(a, Type::Variable(a) if a.constraint.components().contains(&b));
        match (self, other) {
            (Type::Top, _) | (_, Type::Top) => true,
            _ if excludes(self, other) || excludes(other, self) => true,
            (Type::And(a, b) | Type::Or(a, b), c) | (c, Type::And(a, b) | Type::Or(a, b)) => {
                a.is_disjoint(c) && b.is_disjoint(c)
            }
            (Type::Variable(_), _) | (_, Type::Variable(_)) => false,
            (Type::Function(_, a), Type::Function(_, b)) => a.is_disjoint(b),
            (Type::Field(k, a), Type::Field(l, b)) => k != l || a.is_disjoint(b),
            (Type::Array(a), Type::Array(b)) | (Type::Ref(a), Type::Ref(b)) => {
                a.is_solid() && b.is_solid() && a.is_disjoint(b)
            }
            _ => std::mem::discriminant(self) != std::mem::discriminant(other),
        }
    }

    /// Nothing is captured, since a variable in scope always has a fresh name.
    pub fn substitute(&self, name: &str, by: &Type) -> Type {
        let inside = |ty: &Type| Rc::new(ty.substitute(name, by));
        let constrained = |variable: &TypeVariable| {
            Rc::new(TypeVariable { constraint: variable.constraint.substitute(name, by), ..variable.clone() })
        };
        match self {
            Type::Variable(variable) if variable.name == name => by.clone(),
            Type::Variable(variable) => Type::Variable(constrained(variable)),
            Type::Forall(variable, _) if variable.name == name => self.clone(),
            Type::Forall(variable, body) => Type::Forall(constrained(variable), inside(body)),
            Type::And(a, b) => Type::And(inside(a), inside(b)),
            Type::Or(a, b) => Type::Or(inside(a), inside(b)),
            Type::Function(a, b) => Type::Function(inside(a), inside(b)),
            Type::Field(label, a) => Type::Field(label.clone(), inside(a)),
            Type::Array(a) => Type::Array(inside(a)),
            Type::Ref(a) => Type::Ref(inside(a)),
            Type::Stream(a) => Type::Stream(inside(a)),
            Type::Int | Type::Double | Type::String | Type::Bool | Type::Unit | Type::Top => self.clone(),
        }
    }
}

/// As an atom.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int => f.write_str("Int"),
            Type::Double => f.write_str("Double"),
            Type::String => f.write_str("String"),
            Type::Bool => f.write_str("Bool"),
            Type::Unit => f.write_str("()"),
            Type::Top => f.write_str("Top"),
            Type::Variable(variable) => f.write_str(&variable.name),
            Type::And(a, b) => write!(f, "({a} & {b})"),
            Type::Or(a, b) => write!(f, "({a} | {b})"),
            Type::Function(a, b) => write!(f, "({a} -> {b})"),
            Type::Field(label, a) => write!(f, "{{{label}: {a}}}"),
            Type::Array(a) => write!(f, "[{a}]"),
            Type::Ref(a) => write!(f, "(Ref {a})"),
            Type::Forall(variable, body) => write!(f, "(forall {variable}. {} -> {body})", variable.name),
            Type::Stream(a) => write!(f, "(fix S. {{head: {a}; tail: S}})"),
        }
    }
}

/// As a binder.
impl fmt::Display for TypeVariable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({} * {})", self.name, self.constraint)
    }
}
