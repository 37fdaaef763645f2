//! From a term to a tree of `object`.

use egg::{Id, RecExpr};
use fiplus_ir::object::{Builder, Expr, ExprKind, Slot};
use fiplus_ir::types::Index;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Term;
use crate::objects::saturate::egraph::analysis::Keys;
use crate::objects::saturate::egraph::language::{Node, Offset};
use crate::objects::saturate::egraph::tuples;

impl<'a> Term<'a> {
    /// Gives `None` for a term that has something else where keys belong. A copy with an origin in this term
    /// gets the origin's span.
    pub fn write(
        &self,
        nodes: &RecExpr<Node>,
        keys: &Keys<'a>,
        origins: &FxHashMap<usize, usize>,
    ) -> Option<Expr<'a>> {
        Writer { term: self, nodes, keys, origins }.expr(nodes.root())
    }
}

struct Writer<'w, 'a> {
    term: &'w Term<'a>,
    nodes: &'w RecExpr<Node>,
    keys: &'w Keys<'a>,
    origins: &'w FxHashMap<usize, usize>,
}

impl<'a> Writer<'_, 'a> {
    fn expr(&self, id: Id) -> Option<Expr<'a>> {
        let mut build = self.term.build;
        if let Some(&origin) = self.origins.get(&usize::from(id)) {
            build.span = self.term.span_of(origin);
        }
        let around =
            |form: fn(Expr<'a>) -> ExprKind<'a>, operand: Expr<'a>| build.node(form(operand), operand.shape);
        Some(match self.nodes[id] {
            Node::Fresh(writer) if let Node::Store(_) = self.nodes[writer] => self.stores(writer)?,
            Node::Select([tuple, offset]) => build.select(self.tuple(tuple)?, self.expr(offset)?),
            Node::Offset(Offset(offset)) => build.offset_literal(offset),
            Node::Fresh(writer) => around(ExprKind::Fresh, self.expr(writer)?),
            Node::Copy(value) => around(ExprKind::Copy, self.expr(value)?),
            Node::Read([value, key]) => build.read(self.expr(value)?, self.set(key)?.single()?),
            Node::Pick([value, keys]) => build.pick(self.expr(value)?, self.set(keys)?),
            Node::Known([variable, _]) => self.expr(variable)?,
            Node::Slot(_) | Node::Merge(_) | Node::Empty => self.merge(id)?,
            Node::Leaf(leaf) => self.term.leaves[leaf.number],
            Node::Store(_) | Node::Keys(_) | Node::Common(_) | Node::Except(_) | Node::Both(_) => {
                return None;
            }
        })
    }

    /// A selection can pass every store: the arms that a known variant does not take misread its payload.
    fn tuple(&self, id: Id) -> Option<Expr<'a>> {
        match self.nodes[id] {
            Node::Fresh(writer) if let Node::Empty = self.nodes[writer] => self.stores(writer),
            _ => self.expr(id),
        }
    }

    /// The tuple that a chain of stores fills.
    fn stores(&self, mut id: Id) -> Option<Expr<'a>> {
        let mut stores = Vec::new();
        while let Node::Store([earlier, offset, value]) = self.nodes[id] {
            stores.push([self.expr(offset)?, self.expr(value)?]);
            id = earlier;
        }
        stores.reverse();
        let origin = self.origins.get(&usize::from(id));
        let span = origin.map_or(self.term.build.span, |&origin| self.term.span_of(origin));
        let build = Builder { span, ..self.term.build };
        match self.nodes[id] {
            Node::Copy(tuple) => Some(tuples::update(build, self.expr(tuple)?, &stores)),
            Node::Empty => Some(tuples::literal(build, &stores)),
            _ => None,
        }
    }

    /// One flat merge, in which each run of slots with different keys is one object.
    fn merge(&self, root: Id) -> Option<Expr<'a>> {
        let build = self.term.build;
        let (mut parts, mut run, mut run_keys) = (Vec::new(), Vec::new(), FxHashSet::default());
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            match self.nodes[id] {
                Node::Empty => {}
                Node::Merge([left, right]) => pending.extend([right, left]),
                Node::Slot([key, contents]) => {
                    let key = self.set(key)?.single()?;
                    if !run_keys.insert(key) {
                        parts.push(build.object(run.drain(..)));
                        run_keys = FxHashSet::from_iter([key]);
                    }
                    run.push(Slot { key, value: self.expr(contents)? });
                }
                _ => {
                    parts.extend((!run.is_empty()).then(|| build.object(run.drain(..))));
                    run_keys.clear();
                    parts.push(self.expr(id)?);
                }
            }
        }
        parts.extend((!run.is_empty()).then(|| build.object(run)));
        Some(build.merge(parts))
    }

    fn set(&self, id: Id) -> Option<Index<'a>> {
        if let Node::Keys(shape) = self.nodes[id] { Some(self.keys.index(shape)) } else { None }
    }
}
