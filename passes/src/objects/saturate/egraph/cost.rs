//! The cost model: allocations, copies and the slots that they move.

use egg::{CostFunction, Id, Language};

use super::analysis::Graph;
use super::language::Node;

const ALLOCATION: u64 = 8;
/// One load or one store.
const ACCESS: u64 = 1;
/// For a copy whose keys are constants, beside its slots.
const STATIC_COPY: u64 = 2;
/// For one that finds its keys in the object.
const WHOLE_COPY: u64 = 4;
/// For one that finds its keys in an attribute.
const LISTED_COPY: u64 = 6;

pub(super) struct Cost<'g, 'a>(pub &'g Graph<'a>);

impl CostFunction<Node> for Cost<'_, '_> {
    type Cost = u64;

    fn cost<C: FnMut(Id) -> u64>(&mut self, node: &Node, mut cost_of: C) -> u64 {
        let keys = |id: Id| self.0[id].data.keys.keys;
        let slots = |id: Id| 2 * ACCESS * keys(id).len() as u64;
        let own = match *node {
            Node::Fresh(_) => ALLOCATION,
            Node::Read(_) | Node::Slot(_) | Node::Select(_) | Node::Store(_) => ACCESS,
            Node::Copy(value) => WHOLE_COPY + slots(value),
            Node::Pick([_, set]) if keys(set).iter().any(|key| key.is_variable()) => LISTED_COPY + slots(set),
            Node::Pick([_, set]) => STATIC_COPY + slots(set),
            // Not free, so that no cycle through a merge with `empty` is.
            Node::Merge(_) | Node::Empty => ACCESS,
            // The variable's object is paid for where it is defined.
            Node::Known(_) | Node::Keys(_) | Node::Offset(_) | Node::Leaf(_) => return 0,
            Node::Common(_) | Node::Except(_) | Node::Both(_) => u64::MAX,
        };
        node.fold(own, |total, child| total.saturating_add(cost_of(child)))
    }
}
