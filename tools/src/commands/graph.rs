//! `fiplus graph`.

use std::collections::HashMap;
use std::io;
use std::path::PathBuf;

use fiplus_ir::core::{self, Expr, ExprKind, Var};
use fiplus_passes::Program;
use petgraph::dot::{Config, Dot, RankDir};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

use crate::{Compiler, Failure, Flags, Schedule, Source, output};

/// Write the dependency graph of the definitions, as DOT
#[derive(clap::Args)]
pub(super) struct Graph {
    /// The program, or - for standard input
    file: PathBuf,

    /// Where to write, or - for standard output
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
}

impl Graph {
    pub(super) fn execute(self, schedule: Schedule) -> Result<(), Failure> {
        let compiler = Compiler::front_end(schedule, &Flags::default())?.on_terminal();
        let source = Source::read(&self.file)?;
        let graph = compiler.compile(&source, &mut io::stderr(), |_, program| match program {
            Program::Core(program) => Ok(dot(program)),
            _ => Err(Failure::Usage(format!("the graph is drawn from core, not from {}", program.ir()))),
        })?;
        output::write_or_print(&self.output, &graph.text, &graph.inputs())
    }
}

/// The result is a box, and what it cannot reach is dashed.
fn dot(program: core::Program) -> String {
    let (graph, result) = dependencies(program);
    let mut search = Dfs::new(&graph, result);
    while search.next(&graph).is_some() {}
    let style = |_, (node, _): (NodeIndex, _)| {
        let unreached = if search.discovered.contains(node.index()) { "" } else { "style = dashed " };
        if node == result { "shape = box " } else { unreached }.to_owned()
    };
    let config = [Config::EdgeNoLabel, Config::RankDir(RankDir::LR)];
    Dot::with_attr_getters(&graph, &config, &|_, _| String::new(), &style).to_string()
}

/// An edge from each definition to those that it mentions, and the node of the result.
fn dependencies<'a>(program: core::Program<'a>) -> (DiGraph<&'a str, &'a str>, NodeIndex) {
    let mut graph = DiGraph::new();
    let mut nodes = HashMap::new();
    let mut bodies = Vec::new();
    for &core::Definition { var, value } in program.definitions {
        let node = graph.add_node(if var.name.as_str().is_empty() { "_" } else { var.name.as_str() });
        nodes.insert(var, node);
        // Inside a recursive definition, its name is the variable of a `fix`.
        if let ExprKind::Fix(itself, _) = value.kind
            && itself.name == var.name
        {
            nodes.insert(itself, node);
        }
        bodies.push((node, value));
    }
    let result = graph.add_node("the result");
    for (node, body) in bodies.into_iter().chain([(result, program.result)]) {
        let mut mentioned = Vec::new();
        for_each_mention(body, &mut |var| mentioned.extend(nodes.get(&var).copied()));
        mentioned.sort();
        mentioned.dedup();
        graph.extend_with_edges(mentioned.into_iter().map(|other| (node, other)));
    }
    (graph, result)
}

fn for_each_mention<'a>(expr: Expr<'a>, f: &mut dyn FnMut(Var<'a>)) {
    match expr.kind {
        ExprKind::Var(var) => f(var),
        _ => expr.for_each_child(&mut |child| for_each_mention(child, f)),
    }
}
