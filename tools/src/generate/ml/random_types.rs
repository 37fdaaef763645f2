//! Random types, kinds and polymorphic types.

use std::rc::Rc;

use super::types::{Kind, Label, POSITIONS, Row, TypeVariable};
use super::{Scope, Type};

/// Few, so that types often share one, at different offsets. Some mean something to JavaScript.
pub(super) const LABELS: [Label; 7] = ["a", "ab", "constructor", "l", "length", "m", "z"];
pub(super) const TAGS: [Label; 6] = ["A", "B", "M", "None", "Some", "Z"];

impl Scope<'_> {
    /// One that the scope can write.
    pub(super) fn any_type(&self) -> Type {
        let mut candidates = (0..4).map(|_| self.type_of_height(self.below(3)));
        candidates.find(|ty| self.can_write(ty)).unwrap_or_else(|| self.base_type())
    }

    pub(super) fn base_type(&self) -> Type {
        self.one_of([Type::Int, Type::Int, Type::Double, Type::Double, Type::String, Type::Bool])
    }

    fn type_of_height(&self, height: usize) -> Type {
        let part = || self.type_of_height(self.below(height));
        match self.below(10) {
            0..6 if height == 0 => match self.pick(&self.type_variables) {
                Some(variable) => Type::Variable(variable.clone()),
                None => self.base_type(),
            },
            _ if height == 0 && self.chance(10) => Type::Unit,
            _ if height == 0 => self.base_type(),
            0..3 => Type::Record(self.row(LABELS, self.below(5), part).into()),
            3 | 4 => Type::tuple((0..2 + self.below(2)).map(|_| part())),
            5 | 6 => Type::Variant(self.tags(1 + self.below(3), part).into()),
            7 => part().array(),
            _ => part().to(&part()),
        }
    }

    /// At most `width` of the labels.
    pub(super) fn row<const N: usize>(
        &self,
        labels: [Label; N],
        width: usize,
        part: impl Fn() -> Type,
    ) -> Row {
        (0..width).map(|_| (self.one_of(labels), part())).collect()
    }

    pub(super) fn tags(&self, width: usize, payload: impl Fn() -> Type) -> Row {
        self.row(TAGS, width, || if self.chance(25) { Type::Unit } else { payload() })
    }

    /// With a few more type variables, which are also returned.
    pub(super) fn generalised(&self) -> (Self, Vec<Rc<TypeVariable>>) {
        let mut scope = self.clone();
        for _ in 0..=self.below(3) {
            let part = || scope.type_of_height(usize::from(self.chance(20)));
            let kind = match self.below(10) {
                0..3 => Kind::Any,
                3..6 => Kind::Record(self.row(LABELS, 1 + self.below(3), part)),
                6 => Kind::Record(self.row(POSITIONS, 1 + self.below(2), part)),
                _ => Kind::Variant(self.tags(1 + self.below(2), part)),
            };
            scope.type_variables.push(Rc::new(TypeVariable { name: self.fresh("t"), kind }));
        }
        let quantified = scope.type_variables[self.type_variables.len()..].to_vec();
        (scope, quantified)
    }

    /// The parameters and result of a function that is given a value of each of these variables.
    pub(super) fn signature(&self, variables: &[Rc<TypeVariable>]) -> (Vec<Type>, Type) {
        let (mut inner, mut parameters) = (self.clone(), Vec::new());
        for variable in variables.iter().rev().map(|variable| Type::Variable(variable.clone())) {
            if !inner.can_write(&variable) {
                let parameter =
                    if self.chance(15) { Type::tuple([inner.any_type(), variable]) } else { variable };
                inner = inner.assuming(&parameter);
                parameters.push(parameter);
            }
        }
        if parameters.is_empty() || self.chance(30) {
            parameters.insert(self.below(parameters.len() + 1), inner.any_type());
        }
        (parameters, inner.any_type())
    }

    /// Functions and data over these variables, perhaps inside other data.
    pub(super) fn generic_type(&self, variables: &[Rc<TypeVariable>]) -> Type {
        let part = || {
            let data = self.pick(variables).map(|variable| Type::Variable(variable.clone()));
            match data {
                Some(data) if self.can_write(&data) && self.chance(70) => data,
                Some(data) if self.chance(10) => data.array(),
                _ => {
                    let (parameters, result) = self.signature(variables);
                    Type::curried(&parameters, &result)
                }
            }
        };
        match self.below(10) {
            0 => part().array(),
            1 => Type::Variant(self.tags(2, part).into()),
            2 => Type::Record(self.row(LABELS, 2, part).into()),
            3 | 4 => Type::tuple([part(), self.any_type()]),
            _ => part(),
        }
    }
}
