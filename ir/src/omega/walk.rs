//! The walk that rebuilds kinds and constructors from the leaves up, and visits each node of their graph once.

use rustc_hash::FxHashMap;

use super::{Con, ConForm, Facts, Kind, Rewrite};
use crate::Cx;

/// What a [`Walk`] does.
pub trait Change<'a>: Sized {
    /// Whether the same node may become another under more binders. If not, the depth stays 0.
    const COUNTS_BINDERS: bool;

    /// `false` if a node with these facts, under this many binders, stays as it is.
    fn may_change(&self, _: Facts, _depth: u32) -> bool {
        true
    }

    /// What a constructor becomes, given its form with the parts already changed.
    fn rebuild(walk: &mut Walk<'a, Self>, form: ConForm<'a>, depth: u32) -> Con<'a>;
}

/// It remembers its results for as long as it is kept.
pub struct Walk<'a, C> {
    pub cx: Cx<'a>,
    pub change: C,
    depth: u32,
    kinds: FxHashMap<(Kind<'a>, u32), Kind<'a>>,
    cons: FxHashMap<(Con<'a>, u32), Con<'a>>,
}

impl<'a, C: Change<'a>> Walk<'a, C> {
    pub fn new(cx: Cx<'a>, change: C) -> Self {
        Walk { cx, change, depth: 0, kinds: FxHashMap::default(), cons: FxHashMap::default() }
    }

    fn depth_under(&self, binders: u32) -> u32 {
        if C::COUNTS_BINDERS { self.depth + binders } else { 0 }
    }
}

impl<'a, C: Change<'a>> Rewrite<'a> for Walk<'a, C> {
    fn kind(&mut self, kind: Kind<'a>, binders: u32) -> Kind<'a> {
        let (outer, depth) = (self.depth, self.depth_under(binders));
        if !self.change.may_change(kind.facts, depth) {
            return kind;
        }
        if let Some(&known) = self.kinds.get(&(kind, depth)) {
            return known;
        }
        self.depth = depth;
        let changed = self.cx.kind(kind.form.map(self));
        self.depth = outer;
        self.kinds.insert((kind, depth), changed);
        changed
    }

    fn con(&mut self, con: Con<'a>, binders: u32) -> Con<'a> {
        let (outer, depth) = (self.depth, self.depth_under(binders));
        if !self.change.may_change(con.facts, depth) {
            return con;
        }
        if let Some(&known) = self.cons.get(&(con, depth)) {
            return known;
        }
        self.depth = depth;
        let form = con.form.map(self.cx, self);
        self.depth = outer;
        let changed = C::rebuild(self, form, depth);
        self.cons.insert((con, depth), changed);
        changed
    }
}
