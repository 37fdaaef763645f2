//! `A, E ⊢ e ⇓ v`: the rule for each form.

use std::cell::RefCell;

use fiplus_ir::Span;
use fiplus_ir::literal::{Operator, Primitive};

use super::Machine;
use super::code::{Code, Function};
use super::frame::{Activation, Frame};
use super::value::{Attribute, Contents, Pointer, Value};
use crate::{Error, Failure, Result, operators};

/// How an expression ends.
enum Exit<'c> {
    Value(Value<'c>),
    /// With a call in tail position: a closure and its argument.
    Call(Pointer<'c>, Value<'c>),
}

impl<'c> Machine<'c> {
    pub(super) fn eval(&self, code: &'c Code<'c>, active: &mut Activation<'c>) -> Result<Value<'c>> {
        match self.step(code, active)? {
            Exit::Value(value) => Ok(value),
            Exit::Call(closure, argument) => {
                self.holding(active.locals.bytes(), || self.call(closure, argument))
            }
        }
    }

    /// Tail calls reuse the frame, and take no stack.
    fn call(&self, mut closure: Pointer<'c>, mut argument: Value<'c>) -> Result<Value<'c>> {
        let mut active = Activation::default();
        loop {
            let Contents::Closure(function, _) = closure.contents else { return Err(Failure::Stuck) };
            // The body runs under the closure's attributes, where Figure 10 misprints the caller's.
            active.closure = Some(closure);
            active.bind(function.parameter, argument)?;
            (closure, argument) = match self.step(&function.body, &mut active)? {
                Exit::Value(value) => return Ok(value),
                Exit::Call(closure, argument) => (closure, argument),
            };
        }
    }

    fn step(&self, mut code: &'c Code<'c>, active: &mut Activation<'c>) -> Result<Exit<'c>> {
        loop {
            self.tick()?;
            code = match code {
                Code::Call(parts) => {
                    let (function, argument) = (self.eval(&parts[0], active)?, self.eval(&parts[1], active)?);
                    return Ok(Exit::Call(self.look_at(&function)?, argument));
                }
                Code::Block(definitions, result) => {
                    for (binder, value) in definitions {
                        let value = self.eval(value, active)?;
                        active.bind(*binder, value)?;
                    }
                    result
                }
                Code::If(parts) => &parts[if self.eval(&parts[0], active)?.int()? != 0 { 1 } else { 2 }],
                Code::Switch(scrutinee, arms) => {
                    let variant = self.look_at(&self.eval(scrutinee, active)?)?;
                    let Contents::Variant(offset, payload) = &variant.contents else {
                        return Err(Failure::Stuck);
                    };
                    let (binder, body) = arms.get(offset.known()?).ok_or(Failure::Stuck)?;
                    active.bind(*binder, payload.clone())?;
                    body
                }
                Code::Primitive(primitive, operands, span) => {
                    return self.primitive(*primitive, operands, *span, active).map(Exit::Value);
                }
                _ => return self.data(code, active).map(Exit::Value),
            };
        }
    }

    #[inline(never)]
    fn data(&self, code: &'c Code<'c>, active: &mut Activation<'c>) -> Result<Value<'c>> {
        let contents = match code {
            &Code::Literal(literal) => return Ok(self.base_value(literal.into())),
            &Code::Load(variable) => return Ok(active.load(variable)?.1),
            Code::Instantiate(value, arguments) => {
                return self.instantiate(&self.eval(value, active)?, active.attributes(arguments)?);
            }
            // The body runs now, and never again.
            &Code::Abstract { first, count, ref body } => {
                let generation = self.generations.get() + 1;
                self.generations.set(generation);
                let attributes = &mut active.locals.attributes;
                attributes.truncate(first);
                attributes.extend((0..count).map(|position| Attribute::Dynamic(generation, position)));
                Contents::Abstraction {
                    generation,
                    template: self.eval(body, active)?,
                    recent: RefCell::default(),
                }
            }
            Code::Lambda(function) => Contents::Closure(function, capture(function, active)?),
            Code::Record(fields) => Contents::Vector(self.eval_all(fields, active)?),
            Code::Select(record, offset) => {
                let record = self.look_at(&self.eval(record, active)?)?;
                let offset = active.attribute(*offset)?.known()?;
                return elements(&record)?.get(offset).cloned().ok_or(Failure::Stuck);
            }
            Code::Update(parts, offset) => {
                let (record, value) = (self.eval(&parts[0], active)?, self.eval(&parts[1], active)?);
                let mut fields = elements(&self.look_at(&record)?)?.to_vec();
                *fields.get_mut(active.attribute(*offset)?.known()?).ok_or(Failure::Stuck)? = value;
                Contents::Vector(fields)
            }
            Code::Inject(offset, payload) => {
                Contents::Variant(active.attribute(*offset)?, self.eval(payload, active)?)
            }
            Code::Call(_) | Code::Block(..) | Code::If(_) | Code::Switch(..) | Code::Primitive(..) => {
                return Err(Failure::Stuck);
            }
        };
        Ok(self.allocate(contents).into())
    }

    #[inline(never)]
    fn primitive(
        &self,
        primitive: Primitive,
        operands: &'c [Code<'c>],
        span: Span,
        active: &mut Activation<'c>,
    ) -> Result<Value<'c>> {
        match (primitive, operands) {
            (Primitive::Undefined, []) => Err(Failure::Error(Error::Undefined, span)),
            (Primitive::Array, _) => {
                Ok(self.allocate(Contents::Vector(self.eval_all(operands, active)?)).into())
            }
            (_, [only]) => self.operate(primitive, &[self.eval(only, active)?], span),
            (_, [left, right]) => {
                self.operate(primitive, &[self.eval(left, active)?, self.eval(right, active)?], span)
            }
            _ => Err(Failure::Stuck),
        }
    }

    #[inline(never)]
    fn operate(&self, primitive: Primitive, operands: &[Value<'c>], span: Span) -> Result<Value<'c>> {
        Ok(match (primitive, operands) {
            (Primitive::Base(operator, base), [only]) => {
                self.base_value(operators::unary(operator, only.scalar(base)?)?)
            }
            (Primitive::Base(operator, base), [left, right]) => {
                let (left, right) = (left.scalar(base)?, right.scalar(base)?);
                if operator == Operator::Concat {
                    self.make_room(left.bytes() + right.bytes())?;
                }
                self.base_value(operators::binary(operator, left, right, span)?)
            }
            (Primitive::Length, [array]) => {
                Value::bits(operators::length(elements(&self.look_at(array)?)?)?.cast_unsigned())
            }
            (Primitive::Element, [array, index]) => {
                operators::element(elements(&self.look_at(array)?)?, index.int()?, span)?.clone()
            }
            (Primitive::Append, [left, right]) => {
                let (left, right) = (self.look_at(left)?, self.look_at(right)?);
                let halves = [elements(&left)?, elements(&right)?];
                self.make_room(halves.into_iter().map(size_of_val).sum())?;
                self.allocate(Contents::Vector(halves.concat())).into()
            }
            _ => return Err(Failure::Stuck),
        })
    }

    fn eval_all(&self, codes: &'c [Code<'c>], active: &mut Activation<'c>) -> Result<Vec<Value<'c>>> {
        self.holding(codes.len() * size_of::<Value>(), || {
            codes.iter().map(|code| self.eval(code, active)).collect()
        })
    }

    /// Counts memory that only the stack refers to, of which a deep recursion can have any amount.
    fn holding<T>(&self, bytes: usize, run: impl FnOnce() -> T) -> T {
        self.heap.charge(bytes);
        let result = run();
        self.heap.refund(bytes);
        result
    }
}

fn capture<'c>(function: &Function<'c>, active: &Activation<'c>) -> Result<Frame<'c>> {
    let mut frame = Frame { attributes: active.attributes(&function.attributes)?, ..Frame::default() };
    for (slot, &variable) in function.variables.iter().enumerate() {
        let (size, value) = active.load(variable)?;
        frame.store(slot, size, value)?;
    }
    Ok(frame)
}

pub(super) fn elements<'n, 'c>(node: &'n Pointer<'c>) -> Result<&'n [Value<'c>]> {
    if let Contents::Vector(values) = &node.contents { Ok(values) } else { Err(Failure::Stuck) }
}
