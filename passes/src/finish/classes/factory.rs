//! Turns a function that builds an object literal into the methods of a class.

use fiplus_ir::js::{Builder, Expr, ExprKind, Function, Method, Property, Rewrite, Stmt, StmtKind};
use fiplus_ir::{Cx, Name};
use rustc_hash::FxHashMap;

use super::census::Census;

type Slot<'a> = (Name<'a>, Expr<'a>);

/// A function whose only `return` is its last statement, and gives an object literal.
pub(super) struct Factory<'a> {
    function: Function<'a>,
    inside: Census<'a>,
    /// Its parameters and outermost variables, none of which is shadowed.
    locals: Vec<Name<'a>>,
    /// The variable that holds the object, if there is one.
    this: Option<Name<'a>>,
    slots: Vec<Slot<'a>>,
}

impl<'a> Factory<'a> {
    pub fn of(function: Function<'a>) -> Option<Self> {
        let StmtKind::Return(Some(result)) = function.body.last()?.kind else { return None };
        let this = if let ExprKind::Var(name) = result.kind { Some(name) } else { None };
        let slots = slots(this.map_or(Some(result), |name| constant(function, name))?)?;
        let inside = Census::of_function(function);
        let params = function.params.iter().map(|param| param.0);
        let locals: Vec<Name<'a>> = params.chain(function.body.iter().filter_map(Stmt::declared)).collect();
        let hoists = function.body.iter().any(|stmt| matches!(stmt.kind, StmtKind::Function(..)));
        let is_simple =
            inside.returns == 1 && !hoists && locals.iter().all(|name| inside.declared[name] == 1);
        is_simple.then_some(Factory { function, inside, locals, this, slots })
    }

    /// The constructor, then the methods. `None` if there would be no methods. `global` gives the method for a
    /// slot that holds a variable from outside.
    pub fn class(
        &self,
        js: Builder<'a>,
        can_be_method: &dyn Fn(Name<'a>) -> bool,
        global: &dyn Fn(Name<'a>) -> Option<Function<'a>>,
    ) -> Option<&'a [Method<'a>]> {
        let (mut methods, mut fields, mut absorbed) = (Vec::new(), Vec::new(), Vec::new());
        for &(name, value) in &self.slots {
            let function = match value.kind {
                _ if !can_be_method(name) => None,
                ExprKind::Var(local) if self.locals.contains(&local) => {
                    let only_here =
                        constant(self.function, local).filter(|_| self.inside.mentioned[&local] == 1);
                    only_here.and_then(arrow).inspect(|_| absorbed.push(local))
                }
                ExprKind::Var(outer) => global(outer),
                _ => arrow(value),
            };
            match function {
                Some(function) => methods.push(Method { name, function }),
                None => fields.push((name, value)),
            }
        }
        (!methods.is_empty()).then_some(())?;
        let mut mover = self.mover(js, &methods);
        let constructor = self.constructor(js, &mut mover, &fields, &absorbed);
        let methods =
            methods.into_iter().map(|method| Method { function: mover.function(method.function), ..method });
        Some(js.cx.list([constructor].into_iter().chain(methods)))
    }

    /// What the methods captured becomes a field, under a name that no slot has.
    fn mover(&self, js: Builder<'a>, methods: &[Method<'a>]) -> Mover<'a> {
        let uses: Vec<Census<'a>> =
            methods.iter().map(|method| Census::of_function(method.function)).collect();
        let captured =
            self.locals.iter().filter(|&name| uses.iter().any(|census| census.mentioned.contains_key(name)));
        let this = js.node(ExprKind::This);
        let field = |&name: &Name<'a>| {
            let is_taken = self.slots.iter().any(|slot| slot.0 == name) || name.as_str().starts_with("__");
            (name, js.dot(this, &if is_taken { format!("${name}") } else { name.to_string() }))
        };
        Mover { cx: js.cx, places: captured.map(field).chain(self.this.map(|name| (name, this))).collect() }
    }

    /// The function's own statements, with stores to `this` in place of the literal. The `absorbed` variables
    /// have become methods.
    fn constructor(
        &self,
        js: Builder<'a>,
        mover: &mut Mover<'a>,
        fields: &[Slot<'a>],
        absorbed: &[Name<'a>],
    ) -> Method<'a> {
        let store = |place, value| js.stmt(StmtKind::Assign(place, value));
        let params = self.function.params.iter();
        let mut body: Vec<Stmt<'a>> =
            params.filter_map(|param| Some(store(*mover.places.get(&param.0)?, js.var(param.0)))).collect();
        for stmt in self.function.body {
            let place = stmt.declared().and_then(|name| mover.places.get(&name).copied());
            match (stmt.kind, place) {
                (StmtKind::Return(_) | StmtKind::Const(..), _) if stmt.declared() == self.this => {
                    let this = js.node(ExprKind::This);
                    body.extend(
                        fields
                            .iter()
                            .map(|&(name, value)| store(js.dot(this, name.as_str()), mover.expr(value))),
                    );
                }
                (StmtKind::Const(name, _), _) if absorbed.contains(&name) => {}
                (StmtKind::Const(_, value) | StmtKind::Let(_, Some(value)), Some(place)) => {
                    body.push(store(place, mover.expr(value)))
                }
                (StmtKind::Let(_, None), Some(_)) | (StmtKind::Return(_), _) => {}
                _ => body.push(mover.stmt(stmt)),
            }
        }
        Method {
            name: js.cx.name("constructor"),
            function: Function { body: js.cx.list(body), ..self.function },
        }
    }
}

fn constant<'a>(function: Function<'a>, name: Name<'a>) -> Option<Expr<'a>> {
    function.body.iter().find_map(|stmt| match stmt.kind {
        StmtKind::Const(declared, value) if declared == name => Some(value),
        _ => None,
    })
}

fn arrow<'a>(expr: Expr<'a>) -> Option<Function<'a>> {
    if let ExprKind::Arrow(function) = expr.kind { Some(function) } else { None }
}

/// `None` for anything but an object literal whose keys a class can have.
fn slots<'a>(object: Expr<'a>) -> Option<Vec<Slot<'a>>> {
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
