//! The free variables of constructors.

use rustc_hash::FxHashSet;

use super::{Con, ConForm, ConVar, Kind, Rewrite};
use crate::{Context, Cx};

struct Collector<'a> {
    cx: Cx<'a>,
    kinds: FxHashSet<Kind<'a>>,
    cons: FxHashSet<Con<'a>>,
    found: Vec<ConVar<'a>>,
}

impl<'a> Rewrite<'a> for Collector<'a> {
    fn kind(&mut self, kind: Kind<'a>, _: u32) -> Kind<'a> {
        if kind.facts.is_open && self.kinds.insert(kind) {
            kind.form.map(self);
        }
        kind
    }

    fn con(&mut self, con: Con<'a>, _: u32) -> Con<'a> {
        if con.facts.is_open && self.cons.insert(con) {
            con.form.map(self.cx, self);
            if let ConForm::Var(var) = con.form {
                self.kind(var.kind, 0);
                self.found.push(var);
            }
        }
        con
    }
}

#[doc(hidden)]
impl<'a> Context<'a> {
    /// The variables that these mention, each once, and after those that its kind mentions.
    pub(crate) fn free_con_vars(&'a self, cons: impl IntoIterator<Item = Con<'a>>) -> Vec<ConVar<'a>> {
        let (kinds, seen, found) = Default::default();
        let mut collector = Collector { cx: self, kinds, cons: seen, found };
        for con in cons {
            collector.con(con, 0);
        }
        collector.found
    }
}
