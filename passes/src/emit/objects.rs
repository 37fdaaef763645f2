//! Building, reading and copying objects, as values and by writing to a destination.

use fiplus_ir::Name;
use fiplus_ir::js::{self, Property, StmtKind};
use fiplus_ir::object::{Convention, Expr, ExprKind, Shape, Slot};
use fiplus_ir::types::Key;

use super::Emitter;
use super::control::{Sink, Target};
use super::values::{Evaluated, Namer};

impl<'a> Emitter<'a> {
    pub(super) fn object(&mut self, js: js::Builder<'a>, slots: &[Slot<'a>]) -> js::Expr<'a> {
        if slots.is_empty() && self.convention == Convention::Bare {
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
        if self.convention != Convention::Bare {
            return js.object(self.operands(parts.iter().copied()).into_iter().map(Property::Spread));
        }
        // A part may have more keys than its shape, and those must not hide another part's.
        self.gather(js, parts.iter().map(|&part| (part, part.shape)))
    }

    pub(super) fn pick(&mut self, js: js::Builder<'a>, object: Expr<'a>, shape: Shape<'a>) -> js::Expr<'a> {
        self.gather(js, [(object, shape)])
    }

    /// A new object with the slots that each shape names, from the object beside it.
    fn gather(
        &mut self,
        js: js::Builder<'a>,
        parts: impl IntoIterator<Item = (Expr<'a>, Shape<'a>)>,
    ) -> js::Expr<'a> {
        let mut properties = Vec::new();
        for (part, shape) in parts {
            let object = self.atom(part);
            for &key in keys_of(shape) {
                let property = self.key(js, key);
                properties.push(if key.is_variable() {
                    Property::Spread(js.call_global("$pick", [js.object([]), object, property]))
                } else {
                    Property::Keyed(property, js.member(object, property))
                });
            }
        }
        js.object(properties)
    }

    /// `Box` or `Unbox`.
    pub(super) fn convert(
        &mut self,
        js: js::Builder<'a>,
        helper: &'static str,
        value: Expr<'a>,
        shape: Shape<'a>,
    ) -> js::Expr<'a> {
        let Some(index) = shape.index() else { return self.value(value) };
        let keys = self.attribute(js, index);
        js.call_global(helper, [self.value(value), keys])
    }

    /// J-Gen: a new destination, and the code that fills it.
    pub(super) fn fresh(&mut self, writer: Expr<'a>, namer: Namer<'_, 'a>) -> Evaluated<'a> {
        let destination = namer(self);
        self.push(writer.span, StmtKind::Const(destination, self.at(writer.span).object([])));
        self.deliver(writer, Target::new(Sink::Write(destination)));
        Evaluated::Declared(destination)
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
            ExprKind::Copy(value) => {
                js.call(js.dot(js.global("Object"), "assign"), [into, self.value(value)])
            }
            _ => js.call(js.dot(js.global("Object"), "assign"), [into, self.value(writer)]),
        };
        self.push(writer.span, StmtKind::Expr(action));
    }
}

pub(super) fn keys_of(shape: Shape<'_>) -> &[Key<'_>] {
    shape.index().map_or(&[], |index| index.keys)
}
