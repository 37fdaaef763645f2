//! The front end of `.lml` files: Ohori's λ^ml, whose types are all inferred.
//!
//! In: the text of a program. Out: `kinded`, in which every node has its type, every `let` abstracts the
//! variables of its principal type, and every use of it applies them.
//!
//! Inference is Milner's, with kinded unification ([`unify`]) and no value restriction. It only records what it
//! finds, since a type may be solved long after its expression; [`reconstruct`] then builds the term.
//! A definition is checked up to its first error, and the later ones are checked all the same.

mod bindings;
mod explain;
mod export;
mod expressions;
mod graph;
mod limits;
mod operands;
mod reconstruct;
mod schemes;
mod unify;

use fiplus_ir::ml::{self, Id};
use fiplus_ir::source::FileId;
use fiplus_ir::{Cx, Diagnostic, Name, kinded};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::scope::Scope;
use crate::{Outcome, Pass, Session, Transform};
use graph::{Graph, Ty};
use limits::Budget;

pub(crate) const PASS: Pass =
    Pass::new("infer", "parse the program, infer its types and make them explicit", Transform::Infer(run));

fn run<'a>(session: &Session<'a>, file: FileId) -> Outcome<kinded::Program<'a>> {
    let cx = session.cx;
    let program = ml::parse_file(cx, file)?;
    let graph = Graph::new(Budget::for_text(cx.sources.get(file).map_or(0, |file| file.text.len())));
    let defined = program.definitions.iter().map(|definition| definition.binder.name).collect();
    let mut inference = Inference { cx, graph, scope: Scope::default(), defined, typing: Typing::default() };
    let variables = inference.program(&program)?;
    reconstruct::reconstruct(inference, &program, &variables).map_err(|error| vec![*error])
}

/// The error is boxed to keep the frames of a deep recursion small.
type Inferred<T> = Result<T, Box<Diagnostic>>;

struct Inference<'a> {
    cx: Cx<'a>,
    graph: Graph<'a>,
    /// The binder of each name.
    scope: Scope<'a, Id>,
    /// The names of the file's definitions and of the `let`s so far, in scope or not.
    defined: FxHashSet<Name<'a>>,
    typing: Typing,
}

/// What inference has found out about the nodes of a program.
#[derive(Default)]
struct Typing {
    /// The type of each expression and binder.
    types: FxHashMap<Id, Ty>,
    /// The generalised variables of each `let` and definition, once its value has been typed.
    variables: FxHashMap<Id, Vec<Ty>>,
    /// Each variable's binder, and its type arguments if the binder had been generalised by then.
    uses: FxHashMap<Id, (Id, Option<Vec<Ty>>)>,
}
