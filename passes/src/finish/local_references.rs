//! `local-references`: a reference that is only read and written, and never passed on, is a variable.
//!
//! ```text
//! const n = { value: 0 }; .. n.value = n.value + 1    =>  let n = 0; .. n = n + 1
//! ```

use fiplus_ir::js::{Block, Expr, ExprKind, Function, Program, Property, Rewrite, Stmt, StmtKind};
use fiplus_ir::{Cx, Name};
use rustc_hash::FxHashSet;

use super::scoped::Scoped;
use crate::scope::Scope;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new(
    "local-references",
    "keep a reference that is never passed on in a variable",
    Transform::Js(run),
)
.optional();

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let mut unboxer =
        Unboxer { cx: session.cx, scope: Scope::default(), boxes: 0, passed_on: FxHashSet::default() };
    // The first walk finds which are passed on. The second numbers them alike, and gets them all right.
    unboxer.block(program.body);
    let unboxed = std::mem::take(&mut unboxer.boxes) - unboxer.passed_on.len();
    session.count("references", unboxed);
    if unboxed == 0 { program } else { Program { body: unboxer.block(program.body), ..program } }
}

struct Unboxer<'a> {
    cx: Cx<'a>,
    /// The number of each variable that is a box.
    scope: Scope<'a, Option<usize>>,
    boxes: usize,
    passed_on: FxHashSet<usize>,
}

impl<'a> Unboxer<'a> {
    fn number(&self, name: Name<'a>) -> Option<usize> {
        self.scope.get(name)?
    }

    fn is_unboxed(&self, name: Name<'a>) -> bool {
        self.number(name).is_some_and(|number| !self.passed_on.contains(&number))
    }
}

impl<'a> Scoped<'a> for Unboxer<'a> {
    type Fact = Option<usize>;

    fn scope(&mut self) -> &mut Scope<'a, Self::Fact> {
        &mut self.scope
    }

    fn declare(&mut self, _: Name<'a>, declaration: &Stmt<'a>) -> Option<usize> {
        let is_box = matches!(declaration.kind, StmtKind::Const(_, value) if contents(value).is_some());
        self.boxes += usize::from(is_box);
        is_box.then(|| self.boxes - 1)
    }
}

impl<'a> Rewrite<'a> for Unboxer<'a> {
    fn cx(&self) -> Cx<'a> {
        self.cx
    }

    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            ExprKind::Member(object, key)
                if let ExprKind::Var(name) = object.kind
                    && is_value(key) =>
            {
                if self.is_unboxed(name) {
                    object
                } else {
                    expr
                }
            }
            ExprKind::Var(name) => {
                self.passed_on.extend(self.number(name));
                expr
            }
            _ => expr.map_children(self),
        }
    }

    fn stmt(&mut self, stmt: &Stmt<'a>) -> Stmt<'a> {
        match stmt.kind {
            StmtKind::Const(name, value)
                if let Some(first) = contents(value)
                    && self.is_unboxed(name) =>
            {
                Stmt { kind: StmtKind::Let(name, Some(self.expr(first))), ..*stmt }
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

fn is_value(key: Expr<'_>) -> bool {
    matches!(key.kind, ExprKind::String(name) if name.as_str() == "value")
}

fn contents(expr: Expr<'_>) -> Option<Expr<'_>> {
    match expr.kind {
        ExprKind::Object(&[Property::Keyed(key, value)]) if is_value(key) => Some(value),
        _ => None,
    }
}
