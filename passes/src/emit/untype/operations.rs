//! The operations, failures and sums that `direct` and `cps` share.

use fiplus_ir::direct::{Failure, Operation};
use fiplus_ir::js::{self, Binary, Property};
use fiplus_ir::literal::{Literal, Primitive};

use crate::emit::control::Target;
use crate::emit::primitives::{literal, tagged};
use crate::emit::{Emitter, Source};

impl<'a, S: Source<'a>> Emitter<'a, S> {
    pub(super) fn operation(
        &mut self,
        js: js::Builder<'a>,
        operation: Operation<'a>,
        operands: &[js::Expr<'a>],
    ) -> js::Expr<'a> {
        use Operation::*;
        let all = operands.iter().copied();
        match (operation, operands) {
            (Primitive(self::Primitive::SameRef), &[left, right]) => js.binary(Binary::Equal, left, right),
            (Primitive(primitive), _) => self.primitive(js, primitive, operands),
            (Tuple, []) => literal(js, Literal::Unit),
            // An array would be two allocations.
            (Tuple, _) => js.object(all.zip(0..).map(|(item, at)| Property::Keyed(item_key(js, at), item))),
            (Select(at), &[tuple]) => js.member(tuple, item_key(js, at)),
            (Inject(alternative, _), &[value]) => tagged(js, js.number(alternative), value),
            (Pack { .. } | Roll(_) | Unroll, &[value]) => value,
            (Array(_), _) => js.array(all),
            (Replicate, _) => js.call_global("$replicate", all),
            (Store, _) => js.call_global("$store", all.chain([self.names.site(js.span)])),
            (NewTag(_), _) => js.object([]),
            (Exception, &[tag, payload]) => tagged(js, tag, payload),
            (Site, _) => self.names.site(js.span),
            (Print, _) => js.call_global("$printLine", all),
            // There is no such helper, so rendering reports this as our fault.
            _ => js.global("$operationWithNoCode"),
        }
    }

    /// Takes the arm for the alternative that `sum`, an atom, holds.
    pub(super) fn choose<B: Copy>(
        &mut self,
        js: js::Builder<'a>,
        sum: js::Expr<'a>,
        arms: &[B],
        target: Target<'a>,
        take: impl Fn(&mut Self, B, Target<'a>),
    ) {
        match *arms {
            // No value has this type, so nothing gets here.
            [] => {}
            [only] => take(self, only, target),
            [first, second] => self.branch(js, has_tag(js, sum, js.number(0)), [first, second], target, take),
            _ => self.switch(js, js.dot(sum, "tag"), arms, target, take),
        }
    }

    /// Declares `var` as what a sum or an exception carries.
    pub(super) fn bind_payload(&mut self, var: S::Var, carrier: js::Expr<'a>) {
        let name = self.constant(S::name(var), self.at(carrier.span).dot(carrier, "value"));
        self.names.bind(var, name);
    }
}

pub(super) fn has_tag<'a>(js: js::Builder<'a>, value: js::Expr<'a>, tag: js::Expr<'a>) -> js::Expr<'a> {
    js.binary(Binary::Equal, js.dot(value, "tag"), tag)
}

pub(super) fn fail<'a>(js: js::Builder<'a>, failure: Failure, site: js::Expr<'a>) -> js::Expr<'a> {
    js.call_global("$fail", [site, js.string(failure.message())])
}

/// `a` to `z`, and then `_26` and so on.
fn item_key(js: js::Builder<'_>, position: u32) -> js::Expr<'_> {
    js.string(&('a'..='z').nth(position as usize).map_or_else(|| format!("_{position}"), String::from))
}
