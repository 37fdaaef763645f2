//! Moves the bodies of very deeply nested functions to the top of the module.
//!
//! Input and output: `js`. An engine's parser recurses, and Node's gives up within a thousand functions.
//!
//! ```text
//! (y) => { return x + y; }  =>  (y) => { return _deep1(() => x, () => y); }
//!                               function _deep1(x, y) { return x() + y(); }
//! ```
//!
//! A variable goes as a function that reads it, since it may not have its value yet.

use fiplus_ir::js::{
    Block, Builder, Expr, ExprKind, Function, Param, Program, Rewrite, Stmt, StmtKind, Visit,
};
use fiplus_ir::{Cx, Name, Span};
use indexmap::IndexSet;

use super::scoped::Scoped;
use crate::scope::Scope;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("flatten", "move very deeply nested functions to the top of the module", Transform::Js(run));

const MOST_LEVELS: usize = 64;

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let mut deepest = Deepest::default();
    deepest.block(program.body);
    if deepest.most < MOST_LEVELS {
        return program;
    }
    let mut mover = Mover { cx: session.cx, depth: 0, moved: Vec::new() };
    let body = mover.block(program.body);
    session.count("bodies moved", mover.moved.len());
    Program { body: session.cx.list(body.iter().copied().chain(mover.moved)), ..program }
}

#[derive(Default)]
struct Deepest {
    depth: usize,
    most: usize,
}

impl<'a> Visit<'a> for Deepest {
    fn function(&mut self, function: Function<'a>) {
        self.depth += 1;
        self.most = self.most.max(self.depth);
        self.block(function.body);
        self.depth -= 1;
    }
}

struct Mover<'a> {
    cx: Cx<'a>,
    depth: usize,
    moved: Vec<Stmt<'a>>,
}

impl<'a> Rewrite<'a> for Mover<'a> {
    fn cx(&self) -> Cx<'a> {
        self.cx
    }

    fn function(&mut self, function: Function<'a>) -> Function<'a> {
        self.depth += 1;
        let body = self.block(function.body);
        let moved = self.depth.is_multiple_of(MOST_LEVELS).then(|| self.move_out(body)).flatten();
        self.depth -= 1;
        Function { body: moved.unwrap_or(body), ..function }
    }
}

impl<'a> Mover<'a> {
    /// The body that is left behind. One that assigns to an outer variable stays.
    fn move_out(&mut self, body: Block<'a>) -> Option<Block<'a>> {
        let cx = self.cx;
        let mut closer = Closer { cx, bound: Scope::default(), free: IndexSet::new(), assigns: false };
        let body = closer.block(body);
        if closer.assigns {
            return None;
        }
        let js = Builder::new(cx, Span::NONE);
        let name = cx.name(&format!("_deep{}", self.moved.len() + 1));
        let params = cx.list(closer.free.iter().copied().map(Param));
        self.moved.push(js.stmt(StmtKind::Function(name, Function { params, body })));
        let call = js.call(js.var(name), closer.free.iter().map(|&free| js.lambda([], js.var(free))));
        Some(cx.list([js.stmt(StmtKind::Return(Some(call)))]))
    }
}

/// Collects the free variables, and turns each use of one into a call.
struct Closer<'a> {
    cx: Cx<'a>,
    bound: Scope<'a, ()>,
    free: IndexSet<Name<'a>>,
    assigns: bool,
}

impl<'a> Closer<'a> {
    fn free_name(&self, expr: Expr<'a>) -> Option<Name<'a>> {
        let ExprKind::Var(name) = expr.kind else { return None };
        self.bound.get(name).is_none().then_some(name)
    }
}

impl<'a> Scoped<'a> for Closer<'a> {
    type Fact = ();

    fn scope(&mut self) -> &mut Scope<'a, Self::Fact> {
        &mut self.bound
    }
}

impl<'a> Rewrite<'a> for Closer<'a> {
    fn cx(&self) -> Cx<'a> {
        self.cx
    }

    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        // A reader is passed on as it is, so that a read costs one call at any depth.
        if let ExprKind::Arrow(Function { params: [], body: [only] }) = expr.kind
            && let StmtKind::Return(Some(read)) = only.kind
            && let Some(name) = self.free_name(read)
        {
            self.free.insert(name);
            return read;
        }
        let Some(name) = self.free_name(expr) else { return expr.map_children(self) };
        self.free.insert(name);
        Builder::new(self.cx, expr.span).call(expr, [])
    }

    fn stmt(&mut self, stmt: &Stmt<'a>) -> Stmt<'a> {
        self.assigns |= matches!(stmt.kind, StmtKind::Assign(place, _) if self.free_name(place).is_some());
        stmt.map_children(self)
    }

    fn block(&mut self, block: Block<'a>) -> Block<'a> {
        self.scoped_block(block)
    }

    fn function(&mut self, function: Function<'a>) -> Function<'a> {
        self.scoped_function(function, Self::block)
    }
}
