//! The translation of types: `∀αs. τs → 0` becomes `∃ε. (∀αs. (ε, τs) → 0) × ε`.
//!
//! It changes nothing else, so it commutes with substitution and keeps equivalent types equivalent. Free
//! variables stay as they are, for each function to replace with its own.

use std::iter::once;

use fiplus_ir::Cx;
use fiplus_ir::omega::{Change, Con, ConForm, Facts, Rewrite, Signature, Walk};

pub(super) type Types<'a> = Walk<'a, Closures<'a>>;

pub(super) fn translation(cx: Cx<'_>) -> Types<'_> {
    Walk::new(cx, Closures { shift: Walk::new(cx, Shift) })
}

pub(super) struct Closures<'a> {
    shift: Walk<'a, Shift>,
}

impl<'a> Change<'a> for Closures<'a> {
    const COUNTS_BINDERS: bool = false;

    fn rebuild(walk: &mut Types<'a>, form: ConForm<'a>, _: u32) -> Con<'a> {
        let cx = walk.cx;
        let ConForm::Function(_) = form else { return cx.con(form) };
        let shifted = walk.change.shift.con(cx.con(form), 0);
        let ConForm::Function(signature) = shifted.form else { return shifted };
        let environment = cx.con(ConForm::Bound(signature.type_params.len() as u32));
        let params = cx.list(once(environment).chain(signature.params.iter().copied()));
        let code = cx.con(ConForm::Function(Signature { params, ..signature }));
        cx.con(ConForm::Exists(cx.type_kind(), cx.con_product([code, cx.con(ConForm::Bound(0))])))
    }
}

/// Makes room for the binder of `ε`, by adding one to each index that points past it.
struct Shift;

impl<'a> Change<'a> for Shift {
    const COUNTS_BINDERS: bool = true;

    fn may_change(&self, facts: Facts, depth: u32) -> bool {
        facts.loose > depth
    }

    fn rebuild(walk: &mut Walk<'a, Self>, form: ConForm<'a>, _: u32) -> Con<'a> {
        walk.cx.con(match form {
            ConForm::Bound(index) => ConForm::Bound(index + 1),
            form => form,
        })
    }
}
