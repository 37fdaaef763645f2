//! Finds and applies a rule's matches.
//!
//! egg's own search limits the matches that it finds but not those that it tries, and on a cyclic graph a
//! deep pattern can try exponentially many. This one counts its steps.

use egg::{Id, Language};
use fiplus_ir::types::TypeKind;

use super::analysis::Graph;
use super::language::Node;
use super::rules::{Guard, Pattern, PatternKind, Rule};

#[derive(Clone, Default)]
pub(super) struct Match {
    pub class: Id,
    bindings: Vec<Option<Id>>,
    /// The `copy` and `pick` nodes that the pattern's operators matched.
    pub copies: Vec<Node>,
}

/// The matches found within this many steps, and whether they are all.
pub(super) fn search(graph: &Graph<'_>, rule: &Rule, steps: usize) -> (Vec<Match>, bool) {
    let PatternKind::Form(root, _) = rule.left.kind else { return (Vec::new(), true) };
    let Some(classes) = graph.classes_for_op(&(root.node)().discriminant()) else {
        return (Vec::new(), true);
    };
    let partial = Match { bindings: vec![None; rule.variables.len()], ..Match::default() };
    let mut search = Search { graph, steps, pending: Vec::new(), partial, found: Vec::new() };
    for class in classes {
        search.partial.class = class;
        search.fit(&rule.left, class);
    }
    (search.found, search.steps > 0)
}

struct Search<'s, 'a> {
    graph: &'s Graph<'a>,
    steps: usize,
    /// The parts of the pattern that have yet to be fitted, the next one last.
    pending: Vec<(&'s Pattern, Id)>,
    partial: Match,
    found: Vec<Match>,
}

impl<'s> Search<'s, '_> {
    /// Tries each way to fit a pattern and then all that are pending, and leaves the state as it was.
    fn fit(&mut self, pattern: &'s Pattern, class: Id) {
        match &pattern.kind {
            &PatternKind::Variable(variable) => {
                let bound = self.partial.bindings[variable].replace(class);
                if bound.is_none_or(|bound| bound == class) {
                    self.fit_pending();
                }
                self.partial.bindings[variable] = bound;
            }
            PatternKind::Form(form, operands) => {
                let (graph, wanted) = (self.graph, (form.node)());
                for node in graph[class].iter().filter(|node| wanted.matches(node)) {
                    let Some(steps) = self.steps.checked_sub(1) else { return };
                    self.steps = steps;
                    let (pending, copies) = (self.pending.len(), self.partial.copies.len());
                    let children = node.children().iter().map(|&child| graph.find(child));
                    self.pending.extend(operands.iter().zip(children).rev());
                    self.partial.copies.extend(node.is_copy().then(|| node.clone()));
                    self.fit_pending();
                    self.pending.truncate(pending);
                    self.partial.copies.truncate(copies);
                }
            }
        }
    }

    fn fit_pending(&mut self) {
        let Some((pattern, class)) = self.pending.pop() else { return self.found.push(self.partial.clone()) };
        self.fit(pattern, class);
        self.pending.push((pattern, class));
    }
}

impl Match {
    fn class_of(&self, variable: usize) -> Id {
        // The whole pattern has been fitted, so every variable is bound.
        self.bindings[variable].unwrap_or(self.class)
    }

    pub fn meets(&self, graph: &Graph<'_>, guard: Guard) -> bool {
        let of = |variable: usize| graph[self.class_of(variable)].data;
        match guard {
            Guard::Pure(term) => of(term).is_pure,
            Guard::Nonempty(term) => of(term).iter().next().is_some(),
            // Whether a function with a top-like result runs is unspecified.
            Guard::Lasting(term) => of(term).iter().all(|key| {
                matches!(key.ty.kind, TypeKind::Arrow { .. } | TypeKind::Forall { .. }) || !key.may_vanish()
            }),
            Guard::Has(term, keys) => of(term).keys.includes(of(keys).keys),
            Guard::Apart(a, b) if !of(a).keys.ty.is_open && !of(b).keys.ty.is_open => true,
            Guard::Apart(a, b) => {
                !of(a).iter().any(|one| of(b).iter().any(|other| graph.analysis.cx.may_coincide(one, other)))
            }
            Guard::Differ(a, b) => {
                let offset =
                    |term| graph[self.class_of(term)].iter().find(|node| matches!(node, Node::Offset(_)));
                offset(a).zip(offset(b)).is_some_and(|(a, b)| a != b)
            }
            Guard::Lacks(term, keys) => !of(keys).iter().any(|key| of(term).keys.contains(key)),
        }
    }

    /// Adds a pattern to the graph, and its `copy` and `pick` nodes to `copies`.
    pub fn build(&self, graph: &mut Graph<'_>, pattern: &Pattern, copies: &mut Vec<Node>) -> Id {
        match &pattern.kind {
            &PatternKind::Variable(variable) => self.class_of(variable),
            PatternKind::Form(form, operands) => {
                let mut node = (form.node)();
                for (child, operand) in node.children_mut().iter_mut().zip(operands) {
                    *child = self.build(graph, operand, copies);
                }
                copies.extend(node.is_copy().then(|| node.clone()));
                graph.add(node)
            }
        }
    }
}
