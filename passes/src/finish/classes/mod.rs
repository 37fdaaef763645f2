//! `classes`: an object whose functions are only ever called as its methods becomes an instance of a class. It
//! then needs no closures, and the engine can tell its methods from its hidden class, and inline them.
//!
//! ```text
//! function newBox(n) { return { get: () => n }; }
//! =>
//! class Box { constructor(n) { this.n = n; } get() { return this.n; } }
//! function newBox(n) { return new Box(n); }
//! ```

mod census;
mod factory;

use fiplus_ir::js::{self, Block, Builder, Expr, ExprKind, Function, Method, Program, Stmt, StmtKind};
use fiplus_ir::{Cx, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use self::census::Census;
use self::factory::Factory;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("classes", "share the methods of objects through classes", Transform::Js(run)).optional();

/// V8 tells this many hidden classes apart at one place. A larger family is faster as literals, which share one.
const LARGEST_FAMILY: usize = 4;

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let census = Census::of(program.body);
    if census.has_unknown_keys {
        return program;
    }
    let function = |stmt: &Stmt<'a>| {
        if let StmtKind::Function(name, function) = stmt.kind { Some((name, function)) } else { None }
    };
    let functions = program.body.iter().filter_map(function).collect();
    let mut converter = Converter { cx: session.cx, census, functions, classes: FxHashSet::default() };
    let body = converter.definitions(program.body);
    session.count("classes", converter.classes.len());
    Program { body, ..program }
}

struct Converter<'a> {
    cx: Cx<'a>,
    census: Census<'a>,
    /// The module's own.
    functions: FxHashMap<Name<'a>, Function<'a>>,
    classes: FxHashSet<Name<'a>>,
}

impl<'a> Converter<'a> {
    /// Only the module and its entry function run once, as a class declaration must to be of any use.
    fn definitions(&mut self, block: Block<'a>) -> Block<'a> {
        let (cx, mut converted) = (self.cx, Vec::new());
        for stmt in block {
            let js = Builder::new(cx, stmt.span);
            let kind = match stmt.kind {
                StmtKind::Function(name, entry) if name.as_str() == Program::ENTRY => {
                    StmtKind::Function(name, Function { body: self.definitions(entry.body), ..entry })
                }
                StmtKind::Function(name, factory) if let Some(methods) = self.methods(js, factory) => {
                    let new = self.declare(js, name, methods, &mut converted);
                    StmtKind::Function(
                        name,
                        Function { body: cx.list([js.stmt(StmtKind::Return(Some(new)))]), ..factory },
                    )
                }
                StmtKind::Const(name, object)
                    if matches!(object.kind, ExprKind::Object(_))
                        && let body = cx.list([js.stmt(StmtKind::Return(Some(object)))])
                        && let Some(methods) = self.methods(js, Function { params: &[], body }) =>
                {
                    StmtKind::Const(name, self.declare(js, name, methods, &mut converted))
                }
                kind => kind,
            };
            converted.push(js.stmt(kind));
        }
        cx.list(converted)
    }

    /// Adds a class to `block`, and gives a `new` that passes on the constructor's parameters.
    fn declare(
        &mut self,
        js: Builder<'a>,
        maker: Name<'a>,
        methods: &'a [Method<'a>],
        block: &mut Vec<Stmt<'a>>,
    ) -> Expr<'a> {
        let stem = maker.as_str().strip_prefix("new").filter(|rest| rest.starts_with(char::is_uppercase));
        let mut name = self.cx.name(&stem.map_or(format!("{maker}Class"), str::to_owned));
        while self.census.declared.contains_key(&name)
            || js::is_reserved(name.as_str())
            || !self.classes.insert(name)
        {
            name = self.cx.name(&format!("{name}$"));
        }
        block.push(js.stmt(StmtKind::Class(name, methods)));
        let params = methods.iter().take(1).flat_map(|constructor| constructor.function.params);
        js.node(ExprKind::New(js.var(name), self.cx.list(params.map(|param| js.var(param.0)))))
    }

    fn methods(&self, js: Builder<'a>, factory: Function<'a>) -> Option<&'a [Method<'a>]> {
        let can_be_method = |key: Name<'a>| {
            // The support code reads a reference's `value`.
            key.as_str() != "value"
                && !self.census.copied.contains(&key)
                && self.census.literals[&key] <= LARGEST_FAMILY
        };
        Factory::of(factory)?.class(js, &can_be_method, &|name| self.forwarder(js, name))
    }

    /// A method that calls one of the module's functions.
    fn forwarder(&self, js: Builder<'a>, name: Name<'a>) -> Option<Function<'a>> {
        let params = self.functions.get(&name).filter(|_| self.census.declared[&name] == 1)?.params;
        let call = js.call(js.var(name), params.iter().map(|param| js.var(param.0)));
        Some(Function { params, body: self.cx.list([js.stmt(StmtKind::Return(Some(call)))]) })
    }
}
