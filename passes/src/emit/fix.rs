//! J-Fix, mended: self is an object of its own, whose slots forward to the result once that is finished.

use fiplus_ir::Name;
use fiplus_ir::js::{self, StmtKind};
use fiplus_ir::object::Arm;

use super::Emitter;
use super::control::{Sink, Target};
use super::objects::keys_of;
use super::values::{Evaluated, Namer};

impl<'a> Emitter<'a> {
    pub(super) fn write_fix(&mut self, js: js::Builder<'a>, arm: Arm<'a>, destination: Name<'a>) {
        let tie = self.knot(js, arm);
        self.deliver(arm.body, Target::new(Sink::Write(destination)));
        if let Some(tie) = tie {
            self.push(js.span, StmtKind::Expr(js.call(tie, [js.var(destination)])));
        }
    }

    pub(super) fn fix(&mut self, js: js::Builder<'a>, arm: Arm<'a>, namer: Namer<'_, 'a>) -> Evaluated<'a> {
        match self.knot(js, arm) {
            Some(tie) => Evaluated::Inline(js.call(tie, [self.value(arm.body)])),
            None => self.evaluate(arm.body, namer),
        }
    }

    /// Makes self, if it is used, and gives the method that finishes it.
    fn knot(&mut self, js: js::Builder<'a>, arm: Arm<'a>) -> Option<js::Expr<'a>> {
        if self.uses.get(arm.var).count == 0 {
            return None;
        }
        let keys = self.attribute(js, self.cx.index_of_keys(keys_of(arm.var.shape).iter().copied()));
        let site = self.names.site(js.span);
        let knot = self.share(js.construct("$Knot", [keys, site]));
        let name = self.constant(arm.var.name, js.dot(knot, "self"));
        self.names.bind(arm.var, name);
        Some(js.dot(knot, "tie"))
    }
}
