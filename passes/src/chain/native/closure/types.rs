//! The translation of types: `∀αs. τs → 0` becomes `∃ε. (∀αs. (ε, τs) → 0) × ε`.
//!
//! It changes nothing else, so it commutes with substitution and keeps equivalent types equivalent. Free
//! variables stay as they are, for each function to replace with its own.

use std::iter::once;

use fiplus_ir::Cx;
use fiplus_ir::omega::{Con, ConForm, Kind, Rewrite, Signature};
use rustc_hash::FxHashMap;

pub(super) struct Types<'a> {
    cx: Cx<'a>,
    kinds: FxHashMap<Kind<'a>, Kind<'a>>,
    cons: FxHashMap<Con<'a>, Con<'a>>,
    shift: Shift<'a>,
}

impl<'a> Types<'a> {
    pub(super) fn new(cx: Cx<'a>) -> Self {
        let shift = Shift { cx, depth: 0, kinds: FxHashMap::default(), cons: FxHashMap::default() };
        Types { cx, kinds: FxHashMap::default(), cons: FxHashMap::default(), shift }
    }

    fn closure(&mut self, function: Con<'a>) -> Con<'a> {
        let cx = self.cx;
        let ConForm::Function(signature) = self.shift.con(function, 0).form else { return function };
        let environment = cx.con(ConForm::Bound(signature.type_params.len() as u32));
        let params = cx.list(once(environment).chain(signature.params.iter().copied()));
        let code = cx.con(ConForm::Function(Signature { params, ..signature }));
        cx.con(ConForm::Exists(cx.type_kind(), cx.con_product([code, cx.con(ConForm::Bound(0))])))
    }
}

impl<'a> Rewrite<'a> for Types<'a> {
    fn kind(&mut self, kind: Kind<'a>, _: u32) -> Kind<'a> {
        if let Some(&known) = self.kinds.get(&kind) {
            return known;
        }
        let translated = self.cx.kind(kind.form.map(self));
        self.kinds.insert(kind, translated);
        translated
    }

    fn con(&mut self, con: Con<'a>, _: u32) -> Con<'a> {
        if let Some(&known) = self.cons.get(&con) {
            return known;
        }
        let cx = self.cx;
        let inside = cx.con(con.form.map(cx, self));
        let translated = if matches!(con.form, ConForm::Function(_)) { self.closure(inside) } else { inside };
        self.cons.insert(con, translated);
        translated
    }
}

/// Makes room for the binder of `ε`, by adding one to each index that points past it.
struct Shift<'a> {
    cx: Cx<'a>,
    depth: u32,
    kinds: FxHashMap<(Kind<'a>, u32), Kind<'a>>,
    cons: FxHashMap<(Con<'a>, u32), Con<'a>>,
}

impl<'a> Rewrite<'a> for Shift<'a> {
    fn kind(&mut self, kind: Kind<'a>, binders: u32) -> Kind<'a> {
        let depth = self.depth + binders;
        if kind.facts.loose <= depth {
            return kind;
        }
        if let Some(&known) = self.kinds.get(&(kind, depth)) {
            return known;
        }
        self.depth = depth;
        let shifted = self.cx.kind(kind.form.map(self));
        self.depth -= binders;
        self.kinds.insert((kind, depth), shifted);
        shifted
    }

    fn con(&mut self, con: Con<'a>, binders: u32) -> Con<'a> {
        let (cx, depth) = (self.cx, self.depth + binders);
        if con.facts.loose <= depth {
            return con;
        }
        if let Some(&known) = self.cons.get(&(con, depth)) {
            return known;
        }
        self.depth = depth;
        let shifted = cx.con(match con.form {
            ConForm::Bound(index) => ConForm::Bound(index + 1),
            form => form.map(cx, self),
        });
        self.depth -= binders;
        self.cons.insert((con, depth), shifted);
        shifted
    }
}
