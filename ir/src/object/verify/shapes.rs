//! Checks the shape of one node against those of its operands and binders.

use super::Checked;
use super::fit::{Fit, describe};
use crate::literal::Primitive;
use crate::object::{Arm, Expr, ExprKind, Loop, Shape, Side};
use crate::types::{Base, Index, Key, Substitution, Type, TypeKind};

/// The parts of the key whose contents have this shape, if the key matches the pattern.
macro_rules! parts {
    ($shape:expr, $what:literal, $pattern:pat => $parts:expr) => {
        match $shape.slot_kind() {
            Some($pattern) => $parts,
            _ => return Err(format!("expected {}, found {}", $what, describe($shape))),
        }
    };
}

impl<'a> Fit<'a> {
    pub fn check(&self, expr: Expr<'a>, tail_of: Option<&Loop<'a>>) -> Checked {
        use ExprKind::*;
        let (cx, shape) = (self.cx, expr.shape);
        let gives = |found| self.require(found, shape);
        match expr.kind {
            Var(var) => gives(var.shape),
            Literal(literal) => gives(self.base(literal.base())),
            Primitive(primitive, operands) => gives(self.primitive(primitive, operands, shape)?),
            Object(slots) => {
                let index = cx.index_of_keys(slots.iter().map(|slot| slot.key));
                if index.keys.len() < slots.len() || index.keys.iter().any(|key| key.is_variable()) {
                    return Err("a key is repeated, or is a type variable".to_owned());
                }
                slots
                    .iter()
                    .try_for_each(|slot| self.require(slot.value.shape, Shape::contents(cx, slot.key)))?;
                gives(Shape::Object(index))
            }
            Read(_, key) if key.is_variable() => Err("a type variable has no one slot to read".to_owned()),
            Read(object, key) => {
                self.has_key(object.shape, key)?;
                gives(Shape::contents(cx, key))
            }
            Merge(parts) => {
                let indices = parts.iter().map(|part| self.keys(part.shape)).collect::<Checked<Vec<_>>>()?;
                gives(Shape::Object(cx.index_of_keys(indices.iter().flat_map(|index| index.keys).copied())))
            }
            Pick(object) => {
                self.keys(shape)?.keys.iter().try_for_each(|&key| self.has_key(object.shape, key))
            }
            Coerce { from, to, .. } if !cx.is_subtype(from, to) => {
                Err(format!("`{from}` is not a subtype of `{to}`"))
            }
            Coerce { value, from, to } => {
                self.require(value.shape, self.object(from)).and(gives(self.object(to)))
            }
            Fresh(object) | Copy(object) => gives(Shape::Object(self.keys(object.shape)?)),
            Lambda(params, body) => {
                let result = self.peel(shape, params, |param, given| self.require(given, param.shape))?;
                self.require(body.shape, result)
            }
            Call(function, arguments) => {
                gives(self.peel(function.shape, arguments, |argument, wanted| {
                    self.require(argument.shape, wanted)
                })?)
            }
            AttributeLambda(var, body) => {
                self.require(body.shape, self.instantiated(shape, cx.ty(TypeKind::Var(var)))?)
            }
            AttributeCall(function, index) => gives(self.instantiated(function.shape, index.ty)?),
            Delay(value) if value.shape == Shape::Host => gives(Shape::Host),
            Delay(value) => gives(Shape::Lazy(self.keys(value.shape)?)),
            Force(slot) if matches!(slot.shape, Shape::Slot(key) if key.is_eager()) => gives(slot.shape),
            Force(cell) => {
                gives(Shape::Object(cell.shape.index().map_or_else(|| self.keys(cell.shape), Ok)?))
            }
            IsCell(_) => gives(self.base(Base::Bool)),
            Inject(side, value) => {
                let [left, right] = self.alternatives(shape)?;
                self.require(value.shape, if side == Side::Left { left } else { right })
            }
            Case(union, arms) => {
                let alternatives = self.alternatives(union.shape)?;
                arms.iter().zip(alternatives).try_for_each(|(arm, given)| self.arm(arm, given, shape))
            }
            Map(array, arm) => {
                let element = if shape == Shape::Host { shape } else { self.element(shape)? };
                self.arm(&arm, self.element(array.shape)?, element)
            }
            View(reference, [read, write]) => {
                let (inner, outer) = (self.contents(reference.shape)?, self.contents(shape)?);
                self.arm(read, inner, outer).and(self.arm(write, outer, inner))
            }
            Fail(bottom) => parts!(bottom.shape, "`undefined`", TypeKind::Bot => Ok(())),
            If(condition, then, otherwise) => self
                .require(condition.shape, self.base(Base::Bool))
                .and(gives(then.shape))
                .and(gives(otherwise.shape)),
            Block(_, result) => gives(result.shape),
            Fix(arm) => self.require(arm.body.shape, arm.var.shape).and(gives(arm.body.shape)),
            Loop(inner) => {
                let attributes: Vec<_> = inner.attributes.iter().map(|&(_, first)| first).collect();
                let values: Vec<_> = inner.params.iter().map(|param| param.value).collect();
                let substitution = self.enters(inner, &attributes, &values)?;
                gives(inner.body.shape.substitute(cx, &substitution))
            }
            Continue(attributes, arguments) => {
                tail_of.map_or(Ok(()), |inner| self.enters(inner, attributes, arguments).map(drop))
            }
            Tuple(items) => items
                .iter()
                .filter(|item| !matches!(item.shape, Shape::Object(_)))
                .try_for_each(|item| self.require(item.shape, Shape::Host))
                .and(gives(Shape::Host)),
        }
    }

    fn primitive(
        &self,
        primitive: Primitive,
        operands: &[Expr<'a>],
        claimed: Shape<'a>,
    ) -> Checked<Shape<'a>> {
        let int = self.base(Base::Int);
        let (wanted, result) = match (primitive, operands) {
            (Primitive::Base(operator, base), _) => {
                let result = operator.result(base).ok_or_else(|| format!("{base:?} has no {operator:?}"))?;
                (vec![self.base(base); operator.arity()], self.base(result))
            }
            (Primitive::Array, _) => (vec![self.element(claimed)?; operands.len()], claimed),
            (Primitive::Length, [array]) => return self.element(array.shape).and(Ok(int)),
            (Primitive::Element, [array, _]) => (vec![array.shape, int], self.element(array.shape)?),
            (Primitive::Append, _) => (vec![claimed; 2], self.element(claimed).and(Ok(claimed))?),
            (Primitive::NewRef, _) => (vec![self.contents(claimed)?], claimed),
            (Primitive::Deref, [reference]) => return self.contents(reference.shape),
            (Primitive::Assign, [reference, _]) => {
                (vec![reference.shape, self.contents(reference.shape)?], self.base(Base::Unit))
            }
            (Primitive::SameRef, [a, b]) => {
                return self.contents(a.shape).and(self.contents(b.shape)).and(Ok(self.base(Base::Bool)));
            }
            (Primitive::Import, _) => (vec![self.base(Base::String)], claimed),
            (Primitive::Export, _) if let (pairs, []) = operands.as_chunks() => {
                let wanted = pairs.iter().flat_map(|[_, value]| [self.base(Base::String), value.shape]);
                (wanted.collect(), self.base(Base::Unit))
            }
            (Primitive::Undefined, _) => (Vec::new(), Shape::Slot(self.cx.index(self.cx.bot()).keys[0])),
            _ => return Err(WRONG_COUNT.to_owned()),
        };
        self.operands(operands, &wanted).and(Ok(result))
    }

    fn operands(&self, operands: &[Expr<'a>], wanted: &[Shape<'a>]) -> Checked {
        if operands.len() != wanted.len() {
            return Err(WRONG_COUNT.to_owned());
        }
        operands.iter().zip(wanted).try_for_each(|(operand, &wanted)| self.require(operand.shape, wanted))
    }

    /// Checks the values with which a loop starts or starts again.
    fn enters(
        &self,
        inner: &Loop<'a>,
        attributes: &[Index<'a>],
        values: &[Expr<'a>],
    ) -> Checked<Substitution<'a>> {
        let substitution =
            inner.attributes.iter().zip(attributes).map(|(&(var, _), index)| (var, index.ty)).collect();
        let wanted: Vec<_> =
            inner.params.iter().map(|param| param.var.shape.substitute(self.cx, &substitution)).collect();
        self.operands(values, &wanted).and(Ok(substitution))
    }

    fn has_key(&self, object: Shape<'a>, key: Key<'a>) -> Checked {
        let is_there = self.keys(object)?.contains(key);
        if is_there { Ok(()) } else { Err(format!("{} has no key `{}`", describe(object), key.ty)) }
    }

    /// Takes one arrow off a function for each item, and gives the shape that is left.
    fn peel<T>(
        &self,
        function: Shape<'a>,
        items: &[T],
        check: impl Fn(&T, Shape<'a>) -> Checked,
    ) -> Checked<Shape<'a>> {
        let (first, rest) = items.split_first().ok_or(WRONG_COUNT)?;
        let (param, result) =
            parts!(function, "a function", TypeKind::Arrow { param, result, .. } => (param, result));
        check(first, self.object(param))?;
        match (rest, self.cx.index(result).single()) {
            ([], _) => Ok(self.object(result)),
            (_, Some(key)) => self.peel(Shape::Slot(key), rest, check),
            (_, None) => Err(WRONG_COUNT.to_owned()),
        }
    }

    fn arm(&self, arm: &Arm<'a>, given: Shape<'a>, wanted: Shape<'a>) -> Checked {
        self.require(given, arm.var.shape).and(self.require(arm.body.shape, wanted))
    }

    fn base(&self, base: Base) -> Shape<'a> {
        Shape::Slot(self.cx.base_key(base))
    }

    fn instantiated(&self, forall: Shape<'a>, argument: Type<'a>) -> Checked<Shape<'a>> {
        let body = parts!(forall, "a type abstraction", TypeKind::Forall { body, .. } => body);
        Ok(self.object(self.cx.instantiate(body, argument)))
    }

    fn alternatives(&self, union: Shape<'a>) -> Checked<[Shape<'a>; 2]> {
        Ok(parts!(union, "a union", TypeKind::Or(left, right) => [self.object(left), self.object(right)]))
    }

    fn element(&self, array: Shape<'a>) -> Checked<Shape<'a>> {
        Ok(parts!(array, "an array", TypeKind::Array(element) => self.object(element)))
    }

    fn contents(&self, reference: Shape<'a>) -> Checked<Shape<'a>> {
        Ok(parts!(reference, "a reference", TypeKind::Ref(contents) => self.object(contents)))
    }
}

const WRONG_COUNT: &str = "the number of operands is wrong";
