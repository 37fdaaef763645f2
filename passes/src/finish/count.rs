//! Makes a module count the objects that it allocates and the slots that it copies, for `run --count`.
//!
//! Input and output: `js`. It goes by what the code does, so every level and scheme is measured alike: a slot
//! is copied whenever what was read under a key is stored under that key.
//!
//! ```text
//! { a: x.a }              =>  $allocated({ a: $copied(x.a) })
//! const t = x.a; z.a = t  =>  const t = x.a; z.a = $copied(t)
//! Object.assign(z, x)     =>  Object.assign(z, $allCopied(x))
//! ```

use fiplus_ir::js::{Block, Builder, Expr, ExprKind, Function, Program, Property, Rewrite, Stmt, StmtKind};
use fiplus_ir::{Cx, Name, Span};

use super::scoped::Scoped;
use crate::scope::Scope;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("count", "count the objects allocated and the slots copied at run time", Transform::Js(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let body = Counter { cx: session.cx, read_from: Scope::default() }.block(program.body);
    let result_type = Builder::new(session.cx, Span::NONE).call_global("$withCounts", [program.result_type]);
    Program { body, result_type, ..program }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Key<'a> {
    Constant(Name<'a>),
    Computed(Name<'a>),
}

impl<'a> Key<'a> {
    fn of(key: Expr<'a>) -> Option<Self> {
        match key.kind {
            ExprKind::String(name) => Some(Key::Constant(name)),
            ExprKind::Var(name) => Some(Key::Computed(name)),
            _ => None,
        }
    }
}

struct Counter<'a> {
    cx: Cx<'a>,
    /// The key of the slot that each variable holds, if it holds one.
    read_from: Scope<'a, Option<Key<'a>>>,
}

impl<'a> Counter<'a> {
    /// The key under which a value was read.
    fn source_key(&self, value: Expr<'a>) -> Option<Key<'a>> {
        match value.kind {
            ExprKind::Member(_, key) => Key::of(key),
            ExprKind::Call(function, &[_, key]) if is_global(function, "$read") => Key::of(key),
            ExprKind::Var(name) => self.read_from.get(name)?,
            _ => None,
        }
    }

    fn stored(&mut self, key: Expr<'a>, value: Expr<'a>) -> Expr<'a> {
        let is_copy = Key::of(key).is_some_and(|key| self.source_key(value) == Some(key));
        if is_copy { self.through("$copied", value) } else { self.expr(value) }
    }

    /// Passes a value through a helper that counts.
    fn through(&mut self, helper: &'static str, value: Expr<'a>) -> Expr<'a> {
        Builder::new(self.cx, value.span).call_global(helper, [self.expr(value)])
    }
}

impl<'a> Scoped<'a> for Counter<'a> {
    type Fact = Option<Key<'a>>;

    fn scope(&mut self) -> &mut Scope<'a, Self::Fact> {
        &mut self.read_from
    }
}

impl<'a> Rewrite<'a> for Counter<'a> {
    fn cx(&self) -> Cx<'a> {
        self.cx
    }

    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let js = Builder::new(self.cx, expr.span);
        match expr.kind {
            ExprKind::Object(properties) => {
                let object = js.object(properties.iter().map(|property| match *property {
                    Property::Keyed(key, value) => Property::Keyed(key, self.stored(key, value)),
                    Property::Spread(source) => Property::Spread(self.through("$allCopied", source)),
                }));
                js.call_global("$allocated", [object])
            }
            ExprKind::New(class, _) => {
                let helper = if is_global(class, "$Knot") { "$knotAllocated" } else { "$allocated" };
                js.call_global(helper, [expr.map_children(self)])
            }
            ExprKind::Call(function, [into, sources @ ..]) if is_assign(function) => {
                let into = self.expr(into);
                let sources = sources.iter().map(|source| self.through("$allCopied", source));
                js.call(function, [into].into_iter().chain(sources))
            }
            ExprKind::Call(function, &[into, source, keys]) if is_global(function, "$pick") => {
                js.call(function, [self.expr(into), self.expr(source), self.through("$allCopied", keys)])
            }
            _ => expr.map_children(self),
        }
    }

    fn stmt(&mut self, stmt: &Stmt<'a>) -> Stmt<'a> {
        match stmt.kind {
            StmtKind::Assign(place, value) if let ExprKind::Member(_, key) = place.kind => {
                Stmt { kind: StmtKind::Assign(self.expr(place), self.stored(key, value)), ..*stmt }
            }
            StmtKind::Const(name, value) => {
                self.read_from.set(name, self.source_key(value));
                stmt.map_children(self)
            }
            _ => stmt.map_children(self),
        }
    }

    fn block(&mut self, block: Block<'a>) -> Block<'a> {
        self.scoped_block(block)
    }

    fn function(&mut self, function: Function<'a>) -> Function<'a> {
        self.scoped_function(function, Self::block)
    }
}

fn is_global(expr: Expr<'_>, name: &str) -> bool {
    matches!(expr.kind, ExprKind::Global(global) if global == name)
}

fn is_assign(function: Expr<'_>) -> bool {
    let ExprKind::Member(owner, method) = function.kind else { return false };
    is_global(owner, "Object") && matches!(method.kind, ExprKind::String(name) if name.as_str() == "assign")
}
