//! `fiplus graph`.

use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;
use std::io;
use std::path::PathBuf;

use fiplus_ir::{core, kinded};
use fiplus_passes::{Language, Program};
use petgraph::dot::{Config, Dot, RankDir};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

use crate::flags::language_parser;
use crate::{Compiler, Failure, Flags, Schedule, Source, output};

/// Write the dependency graph of the definitions, as DOT
#[derive(clap::Args)]
pub(super) struct Graph {
    /// The program, or - for standard input
    file: PathBuf,

    /// Where to write, or - for standard output
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,

    /// The language of the program [default: that of its extension or dump header, or else cp]
    #[arg(long, value_parser = language_parser())]
    language: Option<Language>,
}

impl Graph {
    pub(super) fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        let source = Source::read(&self.file)?;
        let flags = Flags { language: self.language, ..Flags::default() }.for_source(&source);
        let compiler = Compiler::front_end(schedule, &flags)?.on_terminal();
        let graph = compiler.compile(&source, &mut io::stderr(), |_, program| match program {
            Program::Core(program) => Ok(dot(&of_core(program))),
            Program::Kinded(program) => Ok(dot(&of_kinded(program))),
            _ => Err(Failure::Usage(format!(
                "the graph is drawn from core or kinded, not from {}",
                program.ir()
            ))),
        })?;
        output::write_or_print(&self.output, &graph.text, &graph.inputs())
    }
}

/// The result is a box, and what it cannot reach is dashed.
fn dot<V: Eq + Hash>(nodes: &[Node<V>]) -> String {
    let (graph, result) = (dependencies(nodes), NodeIndex::new(nodes.len() - 1));
    let mut search = Dfs::new(&graph, result);
    while search.next(&graph).is_some() {}
    let style = |_, (node, _): (NodeIndex, _)| {
        let unreached = if search.discovered.contains(node.index()) { "" } else { "style = dashed " };
        if node == result { "shape = box " } else { unreached }.to_owned()
    };
    let config = [Config::EdgeNoLabel, Config::RankDir(RankDir::LR)];
    Dot::with_attr_getters(&graph, &config, &|_, _| String::new(), &style).to_string()
}

/// A top-level definition, or the result.
struct Node<'a, V> {
    name: &'a str,
    /// The variables that stand for it.
    variables: Vec<V>,
    mentions: Vec<V>,
}

/// An edge from each node to those that it mentions.
fn dependencies<'a, V: Eq + Hash>(nodes: &[Node<'a, V>]) -> DiGraph<&'a str, &'a str> {
    let mut graph = DiGraph::new();
    let mut indices = HashMap::new();
    for Node { name, variables, .. } in nodes {
        let index = graph.add_node(if name.is_empty() { "_" } else { *name });
        indices.extend(variables.iter().map(|var| (var, index)));
    }
    for (index, node) in graph.node_indices().zip(nodes) {
        let mentioned: BTreeSet<_> =
            node.mentions.iter().filter_map(|var| indices.get(var).copied()).collect();
        graph.extend_with_edges(mentioned.into_iter().map(|other| (index, other)));
    }
    graph
}

fn of_core<'a>(program: core::Program<'a>) -> Vec<Node<'a, core::Var<'a>>> {
    fn mention<'a>(expr: core::Expr<'a>, mentions: &mut Vec<core::Var<'a>>) {
        match expr.kind {
            core::ExprKind::Var(var) => mentions.push(var),
            _ => expr.for_each_child(&mut |child| mention(child, mentions)),
        }
    }
    let definitions = program.definitions.iter().map(|&core::Definition { var, value }| match value.kind {
        // Inside a recursive definition, its name is the variable of a `fix`.
        core::ExprKind::Fix(itself, _) if itself.name == var.name => {
            (var.name.as_str(), vec![var, itself], value)
        }
        _ => (var.name.as_str(), vec![var], value),
    });
    nodes(definitions, program.result, mention)
}

fn of_kinded<'a>(program: kinded::Program<'a>) -> Vec<Node<'a, kinded::Var<'a>>> {
    fn mention<'a>(expr: kinded::Expr<'a>, mentions: &mut Vec<kinded::Var<'a>>) {
        match expr.kind {
            kinded::ExprKind::Var(var, _) => mentions.push(var),
            _ => expr.for_each_child(|child| mention(child, mentions)),
        }
    }
    let definitions = program.definitions.iter().map(|it| (it.var.name.as_str(), vec![it.var], it.value));
    nodes(definitions, program.result, mention)
}

/// The result comes last.
fn nodes<'a, V, E>(
    definitions: impl Iterator<Item = (&'a str, Vec<V>, E)>,
    result: E,
    mention: fn(E, &mut Vec<V>),
) -> Vec<Node<'a, V>> {
    let node = |(name, variables, value)| {
        let mut mentions = Vec::new();
        mention(value, &mut mentions);
        Node { name, variables, mentions }
    };
    definitions.chain([("the result", Vec::new(), result)]).map(node).collect()
}
