//! One saturation and extraction. It does without egg's `Runner`, which reads the clock.

use egg::{CostFunction, Extractor, Id, Language, RecExpr};
use rustc_hash::FxHashMap;

use super::analysis::Graph;
use super::cost::Cost;
use super::language::Node;
use super::matching::search;
use super::provenance::{Provenance, Step, trace};
use super::rules::Rule;

const MOST_ITERATIONS: usize = 24;
/// A graph may grow to this many nodes, and [`GROWTH`] more for each node of its term.
const SPARE_NODES: usize = 500;
const GROWTH: usize = 8;
/// In one iteration, a rule's search may take this many steps for each node that the graph may have.
const SEARCH_STEPS: usize = 8;

pub(super) struct Outcome {
    /// The cheapest equal term, if it is cheaper than the given one.
    pub better: Option<RecExpr<Node>>,
    /// How many equalities each rule found.
    pub uses: Vec<usize>,
    /// The rules that would have equated terms with different keys.
    pub unsound: Vec<usize>,
    pub stop_reason: &'static str,
    /// Empty unless it was asked for.
    pub provenance: Provenance,
}

/// Takes an empty graph, and a term whose nodes come children first.
pub(super) fn run(graph: &mut Graph<'_>, rules: &[Rule], term: &[Node], explains: bool) -> Outcome {
    let (mut given, mut classes, mut costs) = (Vec::new(), Vec::<Id>::new(), FxHashMap::<Id, u64>::default());
    for node in term {
        let node = node.clone().map_children(|child| classes[usize::from(child)]);
        let cost = Cost(graph).cost(&node, |child| costs[&child]);
        let class = graph.add(node.clone());
        given.push(node);
        classes.push(class);
        costs.insert(class, cost);
    }
    graph.rebuild();

    let (mut steps, mut unsound) = (Vec::new(), Vec::new());
    let stop_reason = saturate(graph, rules, SPARE_NODES + GROWTH * term.len(), &mut steps, &mut unsound);
    let mut uses = vec![0; rules.len()];
    steps.iter().for_each(|step| uses[step.rule] += 1);

    let root = classes.last().filter(|_| !steps.is_empty());
    let better = root.and_then(|root| extract(graph, *root, costs[root]));
    let provenance = match &better {
        Some(better) if explains => trace(graph, &steps, &given, &in_graph(graph, better)),
        _ => Provenance::default(),
    };
    Outcome { better, uses, unsound, stop_reason, provenance }
}

/// Applies the rules until they find nothing or reach a limit, and says which.
fn saturate(
    graph: &mut Graph<'_>,
    rules: &[Rule],
    most_nodes: usize,
    steps: &mut Vec<Step>,
    unsound: &mut Vec<usize>,
) -> &'static str {
    for _ in 0..MOST_ITERATIONS {
        let searches: Vec<_> =
            rules.iter().map(|rule| search(graph, rule, SEARCH_STEPS * most_nodes)).collect();
        let (is_complete, earlier_steps) =
            (searches.iter().all(|(_, is_complete)| *is_complete), steps.len());
        for (number, (rule, (matches, _))) in rules.iter().zip(searches).enumerate() {
            for found in matches {
                if graph.total_size() > most_nodes {
                    graph.rebuild();
                    return "stopped: node limit";
                }
                if !rule.guards.iter().all(|&guard| found.meets(graph, guard)) {
                    continue;
                }
                let mut copies = Vec::new();
                let built = found.build(graph, &rule.right, &mut copies);
                let (old, new) = (graph[found.class].data.keys, graph[built].data.keys);
                if !(rule.is_builtin || old.includes(new) && new.includes(old)) {
                    unsound.extend((!unsound.contains(&number)).then_some(number));
                } else if graph.union(found.class, built) {
                    steps.push(Step { rule: number, from: found.copies, to: copies });
                }
            }
        }
        graph.rebuild();
        if steps.len() == earlier_steps {
            return if is_complete { "stopped: saturated" } else { "stopped: search limit" };
        }
    }
    "stopped: iteration limit"
}

fn extract(graph: &Graph<'_>, root: Id, cost_to_beat: u64) -> Option<RecExpr<Node>> {
    let extractor = Extractor::new(graph, Cost(graph));
    // A definition costs nothing, so its best form may be a copy of its own variable: a cycle.
    let best = |class: Id| match extractor.find_best_node(class) {
        &Node::Known([variable, _]) => {
            graph[variable].iter().find(|node| matches!(node, Node::Leaf(_))).cloned().ok_or(())
        }
        node => Ok(node.clone()),
    };
    if extractor.find_best_cost(root) >= cost_to_beat {
        return None;
    }
    best(root).and_then(|node| node.try_build_recexpr(best)).ok()
}

/// A term's nodes, with classes as their operands.
fn in_graph(graph: &Graph<'_>, term: &RecExpr<Node>) -> Vec<Node> {
    let Some(classes) = graph.lookup_expr_ids(term) else { return Vec::new() };
    term.iter().map(|node| node.clone().map_children(|child| classes[usize::from(child)])).collect()
}
