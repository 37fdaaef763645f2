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

use fiplus_ir::js::{
    self, Block, Builder, Expr, ExprKind, Function, Method, Program, Property, Rewrite, Stmt, StmtKind,
};
use fiplus_ir::{Cx, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use self::census::Census;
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

    /// The constructor and the methods, if the function ends by returning an object literal that has some.
    fn methods(&self, js: Builder<'a>, factory: Function<'a>) -> Option<&'a [Method<'a>]> {
        let (last, steps) = factory.body.split_last()?;
        let StmtKind::Return(Some(result)) = last.kind else { return None };
        let constant = |name| {
            steps.iter().find_map(|stmt| match stmt.kind {
                StmtKind::Const(declared, value) if declared == name => Some(value),
                _ => None,
            })
        };
        let this = if let ExprKind::Var(name) = result.kind { Some(name) } else { None };
        let slots = slots(this.map_or(Some(result), constant)?)?;

        let inside = Census::of_function(factory);
        let locals: Vec<Name<'a>> = factory
            .params
            .iter()
            .map(|param| param.0)
            .chain(steps.iter().filter_map(Stmt::declared))
            .collect();
        let is_plain = |stmt: &Stmt<'a>| !matches!(stmt.kind, StmtKind::Function(..));
        (inside.returns == 1
            && steps.iter().all(is_plain)
            && locals.iter().all(|name| inside.declared[name] == 1))
        .then_some(())?;

        let (mut methods, mut fields, mut absorbed) = (Vec::new(), Vec::new(), Vec::new());
        for &(name, value) in &slots {
            let function = match value.kind {
                // The support code reads a reference's `value`.
                _ if name.as_str() == "value" => None,
                _ if self.census.copied.contains(&name) || self.census.literals[&name] > LARGEST_FAMILY => {
                    None
                }
                ExprKind::Arrow(function) => Some(function),
                ExprKind::Var(local) if locals.contains(&local) => {
                    match constant(local).map(|value| value.kind) {
                        Some(ExprKind::Arrow(function)) if inside.mentioned[&local] == 1 => {
                            absorbed.push(local);
                            Some(function)
                        }
                        _ => None,
                    }
                }
                ExprKind::Var(global) => self.forwarder(js, global),
                _ => None,
            };
            match function {
                Some(function) => methods.push(Method { name, function }),
                None => fields.push((name, value)),
            }
        }
        (!methods.is_empty()).then_some(())?;

        // What the methods captured becomes a field, under a name that no slot has.
        let captures: Vec<Census<'a>> =
            methods.iter().map(|method| Census::of_function(method.function)).collect();
        let captured =
            locals.iter().filter(|&name| captures.iter().any(|census| census.mentioned.contains_key(name)));
        let this_object = js.node(ExprKind::This);
        let field = |name: Name<'a>| {
            let is_taken = slots.iter().any(|slot| slot.0 == name) || name.as_str().starts_with("__");
            js.dot(this_object, &if is_taken { format!("${name}") } else { name.to_string() })
        };
        let mut places: FxHashMap<Name<'a>, Expr<'a>> = captured.map(|&name| (name, field(name))).collect();
        places.extend(this.map(|name| (name, this_object)));
        let mut mover = Mover { cx: self.cx, places };

        let store = |place, value| js.stmt(StmtKind::Assign(place, value));
        let params = factory
            .params
            .iter()
            .filter_map(|param| Some(store(*mover.places.get(&param.0)?, js.var(param.0))));
        let mut body: Vec<Stmt<'a>> = params.collect();
        for stmt in this.map_or(factory.body, |_| steps) {
            match (stmt.kind, stmt.declared()) {
                (StmtKind::Return(_), _) | (_, Some(_)) if stmt.declared() == this => {
                    body.extend(
                        fields.iter().map(|&(name, value)| {
                            store(js.dot(this_object, name.as_str()), mover.expr(value))
                        }),
                    );
                }
                (_, Some(name)) if absorbed.contains(&name) => {}
                (StmtKind::Const(name, value) | StmtKind::Let(name, Some(value)), _)
                    if let Some(&place) = mover.places.get(&name) =>
                {
                    body.push(store(place, mover.expr(value)));
                }
                (StmtKind::Let(name, None), _) if mover.places.contains_key(&name) => {}
                _ => body.push(mover.stmt(stmt)),
            }
        }
        let constructor = Method {
            name: self.cx.name("constructor"),
            function: Function { body: self.cx.list(body), ..factory },
        };
        let methods =
            methods.into_iter().map(|method| Method { function: mover.function(method.function), ..method });
        Some(self.cx.list([constructor].into_iter().chain(methods)))
    }

    /// A method that calls one of the module's functions.
    fn forwarder(&self, js: Builder<'a>, name: Name<'a>) -> Option<Function<'a>> {
        let params = self.functions.get(&name).filter(|_| self.census.declared[&name] == 1)?.params;
        let call = js.call(js.var(name), params.iter().map(|param| js.var(param.0)));
        Some(Function { params, body: self.cx.list([js.stmt(StmtKind::Return(Some(call)))]) })
    }
}

/// `None` for anything but an object literal whose keys a class can have.
fn slots<'a>(object: Expr<'a>) -> Option<Vec<(Name<'a>, Expr<'a>)>> {
    let ExprKind::Object(properties) = object.kind else { return None };
    let slot = |property: &Property<'a>| match *property {
        Property::Keyed(key, value) if let ExprKind::String(name) = key.kind => {
            (!matches!(name.as_str(), "constructor" | "__proto__")).then_some((name, value))
        }
        _ => None,
    };
    properties.iter().map(slot).collect()
}

/// Replaces variables with their places in the object.
struct Mover<'a> {
    cx: Cx<'a>,
    places: FxHashMap<Name<'a>, Expr<'a>>,
}

impl<'a> Rewrite<'a> for Mover<'a> {
    fn cx(&self) -> Cx<'a> {
        self.cx
    }

    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            ExprKind::Var(name) => self.places.get(&name).copied().unwrap_or(expr),
            _ => expr.map_children(self),
        }
    }
}
