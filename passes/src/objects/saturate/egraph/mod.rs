//! Equality saturation on one tree of object operations at a time.

mod analysis;
mod cost;
mod language;
mod matching;
mod provenance;
mod rules;
mod run;
mod term;
mod tuples;

use std::collections::BTreeSet;
use std::rc::Rc;

use fiplus_ir::Diagnostic;
use fiplus_ir::literal::Primitive::{Select, Update};
use fiplus_ir::object::{Expr, ExprKind};
use rustc_hash::FxHashMap;

use self::analysis::{Graph, Keys};
use self::language::Node;
use self::rules::Rule;
use self::run::Outcome;
use self::term::Term;
use super::explain::Ledger;
use super::knowledge::Knowledge;
use crate::Session;

/// Whether the e-graph sees into this form.
pub(super) fn is_object_operation(expr: Expr<'_>) -> bool {
    use ExprKind::*;
    matches!(
        expr.kind,
        Object(_) | Read(..) | Merge(_) | Pick(_) | Fresh(_) | Copy(_) | Primitive(Select | Update, _)
    )
}

/// Whether it is a tuple or an update, which the e-graph sees as stores into a fresh tuple.
pub(super) fn is_stores(expr: Expr<'_>) -> bool {
    const WIDEST_TUPLE: usize = 20;
    match expr.kind {
        ExprKind::Tuple(items) => (1..=WIDEST_TUPLE).contains(&items.len()),
        kind => matches!(kind, ExprKind::Primitive(Update, _)),
    }
}

/// Whether it still does in a slot. A nested object is a tree of its own, or else each projection from a
/// deep record would go through all that is left of it.
pub(super) fn is_seen_in_slot(contents: Expr<'_>) -> bool {
    matches!(contents.kind, ExprKind::Read(..))
}

pub(super) struct Saturator<'s, 'a> {
    session: &'s Session<'a>,
    rules: Vec<Rule>,
    keys: Keys<'a>,
    /// Most terms have the form of an earlier one.
    outcomes: FxHashMap<Vec<Node>, Rc<Outcome>>,
    /// The rules that have had a part in changing the program.
    used: BTreeSet<usize>,
    /// The rules that the user has been warned of.
    unsound: BTreeSet<usize>,
    /// Filled only under `--explain`.
    pub ledger: Ledger,
}

impl<'s, 'a> Saturator<'s, 'a> {
    /// Fails if a file of rules is wrong.
    pub fn new(session: &'s Session<'a>) -> Result<Self, Diagnostic> {
        let rules = rules::load(session)?;
        // So that `--stats` shows a user's rule even if it never applies.
        for rule in rules.iter().filter(|rule| !rule.is_builtin) {
            session.count(&format!("rule {}", rule.name), 0);
        }
        Ok(Saturator {
            session,
            rules,
            keys: Keys::new(session.cx),
            outcomes: FxHashMap::default(),
            used: BTreeSet::new(),
            unsound: BTreeSet::new(),
            ledger: Ledger::new(),
        })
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
        let write = |better| term.write(better, &self.keys, &outcome.provenance.origins);
        let Some(better) = outcome.better.as_ref().and_then(write) else { return tree };

        let used = || (0..outcome.uses.len()).filter(|&rule| outcome.uses[rule] > 0);
        for rule in used() {
            self.session.count(&format!("rule {}", self.rules[rule].name), outcome.uses[rule]);
            self.used.insert(rule);
        }
        for (copy, rules) in &outcome.provenance.rules {
            // One that no rule rewrote, and that has gone, was inside an operand that some rule dropped.
            let is_dropped = rules.is_empty() && !outcome.provenance.survivors.contains(copy);
            for rule in rules.iter().copied().chain(used().filter(|_| is_dropped)) {
                self.ledger.entry(term.span_of(*copy)).or_default().insert(self.rules[rule].name.clone());
            }
        }
        better
    }

    /// An error that points at the user's rules that changed the program, if any did.
    pub fn suspects(&self) -> Option<Diagnostic> {
        let mut suspects = self.used.iter().map(|&rule| &self.rules[rule]).filter(|rule| !rule.is_builtin);
        let error = Diagnostic::error(suspects.next()?.span, "a rule made the program invalid");
        let label = "this rule was used";
        Some(suspects.fold(error.label(label), |error, rule| error.also(rule.span, label)))
    }

    fn saturate(&mut self, nodes: &[Node]) -> Outcome {
        let mut graph = Graph::new(std::mem::replace(&mut self.keys, Keys::new(self.session.cx)));
        let outcome = run::run(&mut graph, &self.rules, nodes, self.session.options.explain);
        self.keys = graph.analysis;
        for &rule in outcome.unsound.iter().filter(|&&rule| self.unsound.insert(rule)) {
            let Rule { name, span, .. } = &self.rules[rule];
            let warning =
                Diagnostic::warning(*span, format!("the rule `{name}` equates terms with different keys"));
            self.session.warn(warning.note("those matches were skipped"));
        }
        outcome
    }
}
