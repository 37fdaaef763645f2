//! For `--explain`: which rules rewrote each copy of a term, and which copies of the result it became.
//!
//! egg's proofs can be exponentially larger than their graph. This keeps one record for each equality found.

use std::collections::BTreeSet;

use egg::Language;
use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::Graph;
use super::language::Node;

/// One use of a rule, with the copies on its two sides.
pub(super) struct Step {
    pub rule: usize,
    pub from: Vec<Node>,
    pub to: Vec<Node>,
}

/// Nodes are named by their positions in the given term and in the better one.
#[derive(Default)]
pub(super) struct Provenance {
    /// For each copy of the given term, the rules that rewrote it or what it became.
    pub rules: Vec<(usize, BTreeSet<usize>)>,
    /// For a copy of the better term, the given copy that it comes from.
    pub origins: FxHashMap<usize, usize>,
    /// The values of `origins`.
    pub survivors: FxHashSet<usize>,
}

/// The nodes of both terms have classes as their operands.
pub(super) fn trace(graph: &Graph<'_>, steps: &[Step], given: &[Node], better: &[Node]) -> Provenance {
    let canonical = |node: &Node| node.clone().map_children(|child| graph.find(child));
    let copies = |term: &[Node]| -> Vec<_> {
        term.iter().map(canonical).enumerate().filter(|(_, node)| node.is_copy()).collect()
    };
    let mut steps_from: FxHashMap<Node, Vec<&Step>> = FxHashMap::default();
    for step in steps {
        step.from.iter().for_each(|node| steps_from.entry(canonical(node)).or_default().push(step));
    }

    // A copy comes from itself if it can, and otherwise from the outermost copy that leads to it.
    let (given, mut descends_from) = (copies(given), FxHashMap::default());
    let mut provenance = Provenance::default();
    for (position, copy) in &given {
        let (mut pending, mut seen, mut rules) = (vec![copy.clone()], FxHashSet::default(), BTreeSet::new());
        while let Some(node) = pending.pop() {
            for step in steps_from.get(&node).into_iter().flatten() {
                rules.insert(step.rule);
                pending.extend(step.to.iter().map(canonical).filter(|next| seen.insert(next.clone())));
            }
            descends_from.insert(node, *position);
        }
        provenance.rules.push((*position, rules));
    }
    descends_from.extend(given.into_iter().map(|(position, copy)| (copy, position)));
    let origin = |(position, copy)| Some((position, *descends_from.get(&copy)?));
    provenance.origins = copies(better).into_iter().filter_map(origin).collect();
    provenance.survivors = provenance.origins.values().copied().collect();
    provenance
}
