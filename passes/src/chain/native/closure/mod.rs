//! `closure`: `cps` to `closure`. Typed closure conversion, as in Morrisett, Walker, Crary and Glew's
//! *From System F to typed assembly language* (1999).
//!
//! A function becomes closed code, which first takes the type variables in scope and an environment. As a value it
//! is a package of that code and that environment, whose type is hidden. A function that is known where it is
//! called is called by name, and what captures it holds only its environment: nothing, if it is closed.

mod captures;
mod environments;
mod functions;
mod types;

use std::mem::{replace, take};

use fiplus_ir::cps::{Atom, Binding, Block, BlockNode, End, Program, Stage};
use fiplus_ir::direct::{Operation, Var};
use fiplus_ir::omega::{Con, ConVar, Rewrite, Substitution};
use fiplus_ir::{Cx, Name, Span};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::captures::Captures;
use self::environments::Environment;
use self::functions::Known;
use self::types::Types;
use super::rename::Rename;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new(
    "closure",
    "turn functions into closed code and environments",
    Transform::Cps(Stage::Cps, Stage::Closure, run),
);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let mut converter = Converter {
        cx: session.cx,
        captures: Captures::of(program.body),
        types: types::translation(session.cx),
        known: FxHashMap::default(),
        environment_types: FxHashMap::default(),
        enclosing: Vec::new(),
        type_vars: Vec::new(),
        scope: Scope::default(),
        bindings: Vec::new(),
        span: program.body.span,
    };
    let body = converter.block(program.body);
    session.count("environments", converter.environment_types.len());
    Program { stage: Stage::Closure, body, ..program }
}

/// The variables that it has as keys, and the type variables in `environment_types`, are those of the input.
struct Converter<'a> {
    cx: Cx<'a>,
    captures: Captures<'a>,
    types: Types<'a>,
    known: FxHashMap<Var<'a>, Known<'a>>,
    /// By the first function of each group that is not closed.
    environment_types: FxHashMap<Var<'a>, Con<'a>>,
    /// From the outermost function inwards.
    enclosing: Vec<Environment<'a>>,
    /// Those in scope, from the outermost inwards.
    type_vars: Vec<ConVar<'a>>,
    scope: Scope<'a>,
    /// The current block's bindings so far, and its span.
    bindings: Vec<Binding<'a>>,
    span: Span,
}

/// What the current function's code has for the variables of the input.
#[derive(Default)]
struct Scope<'a> {
    /// Those at hand on this path, with the latest last.
    values: IndexMap<Var<'a>, Atom<'a>, FxBuildHasher>,
    type_vars: Substitution<'a>,
    substituted: FxHashMap<Con<'a>, Con<'a>>,
}

impl<'a> Scope<'a> {
    /// A translated type, in terms of this code's own type variables.
    fn own(&mut self, cx: Cx<'a>, con: Con<'a>) -> Con<'a> {
        if !con.facts.is_open {
            return con;
        }
        *self.substituted.entry(con).or_insert_with(|| cx.substitute_con(con, &self.type_vars))
    }
}

impl<'a> Rename<'a> for Converter<'a> {
    fn bind(&mut self, var: Var<'a>) -> Var<'a> {
        let new = self.cx.direct_var(var.name, self.con(var.ty));
        self.scope.values.insert(var, Atom::Var(new));
        new
    }

    fn atom(&mut self, atom: Atom<'a>) -> Atom<'a> {
        let Atom::Var(var) = atom else { return atom };
        match self.known.get(&var) {
            Some(&known) => self.closure(var, known),
            None => self.fetch(var),
        }
    }

    fn block(&mut self, block: Block<'a>) -> Block<'a> {
        let (outer, outer_span) = (take(&mut self.bindings), replace(&mut self.span, block.span));
        let (values, type_vars) = (self.scope.values.len(), self.type_vars.len());
        block.bindings.iter().for_each(|&binding| self.binding(binding));
        let end = match block.end {
            End::Call { callee: Atom::Var(callee), types, arguments } => self.call(callee, types, arguments),
            end => self.end(self.cx, end),
        };
        self.scope.values.truncate(values);
        self.type_vars.truncate(type_vars);
        self.span = outer_span;
        let bindings = self.cx.list(replace(&mut self.bindings, outer));
        self.cx.alloc(BlockNode { bindings, end, span: block.span })
    }
}

impl<'a> Converter<'a> {
    fn binding(&mut self, binding: Binding<'a>) {
        let cx = self.cx;
        let converted = match binding {
            Binding::Let { var, operation, operands, span } => Binding::Let {
                operands: self.atoms(cx, operands),
                operation: operation.map_cons(|con| self.con(con)),
                var: self.bind(var),
                span,
            },
            Binding::Unpack(hidden, var, package) => {
                let package = self.atom(package);
                self.type_vars.push(hidden);
                Binding::Unpack(self.bind_type(hidden), self.bind(var), package)
            }
            Binding::Functions(functions) => return self.group(functions),
            Binding::Join(join) => {
                // A jump passes closures, so the join point's own type does not become a package.
                let params = join.params.iter().map(|param| self.con(param.ty));
                let var = cx.direct_var(join.var.name, cx.con_function(&[], params, cx.con_void()));
                self.scope.values.insert(join.var, Atom::Var(var));
                Binding::Join(self.function(cx, join))
            }
            Binding::Instantiate(..) | Binding::Object { .. } | Binding::Reserve { .. } => binding,
        };
        self.bindings.push(converted);
    }

    fn con(&mut self, con: Con<'a>) -> Con<'a> {
        self.scope.own(self.cx, self.types.con(con, 0))
    }

    fn bind_type(&mut self, var: ConVar<'a>) -> ConVar<'a> {
        let kind = self.cx.substitute_kind(self.types.kind(var.kind, 0), &self.scope.type_vars);
        let new = self.cx.con_var(var.name, kind);
        self.scope.type_vars.insert(var, self.cx.con_of(new));
        new
    }

    fn emit(
        &mut self,
        name: Name<'a>,
        ty: Con<'a>,
        operation: Operation<'a>,
        operands: &[Atom<'a>],
    ) -> Atom<'a> {
        let (var, operands) = (self.cx.direct_var(name, ty), self.cx.list(operands.iter().copied()));
        self.bindings.push(Binding::Let { var, operation, operands, span: self.span });
        Atom::Var(var)
    }
}
