//! The e-class analysis: the keys of each class, and whether it can be left out.

use egg::{Analysis, DidMerge, EGraph, Id};
use fiplus_ir::Cx;
use fiplus_ir::object::Shape;
use fiplus_ir::types::{Index, Key};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::language::{Node, ShapeId};

pub(super) type Graph<'a> = EGraph<Node, Keys<'a>>;

/// The analysis, with the table of shapes that nodes point into.
pub(super) struct Keys<'a> {
    pub cx: Cx<'a>,
    shapes: IndexSet<Shape<'a>, FxBuildHasher>,
    none: Index<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Facts<'a> {
    /// What an object has, a writer stores or a set holds. The contents of other slots have none.
    pub keys: Index<'a>,
    /// It has no effect and cannot fail.
    pub is_pure: bool,
}

impl<'a> Facts<'a> {
    pub fn iter(self) -> impl Iterator<Item = Key<'a>> {
        self.keys.keys.iter().copied()
    }

    pub fn except(self, other: Self) -> impl Iterator<Item = Key<'a>> {
        self.iter().filter(move |&key| !other.keys.contains(key))
    }
}

impl<'a> Keys<'a> {
    pub fn new(cx: Cx<'a>) -> Self {
        Keys { cx, shapes: IndexSet::default(), none: cx.index(cx.top()) }
    }

    pub fn intern(&mut self, shape: Shape<'a>) -> ShapeId {
        ShapeId(self.shapes.insert_full(shape).0)
    }

    pub fn index(&self, shape: ShapeId) -> Index<'a> {
        self.shapes[shape.0].index().unwrap_or(self.none)
    }
}

impl<'a> Analysis<Node> for Keys<'a> {
    type Data = Facts<'a>;

    fn make(graph: &mut Graph<'a>, node: &Node, _: Id) -> Facts<'a> {
        let Keys { cx, none, .. } = graph.analysis;
        let of = |id: Id| graph[id].data;
        let built = |keys, is_pure| Facts { keys, is_pure };
        let both = |a: Id, b: Id| cx.index_of_keys(of(a).iter().chain(of(b).iter()));
        match *node {
            Node::Fresh(operand) | Node::Copy(operand) => of(operand),
            Node::Read([value, key]) => {
                let keys = of(key).keys.single().and_then(|key| Shape::contents(cx, key).index());
                built(keys.unwrap_or(none), of(value).is_pure)
            }
            Node::Known([variable, _]) => of(variable),
            Node::Pick([value, keys]) => built(of(keys).keys, of(value).is_pure),
            Node::Slot([key, contents]) => built(of(key).keys, of(contents).is_pure),
            Node::Merge([a, b]) => built(both(a, b), of(a).is_pure && of(b).is_pure),
            Node::Empty | Node::Offset(_) => built(none, true),
            Node::Select(operands) => built(none, operands.iter().all(|&id| of(id).is_pure)),
            Node::Store(operands) => built(none, operands.iter().all(|&id| of(id).is_pure)),
            Node::Common([a, b]) => {
                built(cx.index_of_keys(of(a).iter().filter(|&key| of(b).keys.contains(key))), true)
            }
            Node::Except([a, b]) => built(cx.index_of_keys(of(a).except(of(b))), true),
            Node::Both([a, b]) => built(both(a, b), true),
            Node::Keys(shape) => built(graph.analysis.index(shape), true),
            Node::Leaf(leaf) => built(graph.analysis.index(leaf.shape), leaf.is_pure),
        }
    }

    fn merge(&mut self, kept: &mut Facts<'a>, other: Facts<'a>) -> DidMerge {
        let before = *kept;
        kept.is_pure |= other.is_pure;
        DidMerge(*kept != before, *kept != other)
    }

    fn modify(graph: &mut Graph<'a>, id: Id) {
        if let [Node::Common(_) | Node::Except(_) | Node::Both(_)] = graph[id].nodes[..] {
            let keys = graph[id].data.keys;
            let shape = graph.analysis.intern(Shape::Object(keys));
            let constant = graph.add(Node::Keys(shape));
            graph.union(id, constant);
        }
    }
}
