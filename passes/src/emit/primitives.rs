//! Literals and operators: 32-bit integers, Euclidean division, checked indexing and references.

use fiplus_ir::js::{self, Binary, Property, StmtKind, Unary};
use fiplus_ir::literal::{Literal, Operator, Primitive};
use fiplus_ir::object::{Expr, ExprKind};
use fiplus_ir::types::Base;

use super::{Emitter, Source};

pub(super) fn literal<'a>(js: js::Builder<'a>, literal: Literal<'a>) -> js::Expr<'a> {
    match literal {
        Literal::Int(n) => js.number(n),
        Literal::Double(x) => js.number(x.value()),
        Literal::String(text) => js.node(js::ExprKind::String(text)),
        Literal::Bool(b) => js.node(js::ExprKind::Bool(b)),
        Literal::Unit => js.number(0),
    }
}

/// A value of a union or a sum, or an exception.
pub(super) fn tagged<'a>(js: js::Builder<'a>, tag: js::Expr<'a>, value: js::Expr<'a>) -> js::Expr<'a> {
    js.object([Property::Keyed(js.string("tag"), tag), Property::Keyed(js.string("value"), value)])
}

impl<'a> Emitter<'a> {
    pub(super) fn object_primitive(
        &mut self,
        js: js::Builder<'a>,
        primitive: Primitive,
        operands: &[Expr<'a>],
    ) -> js::Expr<'a> {
        match (primitive, &self.operands(operands.iter().copied())[..]) {
            (Primitive::Fill, &[this, finished]) => {
                let (this, finished) = (self.share(this), self.share(finished));
                // The engine sees that the finished object goes no further, and does not make it.
                let ExprKind::Object(slots) = operands[1].kind else {
                    return js.call(js.dot(js.global("Object"), "assign"), [this, finished]);
                };
                for slot in slots {
                    let key = self.key(js, slot.key);
                    self.push(js.span, StmtKind::Assign(js.member(this, key), js.member(finished, key)));
                }
                this
            }
            (_, operands) => self.primitive(js, primitive, operands),
        }
    }
}

impl<'a, S: Source<'a>> Emitter<'a, S> {
    pub(super) fn primitive(
        &mut self,
        js: js::Builder<'a>,
        primitive: Primitive,
        operands: &[js::Expr<'a>],
    ) -> js::Expr<'a> {
        match (primitive, operands) {
            (Primitive::Base(operator, base), &[operand]) => unary(js, operator, base, operand),
            (Primitive::Base(operator, Base::Int), &[left, right]) => self.integer(js, operator, left, right),
            (Primitive::Base(operator, _), &[left, right]) => js.binary(binary(operator), left, right),
            (Primitive::Array, elements) => js.array(elements.iter().copied()),
            (Primitive::Length, &[array]) => js.dot(array, "length"),
            (Primitive::Element, &[array, index]) => {
                // Not in a helper, where every array in the program would meet at one load.
                let [array, index] = match [array, index] {
                    both if both.into_iter().all(is_repeatable) => both,
                    both => both.map(|each| self.share(each)),
                };
                let failure = js.call_global("$outOfRange", [array, index, self.names.site(js.span)]);
                // The test that the engine makes anyway. Testing the element instead costs a load.
                let unsigned = match index.kind {
                    js::ExprKind::Number(constant) if constant >= 0.0 => index,
                    _ => js.binary(Binary::ShiftRightUnsigned, unwrapped(index), js.number(0)),
                };
                let is_inside = js.binary(Binary::Less, unsigned, js.dot(array, "length"));
                js.node(js::ExprKind::Conditional(is_inside, js.member(array, index), failure))
            }
            (Primitive::Append, &[left, right]) => js.call(js.dot(left, "concat"), [right]),
            (Primitive::Extend, &[array, more]) => {
                let array = self.share(array);
                let action = match more.kind {
                    js::ExprKind::Array(items) => js.call(js.dot(array, "push"), items.iter().copied()),
                    _ => js.call_global("$extend", [array, more]),
                };
                self.push(js.span, StmtKind::Expr(action));
                array
            }
            (Primitive::Unfinished, []) => js.call_global("$unfinished", [self.names.site(js.span)]),
            (Primitive::Select, &[tuple, offset]) => js.member(tuple, offset),
            (Primitive::Update, &[tuple, ref changes @ ..]) => {
                let copy = self.share(js.call(js.dot(tuple, "slice"), []));
                for &[offset, value] in changes.as_chunks().0 {
                    self.push(js.span, StmtKind::Assign(js.member(copy, offset), value));
                }
                copy
            }
            (Primitive::Memo, &[function]) => js.call_global("$memo", [function]),
            (Primitive::NewRef, &[value]) => js.object([Property::Keyed(js.string("value"), value)]),
            (Primitive::Deref, &[reference]) => js.dot(reference, "value"),
            (Primitive::Assign, &[reference, value]) => {
                self.push(js.span, StmtKind::Assign(js.dot(reference, "value"), value));
                literal(js, Literal::Unit)
            }
            (Primitive::SameRef, &[left, right]) => js.call_global("$sameRef", [left, right]),
            (Primitive::Import, &[name]) => js.call_global("$import", [name]),
            (Primitive::Export, pairs) => {
                for &pair in pairs.as_chunks::<2>().0 {
                    self.push(js.span, StmtKind::Expr(js.call_global("$export", pair)));
                }
                literal(js, Literal::Unit)
            }
            (Primitive::Undefined, []) => self.names.site(js.span),
            // There is no such helper, so rendering reports this as our fault.
            _ => js.global("$primitiveWithNoCode"),
        }
    }

    fn integer(
        &mut self,
        js: js::Builder<'a>,
        operator: Operator,
        left: js::Expr<'a>,
        right: js::Expr<'a>,
    ) -> js::Expr<'a> {
        let divisor = match right.kind {
            js::ExprKind::Number(constant) if constant > 0.0 => Some(constant as u32),
            _ => None,
        };
        match (operator, divisor) {
            (Operator::Add | Operator::Subtract, _) => {
                wrap(js, js.binary(binary(operator), unwrapped(left), unwrapped(right)))
            }
            (Operator::Multiply, _) => math(js, "imul", [left, right]),
            (Operator::Divide, Some(power)) if power.is_power_of_two() => {
                js.binary(Binary::ShiftRight, unwrapped(left), js.number(power.ilog2()))
            }
            (Operator::Remainder, Some(power)) if power.is_power_of_two() => {
                js.binary(Binary::BitAnd, unwrapped(left), js.number(power - 1))
            }
            (Operator::Divide, Some(_)) => js.call_global("$div", [left, right]),
            (Operator::Remainder, Some(_)) => js.call_global("$mod", [left, right]),
            (Operator::Divide, None) => js.call_global("$divide", [left, right, self.names.site(js.span)]),
            (Operator::Remainder, None) => {
                js.call_global("$remainder", [left, right, self.names.site(js.span)])
            }
            _ => js.binary(binary(operator), left, right),
        }
    }
}

fn unary<'a>(js: js::Builder<'a>, operator: Operator, base: Base, operand: js::Expr<'a>) -> js::Expr<'a> {
    match (operator, base) {
        (Operator::Negate, Base::Int) => wrap(js, js.unary(Unary::Negate, operand)),
        (Operator::Negate, _) => js.unary(Unary::Negate, operand),
        (Operator::SquareRoot, _) => math(js, "sqrt", [operand]),
        (_, Base::String) => operand,
        (_, Base::Double) => js.call_global("$doubleToString", [operand]),
        _ => js.call_global("String", [operand]),
    }
}

fn binary(operator: Operator) -> Binary {
    match operator {
        Operator::Subtract => Binary::Subtract,
        Operator::Multiply => Binary::Multiply,
        Operator::Divide => Binary::Divide,
        Operator::Remainder => Binary::Remainder,
        Operator::Equal => Binary::Equal,
        Operator::NotEqual => Binary::NotEqual,
        Operator::Less => Binary::Less,
        Operator::LessOrEqual => Binary::LessOrEqual,
        Operator::Greater => Binary::Greater,
        Operator::GreaterOrEqual => Binary::GreaterOrEqual,
        _ => Binary::Add,
    }
}

fn math<'a>(
    js: js::Builder<'a>,
    function: &str,
    arguments: impl IntoIterator<Item = js::Expr<'a>>,
) -> js::Expr<'a> {
    js.call(js.dot(js.global("Math"), function), arguments)
}

fn wrap<'a>(js: js::Builder<'a>, number: js::Expr<'a>) -> js::Expr<'a> {
    js.binary(Binary::BitOr, number, js.number(0))
}

/// An operand of something that wraps anyway. A sum of fewer than 2^22 integers is exact until then.
fn unwrapped(integer: js::Expr<'_>) -> js::Expr<'_> {
    match integer.kind {
        js::ExprKind::Binary(Binary::BitOr, sum, _) if matches!(sum.kind, js::ExprKind::Binary(..)) => sum,
        _ => integer,
    }
}

/// Whether it is short, and evaluating it again changes nothing.
fn is_repeatable(expr: js::Expr<'_>) -> bool {
    match unwrapped(expr).kind {
        js::ExprKind::Member(left, right) | js::ExprKind::Binary(_, left, right) => {
            left.is_atom() && right.is_atom()
        }
        _ => expr.is_atom(),
    }
}
