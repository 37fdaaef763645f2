//! `dead-code`: drops the definitions that nothing uses and whose running has no effect, and splits each
//! recursive group into its strongly connected components.

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Program, Table, Var};
use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::effects::is_removable;
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("dead-code", "drop unused definitions and split recursive groups", Transform::Object(run))
        .optional()
        .takes(&[Form::Functional, Form::Specialised, Form::Bare]);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let mut sweeper = Sweeper { cx: session.cx, live: Table::default(), mentions: Vec::new(), dropped: 0 };
    let body = sweeper.sweep(program.body);
    session.count("definitions dropped", sweeper.dropped);
    Program { body, ..program }
}

struct Sweeper<'a> {
    cx: Cx<'a>,
    live: Table<Var<'a>, ()>,
    /// Every use met so far, so that those of one definition are a slice.
    mentions: Vec<Var<'a>>,
    dropped: usize,
}

impl<'a> Sweeper<'a> {
    fn sweep(&mut self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            ExprKind::Var(var) => {
                self.live.insert(var, ());
                self.mentions.push(var);
                expr
            }
            ExprKind::Block(bindings, last) => {
                let result = self.sweep(last);
                let mut kept = Vec::new();
                bindings.iter().rev().for_each(|&binding| self.binding(binding, &mut kept));
                let is_same = kept.len() == bindings.len()
                    && kept.iter().rev().zip(bindings).all(|(new, old)| new.is(old));
                if is_same && std::ptr::eq(result.as_block().1, last) && expr.shape == last.shape {
                    return expr;
                }
                Builder::new(self.cx, expr.span).block(kept.into_iter().rev(), result)
            }
            _ => expr.map_children(self.cx, &mut |child| self.sweep(child)),
        }
    }

    /// Adds what remains of a binding to `kept`, which is in reverse order.
    fn binding(&mut self, binding: Binding<'a>, kept: &mut Vec<Binding<'a>>) {
        match binding {
            Binding::Let(Definition { var, value })
                if self.live.get(&var).is_some() || !is_removable(value) =>
            {
                kept.push(Binding::Let(Definition { var, value: self.sweep(value) }));
            }
            Binding::Let(_) => self.dropped += 1,
            Binding::Rec(group) => kept.extend(self.group(group).into_iter().rev()),
            Binding::Attribute(_) => kept.push(binding),
        }
    }

    fn group(&mut self, group: &[Definition<'a>]) -> Vec<Binding<'a>> {
        let mut graph = DiGraph::<Option<Definition<'a>>, ()>::new();
        let nodes: FxHashMap<Var<'a>, NodeIndex> =
            group.iter().map(|member| (member.var, graph.add_node(None))).collect();
        let mut pending: Vec<NodeIndex> =
            graph.node_indices().filter(|node| self.live.get(&group[node.index()].var).is_some()).collect();
        while let Some(node) = pending.pop() {
            if graph[node].is_some() {
                continue;
            }
            let (Definition { var, value }, first) = (group[node.index()], self.mentions.len());
            graph[node] = Some(Definition { var, value: self.sweep(value) });
            for &used in self.mentions[first..].iter().filter_map(|var| nodes.get(var)) {
                graph.add_edge(node, used, ());
                pending.push(used);
            }
        }
        let component = |mut members: Vec<NodeIndex>| {
            members.sort();
            match members[..] {
                [only] if !graph.contains_edge(only, only) => graph[only].map(Binding::Let),
                _ => Some(Binding::Rec(self.cx.list(members.iter().filter_map(|&node| graph[node])))),
            }
        };
        self.dropped += graph.node_weights().filter(|member| member.is_none()).count();
        tarjan_scc(&graph).into_iter().filter_map(component).collect()
    }
}
