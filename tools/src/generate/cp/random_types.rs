//! Random types, and random subtypes and supertypes of a given one.

use std::rc::Rc;

use super::Scope;
use super::types::{Type, TypeVariable};

impl Scope<'_> {
    pub(super) fn any_type(&self) -> Type {
        self.type_of_height(self.one_of([0, 1, 1, 1, 2, 2]))
    }

    pub(super) fn solid_type(&self) -> Type {
        Some(self.any_type()).filter(Type::is_solid).unwrap_or(Type::Int)
    }

    pub(super) fn base_type(&self) -> Type {
        self.one_of([Type::Int, Type::Int, Type::Int, Type::String, Type::String, Type::Bool, Type::Double])
    }

    /// Few, so that records overlap.
    fn label(&self) -> &'static str {
        self.one_of(["a", "b", "c", "d"])
    }

    pub(super) fn type_of_height(&self, height: usize) -> Type {
        if height == 0 {
            return match self.pick(&self.type_variables) {
                Some(variable) if self.chance(50) => Type::Variable(variable.clone()),
                _ if self.chance(4) => self.one_of([Type::Unit, Type::Top]),
                _ => self.base_type(),
            };
        }
        let part = || self.type_of_height(self.below(height));
        match self.below(21) {
            0..4 => self.widened(&part()),
            4..6 => part().labelled(self.label()),
            6..9 => self.record_type(height),
            9..12 => part().to(&part()),
            12 => part().to(&part().to(&part())),
            13 => self.overloaded(&part(), &part()),
            14..16 => part().or(&part()),
            16 | 17 => Type::Array(part().into()),
            18 => Type::Ref(if self.chance(40) { part().or(&part()) } else { part() }.into()),
            19 => Type::Stream(Some(part()).filter(Type::is_solid).unwrap_or(Type::Int).into()),
            _ => self.forall_type(height),
        }
    }

    fn record_type(&self, height: usize) -> Type {
        let field = || self.type_of_height(self.below(height)).labelled(self.label());
        (0..=self.below(2)).fold(field(), |record, _| {
            let more = field();
            if record.is_disjoint(&more) { record.and(&more) } else { record }
        })
    }

    /// Two functions that one call can reach.
    fn overloaded(&self, parameter: &Type, result: &Type) -> Type {
        parameter.to(result).and(&parameter.to(&self.disjoint_from(result)))
    }

    pub(super) fn forall_type(&self, height: usize) -> Type {
        let constraint = match self.below(5) {
            0 => Type::Top,
            1 => self.base_type().labelled(self.label()),
            2 => self.widened(&self.base_type()),
            _ => self.type_of_height(0),
        };
        // Only `Top` is sure to be disjoint from whatever a variable comes to stand for.
        let solid = self.chance(50) && !constraint.contains(&|part| matches!(part, Type::Variable(_)));
        let variable = Rc::new(TypeVariable { name: self.fresh("T"), constraint, solid });
        let (inner, itself) = (self.with_type(&variable), Type::Variable(variable.clone()));
        let body = match self.below(6) {
            0 => inner.widened(&itself),
            1 => itself.to(&inner.type_of_height(0)).to(&inner.widened(&inner.type_of_height(0))),
            2 if height > 1 => inner.forall_type(height - 1),
            3 => inner.widened(&itself).to(&inner.type_of_height(height - 1)),
            _ => inner.type_of_height(height - 1),
        };
        Type::Forall(variable, body.into())
    }

    pub(super) fn type_argument(&self, variable: &TypeVariable) -> Type {
        let mut candidates = (0..8).map(|_| match self.below(8) {
            0 | 1 => Type::Top,
            2 | 3 => self.type_of_height(0),
            4 | 5 => self.widened(&self.base_type()),
            _ => self.type_of_height(1),
        });
        let fallback = || if variable.solid { Type::Int.labelled(&self.fresh("k")) } else { Type::Top };
        let ty = candidates.find(|ty| variable.admits(ty)).unwrap_or_else(fallback);
        let construct = match ty {
            Type::Top => "instance at Top",
            Type::And(..) => "instance at an intersection",
            _ if ty.is_base() => "instance at a base type",
            _ => "instance at another type",
        };
        self.noted(construct, String::new());
        ty
    }

    pub(super) fn disjoint_from(&self, ty: &Type) -> Type {
        let mut candidates = (0..6).map(|_| match ty {
            Type::Variable(variable) if self.chance(70) => variable.constraint.clone(),
            _ if self.chance(50) => self.type_of_height(0),
            _ if self.chance(60) => self.type_of_height(0).labelled(self.label()),
            _ => self.type_of_height(0).to(&self.type_of_height(0)),
        });
        candidates.find(|other| ty.is_disjoint(other)).unwrap_or(Type::Top)
    }

    /// With one more component.
    pub(super) fn widened(&self, ty: &Type) -> Type {
        let (left, right) = self.either_way(ty.clone(), self.disjoint_from(ty));
        left.and(&right)
    }

    pub(super) fn subtype(&self, ty: &Type) -> Type {
        // A result that may be top-like must stay with the pure code that was written for it.
        let covariant = |inner: &Type| if inner.is_solid() { self.subtype(inner) } else { inner.clone() };
        let narrower = match ty {
            Type::Top => self.type_of_height(1),
            Type::And(left, right) => match (&**left, &**right) {
                (Type::Function(p, a), Type::Function(q, b)) if p == q && a.is_solid() && b.is_solid() => {
                    p.to(&a.and(b))
                }
                _ => {
                    let (left, right) = self.either_way(self.subtype(left), self.subtype(right));
                    if left.is_disjoint(&right) { left.and(&right) } else { ty.clone() }
                }
            },
            Type::Or(left, right) => match self.below(4) {
                0 if left.is_disjoint(right) => right.and(left),
                1 => self.subtype(right).or(&self.subtype(left)),
                _ => self.subtype(self.one_of([left, right])),
            },
            Type::Function(parameter, result) => {
                self.split(result, &covariant(result), |result| self.supertype(parameter).to(result))
            }
            Type::Field(label, inner) => self.split(inner, &covariant(inner), |inner| inner.labelled(label)),
            Type::Array(element) => Type::Array(self.subtype(element).into()),
            Type::Stream(element) => Type::Stream(self.subtype(element).into()),
            Type::Forall(variable, body) => Type::Forall(variable.clone(), covariant(body).into()),
            Type::Ref(contents) => Type::Ref(mirrored(contents).into()),
            _ => ty.clone(),
        };
        if self.chance(30) { self.widened(&narrower) } else { narrower }
    }

    /// `around(inner)`, or the halves into which that splits. Halves cannot combine to fit one side of a union.
    fn split(&self, target: &Type, inner: &Type, around: impl Fn(&Type) -> Type) -> Type {
        let is_wide = |ty: &Type| matches!(ty, Type::And(..));
        let must_stay_whole = target.contains(&|ty| matches!(ty, Type::Or(..)) && ty.contains(&is_wide));
        match inner {
            Type::And(left, right) if !must_stay_whole && self.chance(60) => {
                let (left, right) = self.either_way(left, right);
                around(left).and(&around(right))
            }
            _ => around(inner),
        }
    }

    fn supertype(&self, ty: &Type) -> Type {
        let wider = match ty {
            Type::And(left, right) if self.chance(60) => self.supertype(self.one_of([left, right])),
            Type::Field(label, inner) if self.chance(60) => self.supertype(inner).labelled(label),
            Type::Array(element) if self.chance(60) => Type::Array(self.supertype(element).into()),
            _ if self.chance(20) => {
                let (left, right) = self.either_way(ty.clone(), self.base_type());
                left.or(&right)
            }
            _ => mirrored(ty),
        };
        if wider.is_solid() { wider } else { ty.clone() }
    }
}

/// A subtype and a supertype at once.
pub(super) fn mirrored(ty: &Type) -> Type {
    match ty {
        Type::And(left, right) => right.and(left),
        Type::Or(left, right) => right.or(left),
        _ => ty.clone(),
    }
}
