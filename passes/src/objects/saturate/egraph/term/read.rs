//! From a tree of `object` to a term.

use egg::Id;
use fiplus_ir::Span;
use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Builder, Expr, ExprKind, Shape, Slot, Var};
use fiplus_ir::types::Index;
use rustc_hash::FxHashMap;

use super::Term;
use crate::objects::saturate::egraph::analysis::Keys;
use crate::objects::saturate::egraph::language::{Leaf, Node, Offset};
use crate::objects::saturate::egraph::{is_seen_in_slot, is_stores, tuples};
use crate::objects::saturate::knowledge::{Knowledge, is_pure};

impl<'a> Term<'a> {
    /// The nodes come children first.
    pub fn read(tree: Expr<'a>, knowledge: &Knowledge<'a>, keys: &mut Keys<'a>) -> (Vec<Node>, Self) {
        let term =
            Term { build: Builder::new(keys.cx, tree.span), leaves: Vec::new(), spans: FxHashMap::default() };
        let mut reader = Reader { term, knowledge, keys, nodes: Vec::new(), variables: FxHashMap::default() };
        reader.expr(tree);
        (reader.nodes, reader.term)
    }
}

struct Reader<'r, 'a> {
    term: Term<'a>,
    knowledge: &'r Knowledge<'a>,
    keys: &'r mut Keys<'a>,
    nodes: Vec<Node>,
    variables: FxHashMap<Var<'a>, usize>,
}

impl<'a> Reader<'_, 'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Id {
        let node = match (expr.kind, expr.shape) {
            (ExprKind::Fresh(writer), _) => Node::Fresh(self.expr(writer)),
            (ExprKind::Copy(value), _) => Node::Copy(self.source(value)),
            (ExprKind::Read(value, key), _) => {
                Node::Read([self.source(value), self.set(self.keys.cx.index(key.ty))])
            }
            (ExprKind::Pick(value), Shape::Object(index)) => {
                Node::Pick([self.source(value), self.set(index)])
            }
            (ExprKind::Merge(parts), _) => return self.merge(parts, &|this, part| this.expr(part)),
            (ExprKind::Object(slots), _) => return self.merge(slots, &Self::slot),
            (ExprKind::Primitive(Primitive::Select, &[tuple, offset]), _) => {
                Node::Select([self.source(tuple), self.item(offset)])
            }
            _ if is_stores(expr) => Node::Fresh(self.stores(expr, Self::source)),
            _ => self.leaf(expr),
        };
        self.add_at(node, expr.span)
    }

    /// A value that slots are taken from: here a variable brings its definition along.
    fn source(&mut self, value: Expr<'a>) -> Id {
        let Some((var, writer)) =
            value.as_var().and_then(|var| Some((var, *self.knowledge.contents.get(&var)?)))
        else {
            return self.expr(value);
        };
        let writer = self.definition(writer);
        // A variable that does not escape is not needed once every use has its definition instead.
        let node = if self.knowledge.uses.of(var).escapes() {
            Node::Known([self.expr(value), writer])
        } else {
            Node::Fresh(writer)
        };
        self.add(node)
    }

    /// Brings no further definitions along: they have already been used on this one.
    fn definition(&mut self, writer: Expr<'a>) -> Id {
        let node = match (writer.kind, writer.shape) {
            (ExprKind::Copy(value), _) => Node::Copy(self.expr(value)),
            (ExprKind::Pick(value), Shape::Object(index)) => Node::Pick([self.expr(value), self.set(index)]),
            (ExprKind::Merge(parts), _) => return self.merge(parts, &|this, part| this.definition(part)),
            _ if is_stores(writer) => return self.stores(writer, Self::expr),
            _ => return self.expr(writer),
        };
        self.add_at(node, writer.span)
    }

    /// The writer of a tuple or an update.
    fn stores(&mut self, expr: Expr<'a>, source: fn(&mut Self, Expr<'a>) -> Id) -> Id {
        let (copied, stores) = tuples::stores(self.term.build, expr);
        let start = copied.map_or(Node::Empty, |tuple| Node::Copy(source(self, tuple)));
        let start = self.add_at(start, expr.span);
        stores.into_iter().fold(start, |writer, [offset, value]| {
            let node = Node::Store([writer, self.item(offset), self.item(value)]);
            self.add(node)
        })
    }

    /// An offset, or what is stored at one.
    fn item(&mut self, expr: Expr<'a>) -> Id {
        let node = expr.as_offset().map_or_else(|| self.leaf(expr), |offset| Node::Offset(Offset(offset)));
        self.add(node)
    }

    fn slot(&mut self, slot: &Slot<'a>) -> Id {
        let key = self.set(self.keys.cx.index(slot.key.ty));
        let contents = if is_seen_in_slot(slot.value) {
            self.expr(slot.value)
        } else {
            let leaf = self.leaf(slot.value);
            self.add(leaf)
        };
        let node = Node::Slot([key, contents]);
        self.add(node)
    }

    /// Balanced, so that a wide object needs few iterations and few large sets of keys.
    fn merge<T>(&mut self, parts: &[T], part: &dyn Fn(&mut Self, &T) -> Id) -> Id {
        let node = match parts {
            [] => Node::Empty,
            [only] => return part(self, only),
            _ => {
                let (left, right) = parts.split_at(parts.len() / 2);
                Node::Merge([self.merge(left, part), self.merge(right, part)])
            }
        };
        self.add(node)
    }

    fn set(&mut self, index: Index<'a>) -> Id {
        let shape = self.keys.intern(Shape::Object(index));
        self.add(Node::Keys(shape))
    }

    fn leaf(&mut self, expr: Expr<'a>) -> Node {
        let next = self.term.leaves.len();
        let number = expr.as_var().map_or(next, |var| *self.variables.entry(var).or_insert(next));
        if number == next {
            self.term.leaves.push(expr);
        }
        Node::Leaf(Leaf { number, shape: self.keys.intern(expr.shape), is_pure: is_pure(expr) })
    }

    fn add_at(&mut self, node: Node, span: Span) -> Id {
        self.term.spans.extend(node.is_copy().then_some((self.nodes.len(), span)));
        self.add(node)
    }

    fn add(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        Id::from(self.nodes.len() - 1)
    }
}
