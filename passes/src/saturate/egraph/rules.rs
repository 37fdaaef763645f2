//! The rewrites. None repeats an operand or changes the order of two, and one that drops an operand first
//! asks that it be pure.

use egg::{Condition, Id, Rewrite, Subst, Var, rewrite};

use super::analysis::{Graph, Keys};
use super::language::Node;

pub(super) fn rules<'a>() -> Vec<Rewrite<Node, Keys<'a>>> {
    use Guard::*;
    let [a, b, v, k] = ["?a", "?b", "?v", "?k"].map(variable);
    vec![
        rewrite!("definition"; "(known ?v ?a)" => "(fresh ?a)"),
        // Copies into fresh objects, and out of them.
        rewrite!("fresh-copy"; "(fresh (copy ?v))" => "?v"),
        rewrite!("copy-fresh"; "(copy (fresh ?a))" => "?a"),
        // Reads from an object just built.
        rewrite!("read-slot"; "(read (fresh (slot ?k ?v)) ?k)" => "?v"),
        rewrite!("read-pick"; "(read (fresh (pick ?v ?k)) ?j)" => "(read ?v ?j)"),
        rewrite!("read-left"; "(read (fresh (merge ?a ?b)) ?k)" => "(read (fresh ?a) ?k)"
            if Lacks(b, k) if Apart(b, k) if Pure(b)),
        rewrite!("read-right"; "(read (fresh (merge ?a ?b)) ?k)" => "(read (fresh ?b) ?k)"
            if Has(b, k) if Pure(a)),
        // Slots that are never read.
        rewrite!("pick-merge"; "(pick (fresh (merge ?a ?b)) ?k)"
            => "(merge (pick (fresh ?a) (except ?k ?b)) (pick (fresh ?b) (common ?k ?b)))"
            if HasKeys(k) if Apart(a, b)),
        rewrite!("pick-none"; "(pick ?v ?k)" => "empty" if Lacks(v, k) if Pure(v)),
        rewrite!("overwritten"; "(merge ?a ?b)" => "?b" if Has(b, a) if Pure(a)),
        rewrite!("merge-empty"; "(merge ?a empty)" => "?a"),
        // Identity coercions, and chains of coercions.
        rewrite!("pick-all"; "(pick ?v ?k)" => "(copy ?v)" if Has(k, v)),
        rewrite!("pick-pick"; "(pick (fresh (pick ?v ?k)) ?j)" => "(pick ?v ?j)"),
        rewrite!("slot-read"; "(slot ?k (read ?v ?k))" => "(pick ?v ?k)"),
        rewrite!("merge-picks"; "(merge (pick ?v ?k) (pick ?v ?j))" => "(pick ?v (both ?k ?j))" if Pure(v)),
    ]
}

#[expect(clippy::unwrap_used, reason = "the names are constants, as in the patterns")]
fn variable(name: &str) -> Var {
    name.parse().unwrap()
}

/// A question to the analysis.
#[derive(Clone, Copy)]
enum Guard {
    Pure(Var),
    HasKeys(Var),
    /// The first has every key of the second.
    Has(Var, Var),
    /// The first has no key of the second.
    Lacks(Var, Var),
    /// No instantiation makes a key of the first and a different key of the second one.
    Apart(Var, Var),
}

impl<'a> Condition<Node, Keys<'a>> for Guard {
    fn check(&self, graph: &mut Graph<'a>, _: Id, subst: &Subst) -> bool {
        let of = |var: Var| graph[subst[var]].data;
        match *self {
            Guard::Pure(term) => of(term).is_pure,
            Guard::HasKeys(term) => of(term).iter().next().is_some(),
            Guard::Has(term, keys) => of(term).keys.includes(of(keys).keys),
            Guard::Apart(a, b) if !of(a).keys.ty.is_open && !of(b).keys.ty.is_open => true,
            Guard::Apart(a, b) => {
                !of(a).iter().any(|one| of(b).iter().any(|other| graph.analysis.cx.may_coincide(one, other)))
            }
            Guard::Lacks(term, keys) => !of(keys).iter().any(|key| of(term).keys.contains(key)),
        }
    }
}
