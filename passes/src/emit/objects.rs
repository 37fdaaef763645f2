//! Building, reading and copying objects, as values and by writing to a destination.

use fiplus_ir::Name;
use fiplus_ir::js::{self, Property, StmtKind};
use fiplus_ir::object::{Convention, Expr, ExprKind, Shape, Slot};
use fiplus_ir::types::{Base, Key, TypeKind};

use super::Emitter;
use super::control::{Sink, Target};
use super::values::{Evaluated, Namer};

/// A wider destination starts empty, so that the code stays in proportion.
const WIDEST_BLANK: usize = 32;

impl<'a> Emitter<'a> {
    pub(super) fn object(&mut self, js: js::Builder<'a>, slots: &[Slot<'a>]) -> js::Expr<'a> {
        if slots.is_empty() && self.source.convention == Convention::Bare {
            return js.number(0);
        }
        let keys: Vec<js::Expr<'a>> = slots.iter().map(|slot| self.key(js, slot.key)).collect();
        let values = self.operands(slots.iter().map(|slot| slot.value));
        js.object(keys.into_iter().zip(values).map(|(key, value)| Property::Keyed(key, value)))
    }

    pub(super) fn read(&mut self, js: js::Builder<'a>, object: Expr<'a>, key: Key<'a>) -> js::Expr<'a> {
        let (property, object) = (self.key(js, key), self.value(object));
        if key.may_vanish() {
            js.call_global("$read", [object, property])
        } else {
            js.member(object, property)
        }
    }

    pub(super) fn merge(&mut self, js: js::Builder<'a>, parts: &[Expr<'a>]) -> js::Expr<'a> {
        let parts = self.operands(parts.iter().copied());
        if self.source.convention == Convention::Bare {
            // V8 is many times slower at a second spread.
            return assign(js, js.object([]), parts);
        }
        js.object(parts.into_iter().flat_map(|part| match part.kind {
            js::ExprKind::Object(properties) => properties.to_vec(),
            _ => vec![Property::Spread(part)],
        }))
    }

    pub(super) fn pick(&mut self, js: js::Builder<'a>, object: Expr<'a>, shape: Shape<'a>) -> js::Expr<'a> {
        let object = self.atom(object);
        let (variables, single): (Vec<Key<'a>>, Vec<Key<'a>>) =
            keys_of(shape).iter().partition(|key| key.is_variable());
        let known = js.object(single.into_iter().map(|key| {
            let property = self.key(js, key);
            Property::Keyed(property, js.member(object, property))
        }));
        variables
            .into_iter()
            .fold(known, |picked, key| js.call_global("$pick", [picked, object, self.key(js, key)]))
    }

    /// J-Gen: a new destination, and the code that fills it.
    pub(super) fn fresh(&mut self, writer: Expr<'a>, namer: Namer<'_, 'a>) -> Evaluated<'a> {
        let destination = namer(self);
        let blank = self.blank(self.at(writer.span), keys_of(writer.shape));
        self.push(writer.span, StmtKind::Const(destination, blank));
        self.deliver(writer, Target::new(Sink::Write(destination)));
        Evaluated::Declared(destination)
    }

    /// A destination that starts with its keys never grows, and has the hidden class of a literal. Its writer
    /// replaces every placeholder before anything reads it.
    fn blank(&mut self, js: js::Builder<'a>, keys: &[Key<'a>]) -> js::Expr<'a> {
        if !self.source.sizes_destinations
            || keys.len() > WIDEST_BLANK
            || keys.iter().any(|key| key.ty.is_open)
        {
            return js.object([]);
        }
        js.object(keys.iter().map(|&key| {
            // Engines keep numbers and pointers in different kinds of field.
            let is_number = matches!(key.ty.kind, TypeKind::Base(Base::Int | Base::Double));
            let placeholder = if is_number { js.number(0) } else { js.node(js::ExprKind::Bool(false)) };
            Property::Keyed(self.key(js, key), placeholder)
        }))
    }

    /// Stores the slots of an expression that does not branch.
    pub(super) fn write(&mut self, writer: Expr<'a>, destination: Name<'a>) {
        let js = self.at(writer.span);
        let (into, target) = (js.var(destination), Target::new(Sink::Write(destination)));
        let action = match writer.kind {
            ExprKind::Object(slots) => {
                for slot in slots {
                    let store =
                        StmtKind::Assign(js.member(into, self.key(js, slot.key)), self.value(slot.value));
                    self.push(writer.span, store);
                }
                return;
            }
            // J-Merge.
            ExprKind::Merge(parts) => return parts.iter().for_each(|part| self.deliver(part, target)),
            ExprKind::Pick(object) => {
                let object = self.atom(object);
                for &key in keys_of(writer.shape) {
                    let property = self.key(js, key);
                    let store = if key.is_variable() {
                        StmtKind::Expr(js.call_global("$pick", [into, object, property]))
                    } else {
                        StmtKind::Assign(js.member(into, property), js.member(object, property))
                    };
                    self.push(writer.span, store);
                }
                return;
            }
            ExprKind::Fix(arm) => return self.write_fix(js, arm, destination),
            ExprKind::Call(..) | ExprKind::AttributeCall(..) => self.call(writer, Some(into)),
            ExprKind::Fail(_) => self.value(writer),
            // J-Var.
            ExprKind::Copy(value) => assign(js, into, [self.value(value)]),
            _ => assign(js, into, [self.value(writer)]),
        };
        self.push(writer.span, StmtKind::Expr(action));
    }
}

fn assign<'a>(
    js: js::Builder<'a>,
    into: js::Expr<'a>,
    sources: impl IntoIterator<Item = js::Expr<'a>>,
) -> js::Expr<'a> {
    js.call(js.dot(js.global("Object"), "assign"), [into].into_iter().chain(sources))
}

pub(super) fn keys_of(shape: Shape<'_>) -> &[Key<'_>] {
    shape.index().map_or(&[], |index| index.keys)
}
