//! `local-references`: a reference that is only read and written, and never passed on, is a variable.
//!
//! ```text
//! const n = { value: 0 }; .. n.value = n.value + 1    =>  let n = 0; .. n = n + 1
//! ```

use fiplus_ir::js::{Block, Expr, ExprKind, Function, Program, Property, Rewrite, Stmt, StmtKind};
use fiplus_ir::{Cx, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new(
    "local-references",
    "keep a reference that is never passed on in a variable",
    Transform::Js(run),
)
.optional();

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let mut unboxer =
        Unboxer { cx: session.cx, scope: FxHashMap::default(), boxes: 0, passed_on: FxHashSet::default() };
    // The first walk finds which are passed on. The second numbers them alike, and gets them all right.
    unboxer.block(program.body);
    let unboxed = std::mem::take(&mut unboxer.boxes) - unboxer.passed_on.len();
    session.count("references", unboxed);
    if unboxed == 0 { program } else { Program { body: unboxer.block(program.body), ..program } }
}

struct Unboxer<'a> {
    cx: Cx<'a>,
    /// The bindings of each name, innermost last, with the numbers of those that are boxes.
    scope: FxHashMap<Name<'a>, Vec<Option<usize>>>,
    boxes: usize,
    passed_on: FxHashSet<usize>,
}

impl<'a> Unboxer<'a> {
    fn number(&self, name: Name<'a>) -> Option<usize> {
        *self.scope.get(&name)?.last()?
    }

    fn is_unboxed(&self, name: Name<'a>) -> bool {
        self.number(name).is_some_and(|number| !self.passed_on.contains(&number))
    }

    /// Each name comes with whether it is a box.
    fn under<T>(&mut self, names: &[(Name<'a>, bool)], inside: impl FnOnce(&mut Self) -> T) -> T {
        for &(name, is_box) in names {
            self.scope.entry(name).or_default().push(is_box.then_some(self.boxes));
            self.boxes += usize::from(is_box);
        }
        let result = inside(self);
        names.iter().for_each(|(name, _)| _ = self.scope.get_mut(name).and_then(Vec::pop));
        result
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
        let declared = block.iter().filter_map(|stmt| match stmt.kind {
            StmtKind::Const(name, value) => Some((name, contents(value).is_some())),
            StmtKind::Let(name, _) | StmtKind::Function(name, _) => Some((name, false)),
            _ => None,
        });
        self.under(&Vec::from_iter(declared), |this| this.cx.list(block.iter().map(|stmt| this.stmt(stmt))))
    }

    fn function(&mut self, function: Function<'a>) -> Function<'a> {
        let params: Vec<_> = function.params.iter().map(|param| (param.0, false)).collect();
        self.under(&params, |this| Function { body: this.block(function.body), ..function })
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
