//! J-Fix, mended: self is an object of its own, whose slots forward to the result once that is finished.

use fiplus_ir::Name;
use fiplus_ir::js::{self, Property, StmtKind};
use fiplus_ir::object::{Arm, Convention, Shape};
use fiplus_ir::types::{Key, TypeKind};

use super::Emitter;
use super::control::{Sink, Target};
use super::objects::keys_of;
use super::values::{Evaluated, Namer};

impl<'a> Emitter<'a> {
    pub(super) fn write_fix(&mut self, js: js::Builder<'a>, arm: Arm<'a>, destination: Name<'a>) {
        let tie = self.knot(js, arm, keys_of(arm.var.shape));
        self.deliver(arm.body, Target::new(Sink::Write(destination)));
        if let Some(tie) = tie {
            self.push(js.span, StmtKind::Expr(js.call(tie, [js.var(destination)])));
        }
    }

    pub(super) fn fix(
        &mut self,
        js: js::Builder<'a>,
        arm: Arm<'a>,
        shape: Shape<'a>,
        namer: Namer<'_, 'a>,
    ) -> Evaluated<'a> {
        let keys = keys_of(shape);
        let is_known = self.source.convention == Convention::Bare && keys.iter().all(|key| !key.ty.is_open);
        if is_known && self.source.uses.get(arm.var).count > 0 {
            return self.spelt_out(js, arm, keys, namer);
        }
        match self.knot(js, arm, keys) {
            Some(tie) => Evaluated::Inline(js.call(tie, [self.value(arm.body)])),
            None => self.evaluate(arm.body, namer),
        }
    }

    /// Self as an object literal, which needs no full key names and no work at run time.
    fn spelt_out(
        &mut self,
        js: js::Builder<'a>,
        arm: Arm<'a>,
        keys: &[Key<'a>],
        namer: Namer<'_, 'a>,
    ) -> Evaluated<'a> {
        let (result, site) = (namer(self), self.names.site(js.span));
        self.push(js.span, StmtKind::Let(result, None));
        let finished = js.call_global("$finished", [js.var(result), site]);
        let forwarders = js.object(keys.iter().map(|&key| {
            let property = self.key(js, key);
            let slot = js.member(finished, property);
            let forwarder = if matches!(key.ty.kind, TypeKind::Arrow { .. } | TypeKind::Forall { .. }) {
                let (_, argument) = self.nested(|this| this.declare(this.cx.name("argument")));
                js.lambda([argument], js.call(slot, [js.var(argument)]))
            } else {
                js.construct("$Cell", [js.lambda([], js.call_global("$force", [slot])), site])
            };
            Property::Keyed(property, forwarder)
        }));
        let name = self.constant(arm.var.name, forwarders);
        self.names.bind(arm.var, name);
        self.deliver(arm.body, Target::new(Sink::Assign(result)));
        Evaluated::Declared(result)
    }

    /// Makes self, if it is used, and gives the method that finishes it.
    fn knot(&mut self, js: js::Builder<'a>, arm: Arm<'a>, keys: &[Key<'a>]) -> Option<js::Expr<'a>> {
        if self.source.uses.get(arm.var).count == 0 {
            return None;
        }
        let keys = self.attribute(js, self.cx.index_of_keys(keys.iter().copied()));
        let site = self.names.site(js.span);
        let knot = self.share(js.construct("$Knot", [keys, site]));
        let name = self.constant(arm.var.name, js.dot(knot, "self"));
        self.names.bind(arm.var, name);
        Some(js.dot(knot, "tie"))
    }
}
