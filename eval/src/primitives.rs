//! Operators, arrays and references.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use fiplus_ir::Span;
use fiplus_ir::core::Expr;
use fiplus_ir::literal::{Double, Literal, Operator, Primitive};
use fiplus_ir::types::Type;

use crate::scope::{Scope, Types};
use crate::value::{Part, Reference, Value};
use crate::{Error, Evaluator, Failure, Result};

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
            (_, [only]) => unary(primitive, part(only)?).ok_or(Failure::Stuck)?,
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
                let element = usize::try_from(index).ok().and_then(|index| elements.get(index));
                let error = Error::OutOfRange { index, length: elements.len() };
                return self.demand(element.ok_or(Failure::Error(error, expr.span))?, expr.ty, types);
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
            (Primitive::Base(operator, _), ..) => operate(operator, left, right, expr.span)?,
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

impl From<Literal<'_>> for Part<'_> {
    fn from(literal: Literal<'_>) -> Self {
        match literal {
            Literal::Int(n) => Part::Int(n),
            Literal::Double(x) => Part::Double(x.value()),
            Literal::String(text) => Part::String(Rc::new(text.as_str().to_owned())),
            Literal::Bool(b) => Part::Bool(b),
            Literal::Unit => Part::Unit,
        }
    }
}

fn unary(primitive: Primitive, operand: Part<'_>) -> Option<Part<'_>> {
    Some(match (primitive, operand) {
        (Primitive::Length, Part::Array(elements)) => Part::Int(i32::try_from(elements.len()).ok()?),
        (Primitive::Base(Operator::Negate, _), Part::Int(n)) => Part::Int(n.wrapping_neg()),
        (Primitive::Base(Operator::Negate, _), Part::Double(x)) => Part::Double(-x),
        (Primitive::Base(Operator::SquareRoot, _), Part::Double(x)) => Part::Double(x.sqrt()),
        (Primitive::Base(Operator::ToString, _), text @ Part::String(_)) => text,
        (Primitive::Base(Operator::ToString, _), other) => Part::String(Rc::new(spell(&other)?)),
        _ => return None,
    })
}

/// A number, Boolean or `()` as text.
pub(crate) fn spell(part: &Part<'_>) -> Option<String> {
    Some(match *part {
        Part::Int(n) => n.to_string(),
        Part::Double(x) => Double::new(x).to_string(),
        Part::Bool(b) => b.to_string(),
        Part::Unit => "()".to_owned(),
        _ => return None,
    })
}

fn operate<'a>(operator: Operator, left: &Part<'a>, right: &Part<'a>, span: Span) -> Result<Part<'a>> {
    use Operator::*;
    use Part::{Bool, Double, Int};
    let order = || match (left, right) {
        (Int(a), Int(b)) => a.partial_cmp(b),
        (Double(a), Double(b)) => a.partial_cmp(b),
        (Bool(a), Bool(b)) => a.partial_cmp(b),
        (Part::String(a), Part::String(b)) => a.encode_utf16().partial_cmp(b.encode_utf16()),
        _ => None,
    };
    Ok(match (operator, left, right) {
        (Divide | Remainder, _, Int(0)) => return Err(Failure::Error(Error::DivisionByZero, span)),
        (Add, &Int(a), &Int(b)) => Int(a.wrapping_add(b)),
        (Subtract, &Int(a), &Int(b)) => Int(a.wrapping_sub(b)),
        (Multiply, &Int(a), &Int(b)) => Int(a.wrapping_mul(b)),
        (Divide, &Int(a), &Int(b)) => Int(a.wrapping_div_euclid(b)),
        (Remainder, &Int(a), &Int(b)) => Int(a.wrapping_rem_euclid(b)),
        (Add, Double(a), Double(b)) => Double(a + b),
        (Subtract, Double(a), Double(b)) => Double(a - b),
        (Multiply, Double(a), Double(b)) => Double(a * b),
        (Divide, Double(a), Double(b)) => Double(a / b),
        (Remainder, Double(a), Double(b)) => Double(a % b),
        (Equal, ..) => Bool(order().is_some_and(Ordering::is_eq)),
        (NotEqual, ..) => Bool(!order().is_some_and(Ordering::is_eq)),
        (Less, ..) => Bool(order().is_some_and(Ordering::is_lt)),
        (LessOrEqual, ..) => Bool(order().is_some_and(Ordering::is_le)),
        (Greater, ..) => Bool(order().is_some_and(Ordering::is_gt)),
        (GreaterOrEqual, ..) => Bool(order().is_some_and(Ordering::is_ge)),
        _ => return Err(Failure::Stuck),
    })
}
