//! The code for keys and attributes. An open key is computed once in a scope, by the run-time twin of the
//! compiler's own spelling (`runtime/support/keys.js`).

use fiplus_ir::types::{Index, Key, TypeKind, TypeVar};
use fiplus_ir::{Name, js};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Emitter;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Known<'a> {
    Variable(TypeVar<'a>),
    Key(Key<'a>),
    List(Index<'a>),
}

/// The variables in scope that hold keys and attributes, innermost last.
#[derive(Default)]
pub(super) struct Keys<'a>(IndexMap<Known<'a>, Name<'a>, FxBuildHasher>);

impl Keys<'_> {
    pub fn mark(&self) -> usize {
        self.0.len()
    }

    pub fn release(&mut self, mark: usize) {
        while self.0.len() > mark {
            self.0.pop();
        }
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn bind_attribute(&mut self, var: TypeVar<'a>) -> Name<'a> {
        let name = self.declare(var.name);
        self.source.keys.0.insert(Known::Variable(var), name);
        name
    }

    /// Computes here whatever later code will need of an open index.
    pub(super) fn compute_keys(&mut self, js: js::Builder<'a>, index: Index<'a>) {
        for &key in index.keys {
            self.key(js, key);
        }
        if self.source.uses.lists.contains(&index) {
            self.attribute(js, index);
        }
    }

    /// A property name, or for a type variable the list of them.
    pub(super) fn key(&mut self, js: js::Builder<'a>, key: Key<'a>) -> js::Expr<'a> {
        if !key.ty.is_open {
            return js.node(js::ExprKind::String(self.source.properties.name(key)));
        }
        if let TypeKind::Var(var) = key.ty.kind {
            return js.var(self.source.keys.0.get(&Known::Variable(var)).copied().unwrap_or(Name::NONE));
        }
        let prefix = key.ty.kind.key_prefix().unwrap_or_default();
        let stem = format!("{}Key", prefix.trim_end_matches(['$', '_']));
        self.once(js, Known::Key(key), &stem, |this| {
            let children = key.ty.kind.children().map(|(child, _)| this.list(js, this.cx.index(child)));
            let label = key.label().map(|label| js.string(label.as_str()));
            js.call_global("$key", [js.string(&prefix), js.array(children)].into_iter().chain(label))
        })
    }

    /// The sorted list of an index's keys.
    pub(super) fn attribute(&mut self, js: js::Builder<'a>, index: Index<'a>) -> js::Expr<'a> {
        if !index.ty.is_open || index.single().is_some_and(Key::is_variable) {
            return self.list(js, index);
        }
        self.once(js, Known::List(index), "keys", |this| this.list(js, index))
    }

    fn list(&mut self, js: js::Builder<'a>, index: Index<'a>) -> js::Expr<'a> {
        let keys: Vec<js::Expr<'a>> = index.keys.iter().map(|&key| self.key(js, key)).collect();
        match index.single() {
            Some(key) if key.is_variable() => keys[0],
            Some(key) if !key.may_vanish() => js.array(keys),
            _ if index.ty.is_open => js.call_global("$keys", [js.array(keys)]),
            _ => js.array(keys),
        }
    }

    fn once(
        &mut self,
        js: js::Builder<'a>,
        what: Known<'a>,
        stem: &str,
        compute: impl FnOnce(&mut Self) -> js::Expr<'a>,
    ) -> js::Expr<'a> {
        if let Some(&name) = self.source.keys.0.get(&what) {
            return js.var(name);
        }
        let value = compute(self);
        let name = self.constant(self.cx.name(stem), value);
        self.source.keys.0.insert(what, name);
        js.var(name)
    }
}
