//! Operators, arrays and references.

use std::cell::RefCell;
use std::rc::Rc;

use fiplus_ir::core::Expr;
use fiplus_ir::literal::{Operator, Primitive};
use fiplus_ir::types::Type;

use crate::operators::{self, Scalar};
use crate::scope::{Scope, Types};
use crate::value::{Part, Reference, Value};
use crate::{Evaluator, Failure, Result};

impl<'a> Evaluator<'a> {
    #[inline(never)]
    pub(crate) fn primitive(
        &self,
        primitive: Primitive,
        expr: Expr<'a>,
        operands: &[Expr<'a>],
        scope: &Scope<'a>,
    ) -> Result<Value<'a>> {
        let types = &*scope.types;
        let part = |operand: Expr<'a>| self.read(&self.eval(operand, scope)?, operand.ty, types);
        let result = match (primitive, operands) {
            (Primitive::Undefined, []) => Part::Undefined(expr.span),
            (Primitive::Array, _) => {
                let elements = operands.iter().map(|element| self.operand(element, scope));
                Part::Array(Rc::new(elements.collect::<Result<_>>()?))
            }
            (Primitive::NewRef, [contents]) => {
                Part::Ref(Rc::new(Reference::Cell(RefCell::new(self.eval(contents, scope)?))))
            }
            (Primitive::Assign, [target, contents]) => {
                self.store(&part(target)?, self.eval(contents, scope)?)?;
                Part::Unit
            }
            (Primitive::Deref, [target]) => return self.load(&part(target)?),
            (_, [only]) => unary(primitive, part(only)?)?,
            (_, [left, right]) => return self.binary(primitive, &part(left)?, &part(right)?, expr, types),
            _ => return Err(Failure::Stuck),
        };
        Ok(self.single(expr.ty, types, result))
    }

    #[inline(never)]
    fn binary(
        &self,
        primitive: Primitive,
        left: &Part<'a>,
        right: &Part<'a>,
        expr: Expr<'a>,
        types: &Types<'a>,
    ) -> Result<Value<'a>> {
        let result = match (primitive, left, right) {
            (Primitive::Element, Part::Array(elements), &Part::Int(index)) => {
                return self.demand(operators::element(elements, index, expr.span)?, expr.ty, types);
            }
            (Primitive::Append, Part::Array(a), Part::Array(b)) => {
                let joined = || Part::Array(Rc::new([&a[..], &b[..]].concat()));
                return self.sequence((a.len() + b.len()) * size_of::<Value>(), expr.ty, types, joined);
            }
            (Primitive::Base(Operator::Concat, _), Part::String(a), Part::String(b)) => {
                let joined = || Part::String(Rc::new([a.as_str(), b].concat()));
                return self.sequence(a.len() + b.len(), expr.ty, types, joined);
            }
            (Primitive::SameRef, ..) => Part::Bool(Rc::ptr_eq(&self.cell(left)?, &self.cell(right)?)),
            (Primitive::Base(operator, _), ..) => {
                operators::binary(operator, left.scalar()?, right.scalar()?, expr.span)?.into()
            }
            _ => return Err(Failure::Stuck),
        };
        Ok(self.single(expr.ty, types, result))
    }

    /// A new string or array, if there is room for it.
    fn sequence(
        &self,
        bytes: usize,
        ty: Type<'a>,
        types: &Types<'a>,
        make: impl Fn() -> Part<'a>,
    ) -> Result<Value<'a>> {
        self.make_room(bytes)?;
        Ok(self.merge_owning(self.tags(ty, types).iter().map(|&tag| (tag, make())).collect(), bytes))
    }

    fn load(&self, reference: &Part<'a>) -> Result<Value<'a>> {
        match &**self.reference(reference)? {
            Reference::Cell(cell) => Ok(cell.borrow().clone()),
            Reference::View { target, ty, inner, outer, site } => {
                self.cast(&[(self.load(&self.read(target, *ty, &site.types)?)?, *inner)], *outer, site)
            }
        }
    }

    fn store(&self, reference: &Part<'a>, value: Value<'a>) -> Result<()> {
        match &**self.reference(reference)? {
            Reference::Cell(cell) => drop(cell.replace(value)),
            Reference::View { target, ty, inner, outer, site } => {
                self.store(
                    &self.read(target, *ty, &site.types)?,
                    self.cast(&[(value, *outer)], *inner, site)?,
                )?;
            }
        }
        Ok(())
    }

    /// The reference behind any views.
    fn cell(&self, reference: &Part<'a>) -> Result<Rc<Reference<'a>>> {
        let reference = self.reference(reference)?;
        match &**reference {
            Reference::Cell(_) => Ok(Rc::clone(reference)),
            Reference::View { target, ty, site, .. } => self.cell(&self.read(target, *ty, &site.types)?),
        }
    }

    fn reference<'p>(&self, part: &'p Part<'a>) -> Result<&'p Rc<Reference<'a>>> {
        self.tick()?;
        if let Part::Ref(reference) = part { Ok(reference) } else { Err(Failure::Stuck) }
    }
}

impl From<Scalar<String>> for Part<'_> {
    fn from(scalar: Scalar<String>) -> Self {
        match scalar {
            Scalar::Int(n) => Part::Int(n),
            Scalar::Double(x) => Part::Double(x),
            Scalar::String(text) => Part::String(Rc::new(text)),
            Scalar::Bool(b) => Part::Bool(b),
            Scalar::Unit => Part::Unit,
        }
    }
}

impl Part<'_> {
    pub(crate) fn scalar(&self) -> Result<Scalar<&str>> {
        Ok(match self {
            &Part::Int(n) => Scalar::Int(n),
            &Part::Double(x) => Scalar::Double(x),
            Part::String(text) => Scalar::String(text),
            &Part::Bool(b) => Scalar::Bool(b),
            Part::Unit => Scalar::Unit,
            _ => return Err(Failure::Stuck),
        })
    }
}

fn unary(primitive: Primitive, operand: Part<'_>) -> Result<Part<'_>> {
    Ok(match (primitive, operand) {
        (Primitive::Length, Part::Array(elements)) => Part::Int(operators::length(&elements)?),
        (Primitive::Base(Operator::ToString, _), text @ Part::String(_)) => text,
        (Primitive::Base(operator, _), other) => operators::unary(operator, other.scalar()?)?.into(),
        _ => return Err(Failure::Stuck),
    })
}
