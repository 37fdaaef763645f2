//! Equality saturation on one tree of object operations at a time.

mod analysis;
mod cost;
mod language;
mod rules;
mod term;

use std::rc::Rc;

use egg::{CostFunction, Extractor, Id, Language, RecExpr, Rewrite};
use fiplus_ir::object::{Expr, ExprKind};
use rustc_hash::FxHashMap;

use self::analysis::{Graph, Keys};
use self::cost::Cost;
use self::language::Node;
use self::term::Term;
use super::knowledge::Knowledge;
use crate::Session;

const MOST_ITERATIONS: usize = 24;
/// A graph may grow to this many nodes, and [`GROWTH`] more for each node of its term.
const SPARE_NODES: usize = 500;
const GROWTH: usize = 8;

/// Whether the e-graph sees into this form.
pub(super) fn is_object_operation(expr: Expr<'_>) -> bool {
    use ExprKind::*;
    matches!(expr.kind, Object(_) | Read(..) | Merge(_) | Pick(_) | Fresh(_) | Copy(_))
}

/// Whether it still does in a slot. A nested object is a tree of its own, or else each projection from a
/// deep record would go through all that is left of it.
pub(super) fn is_seen_in_slot(contents: Expr<'_>) -> bool {
    matches!(contents.kind, ExprKind::Read(..))
}

pub(super) struct Saturator<'s, 'a> {
    session: &'s Session<'a>,
    rules: Vec<Rewrite<Node, Keys<'a>>>,
    keys: Keys<'a>,
    /// Most terms have the form of an earlier one.
    outcomes: FxHashMap<Vec<Node>, Rc<Outcome>>,
}

struct Outcome {
    /// The cheapest equal term, if it is cheaper than the given one.
    better: Option<RecExpr<Node>>,
    /// How many equalities each rule found.
    uses: Vec<usize>,
    stop_reason: &'static str,
}

impl<'s, 'a> Saturator<'s, 'a> {
    pub fn new(session: &'s Session<'a>) -> Self {
        Saturator {
            session,
            rules: rules::rules(),
            keys: Keys::new(session.cx),
            outcomes: FxHashMap::default(),
        }
    }

    /// The cheapest tree that is equal to this one.
    pub fn improve(&mut self, tree: Expr<'a>, knowledge: &Knowledge<'a>) -> Expr<'a> {
        let (nodes, term) = Term::read(tree, knowledge, &mut self.keys);
        let outcome = self.outcomes.get(&nodes).cloned().unwrap_or_else(|| {
            let outcome = Rc::new(self.saturate(&nodes));
            self.outcomes.insert(nodes, outcome.clone());
            outcome
        });
        self.session.count(outcome.stop_reason, 1);
        let Some(better) = outcome.better.as_ref().and_then(|better| term.write(better, &self.keys)) else {
            return tree;
        };
        for (rule, &uses) in self.rules.iter().zip(&outcome.uses).filter(|(_, uses)| **uses > 0) {
            self.session.count(&format!("rule {}", rule.name), uses);
        }
        better
    }

    /// Does without egg's `Runner`, which reads the clock.
    fn saturate(&mut self, nodes: &[Node]) -> Outcome {
        let mut graph = Graph::new(std::mem::replace(&mut self.keys, Keys::new(self.session.cx)));
        let (mut classes, mut costs) = (Vec::<Id>::new(), FxHashMap::<Id, u64>::default());
        for node in nodes {
            let node = node.clone().map_children(|child| classes[usize::from(child)]);
            let cost = Cost(&graph).cost(&node, |child| costs[&child]);
            let class = graph.add(node);
            classes.push(class);
            costs.insert(class, cost);
        }
        graph.rebuild();

        let mut uses = vec![0; self.rules.len()];
        let mut stop_reason = "stopped: iteration limit";
        for _ in 0..MOST_ITERATIONS {
            let matches: Vec<_> = self.rules.iter().map(|rule| rule.search(&graph)).collect();
            let mut has_grown = false;
            for ((rule, matches), uses) in self.rules.iter().zip(&matches).zip(&mut uses) {
                let found = rule.apply(&mut graph, matches).len();
                *uses += found;
                has_grown |= found > 0;
            }
            graph.rebuild();
            if !has_grown || graph.total_size() > SPARE_NODES + GROWTH * nodes.len() {
                stop_reason = if has_grown { "stopped: node limit" } else { "stopped: saturated" };
                break;
            }
        }

        let better = classes.last().filter(|_| uses.iter().any(|&uses| uses > 0)).and_then(|root| {
            let extractor = Extractor::new(&graph, Cost(&graph));
            // A definition costs nothing, so its best form may be a copy of its own variable: a cycle.
            let best = |class: Id| match extractor.find_best_node(class) {
                &Node::Known([variable, _]) => extractor.find_best_node(variable).clone(),
                node => node.clone(),
            };
            (extractor.find_best_cost(*root) < costs[root]).then(|| best(*root).build_recexpr(best))
        });
        self.keys = graph.analysis;
        Outcome { better, uses, stop_reason }
    }
}
