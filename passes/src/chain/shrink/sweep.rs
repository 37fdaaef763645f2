//! The backward half of a round: drops the definitions that are unused and have no effect, splits recursive
//! groups, and counts the uses of what is left.

use fiplus_ir::Cx;
use fiplus_ir::direct::{Binding, Expr, ExprKind, Operation, Var};
use fiplus_ir::literal::{Literal, Operator, Primitive};
use fiplus_ir::types::Base;
use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::nest::nest;

pub(super) struct Swept<'a> {
    pub body: Expr<'a>,
    /// The variables whose only use is to be called.
    pub called_once: FxHashSet<Var<'a>>,
}

pub(super) fn sweep<'a>(cx: Cx<'a>, body: Expr<'a>) -> Swept<'a> {
    let (uses, mentions, called) = Default::default();
    let mut sweeper = Sweeper { cx, uses, mentions, called };
    let body = sweeper.expr(body);
    Swept { body, called_once: sweeper.called.into_iter().filter(|var| sweeper.uses[var] == 1).collect() }
}

struct Sweeper<'a> {
    cx: Cx<'a>,
    uses: FxHashMap<Var<'a>, usize>,
    /// Every use met so far, so that those of one definition are a slice.
    mentions: Vec<Var<'a>>,
    called: Vec<Var<'a>>,
}

impl<'a> Sweeper<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let cx = self.cx;
        match expr.kind {
            ExprKind::Var(var) => {
                *self.uses.entry(var).or_default() += 1;
                self.mentions.push(var);
            }
            ExprKind::Call { callee, .. } if let ExprKind::Var(var) = callee.kind => self.called.push(var),
            ExprKind::Block(bindings, result) => {
                let (result, mut kept) = (self.expr(result), Vec::new());
                bindings.iter().rev().for_each(|&binding| self.binding(binding, &mut kept));
                let (bindings, result) = nest(cx, kept.into_iter().rev(), result, &self.uses);
                return super::block(cx, &bindings, result, expr);
            }
            _ => {}
        }
        expr.map_children(cx, |child| self.expr(child))
    }

    /// Adds what is needed of a binding to `kept`, which is in reverse.
    fn binding(&mut self, binding: Binding<'a>, kept: &mut Vec<Binding<'a>>) {
        match binding {
            Binding::Let(var, value) if !self.uses.contains_key(&var) && is_removable(value) => {}
            Binding::Recursive(functions) => kept.extend(self.components(functions).into_iter().rev()),
            _ => kept.push(binding.map_values(self.cx, |value| self.expr(value))),
        }
    }

    /// The live functions of a group, as strongly connected components that each come before their users.
    fn components(&mut self, functions: &[(Var<'a>, Expr<'a>)]) -> Vec<Binding<'a>> {
        let mut graph = DiGraph::<(Var<'a>, Option<Expr<'a>>), ()>::new();
        let nodes: Vec<NodeIndex> = functions.iter().map(|&(var, _)| graph.add_node((var, None))).collect();
        let node_of: FxHashMap<_, _> = nodes.iter().map(|&node| (graph[node].0, node)).collect();
        let mut pending: Vec<_> =
            nodes.into_iter().filter(|&node| self.uses.contains_key(&graph[node].0)).collect();
        while let Some(node) = pending.pop() {
            if graph[node].1.is_none() {
                let start = self.mentions.len();
                graph[node].1 = Some(self.expr(functions[node.index()].1));
                for &used in self.mentions[start..].iter().filter_map(|var| node_of.get(var)) {
                    graph.add_edge(node, used, ());
                    pending.push(used);
                }
            }
        }
        let binding = |mut component: Vec<NodeIndex>| {
            component.sort();
            let live = component.iter().map(|&node| Some((graph[node].0, graph[node].1?)));
            Some(match live.collect::<Option<Vec<_>>>()?[..] {
                [(var, value)] if !graph.contains_edge(component[0], component[0]) => {
                    Binding::Let(var, value)
                }
                ref group => Binding::Recursive(self.cx.list(group.iter().copied())),
            })
        };
        tarjan_scc(&graph).into_iter().filter_map(binding).collect()
    }
}

/// Whether running it surely ends, with no failure and no effect.
fn is_removable(expr: Expr<'_>) -> bool {
    use ExprKind::*;
    let mut removable = match expr.kind {
        Lambda(_) => return true,
        Literal(_) | Var(_) | Block(..) | If(..) | Case(..) | IfTag { .. } | Handle(..) | CallCc(_) => true,
        Operation(operation, operands) => !acts(operation, operands),
        Call { .. } | Fail(..) | Raise(_) | Throw(..) => false,
    };
    expr.for_each_child(|child| removable = removable && is_removable(child));
    removable
}

fn acts(operation: Operation<'_>, operands: &[Expr<'_>]) -> bool {
    use Operation::*;
    match (operation, operands) {
        (Primitive(self::Primitive::Base(Operator::Divide | Operator::Remainder, Base::Int)), [_, by]) => {
            !matches!(by.kind, ExprKind::Literal(Literal::Int(divisor)) if divisor != 0)
        }
        (Primitive(self::Primitive::Element | self::Primitive::Assign) | Store | Print, _) => true,
        (Primitive(_) | Tuple | Select(_) | Inject(..) | Pack { .. } | Roll(_) | Unroll, _) => false,
        (Array(_) | Replicate | NewTag(_) | Exception | Site, _) => false,
    }
}
