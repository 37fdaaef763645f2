//! Keeps a huge function's variables in an object.
//!
//! Input and output: `js`. QuickJS allows a function 65,535 variables and searches them one by one, and V8 keeps
//! them all on the stack. So past a limit, `const x = e` becomes `_frame1.x = e`. A loop's body has a frame of
//! its own, because its variables are fresh each time round.

use fiplus_ir::js::{Block, Builder, Expr, ExprKind, Function, Program, Rewrite, Stmt, StmtKind};
use fiplus_ir::{Cx, Name, Span};
use rustc_hash::FxHashMap;

use super::scoped::Scoped;
use crate::scope::Scope;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("spill", "keep a huge function's variables in an object", Transform::Js(run));

const MOST_VARIABLES: usize = 4000;

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    // Most programs are too small to look at.
    if program.size() <= MOST_VARIABLES {
        return program;
    }
    let mut spiller = Spiller { cx: session.cx, homes: Scope::default(), frame: None, depth: 0 };
    Program { body: spiller.activation(program.body), ..program }
}

struct Spiller<'a> {
    cx: Cx<'a>,
    /// Where each variable lives. `None` is one that stays a variable.
    homes: Scope<'a, Option<Expr<'a>>>,
    frame: Option<Frame<'a>>,
    /// How many frames are in scope.
    depth: usize,
}

struct Frame<'a> {
    name: Name<'a>,
    /// How many variables of each name it holds.
    counts: FxHashMap<Name<'a>, usize>,
}

impl<'a> Spiller<'a> {
    /// The module, a function's body or a loop's body.
    fn activation(&mut self, block: Block<'a>) -> Block<'a> {
        let is_huge = variables(block) > MOST_VARIABLES;
        self.depth += usize::from(is_huge);
        let name = is_huge.then(|| self.cx.name(&format!("_frame{}", self.depth)));
        let outer =
            std::mem::replace(&mut self.frame, name.map(|name| Frame { name, counts: FxHashMap::default() }));
        let block = self.block(block);
        self.frame = outer;
        self.depth -= usize::from(is_huge);
        let js = Builder::new(self.cx, Span::NONE);
        name.map_or(block, |name| {
            self.cx.list([js.stmt(StmtKind::Const(name, js.object([])))].iter().chain(block).copied())
        })
    }

    fn home(&self, name: Name<'a>) -> Option<Expr<'a>> {
        self.homes.get(name)?
    }
}

impl<'a> Scoped<'a> for Spiller<'a> {
    type Fact = Option<Expr<'a>>;

    fn scope(&mut self) -> &mut Scope<'a, Self::Fact> {
        &mut self.homes
    }

    fn declare(&mut self, name: Name<'a>, declaration: &Stmt<'a>) -> Option<Expr<'a>> {
        let frame = self.frame.as_mut().filter(|_| name.as_str() != Program::ENTRY)?;
        let count = frame.counts.entry(name).or_default();
        *count += 1;
        let js = Builder::new(self.cx, declaration.span);
        Some(
            js.dot(
                js.var(frame.name),
                &if *count == 1 { name.to_string() } else { format!("{name}#{count}") },
            ),
        )
    }
}

impl<'a> Rewrite<'a> for Spiller<'a> {
    fn cx(&self) -> Cx<'a> {
        self.cx
    }

    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            ExprKind::Var(name) => self.home(name).unwrap_or(expr),
            _ => expr.map_children(self),
        }
    }

    fn stmt(&mut self, stmt: &Stmt<'a>) -> Stmt<'a> {
        let js = Builder::new(self.cx, stmt.span);
        if let StmtKind::Loop(body) = stmt.kind {
            return js.stmt(StmtKind::Loop(self.activation(body)));
        }
        let stmt = stmt.map_children(self);
        let Some(home) = stmt.declared().and_then(|name| self.home(name)) else { return stmt };
        let value = match stmt.kind {
            StmtKind::Const(_, value) | StmtKind::Let(_, Some(value)) => value,
            StmtKind::Function(_, function) => js.node(ExprKind::Arrow(function)),
            _ => js.global("undefined"),
        };
        js.stmt(StmtKind::Assign(home, value))
    }

    fn block(&mut self, block: Block<'a>) -> Block<'a> {
        self.scoped_block(block)
    }

    fn function(&mut self, function: Function<'a>) -> Function<'a> {
        self.scoped_function(function, Self::activation)
    }
}

/// How many variables a block declares, outside its loops and functions.
fn variables(block: Block<'_>) -> usize {
    let count = |stmt: &Stmt<'_>| match stmt.kind {
        StmtKind::If(_, first, second) | StmtKind::Try(first, second) => variables(first) + variables(second),
        StmtKind::Switch(_, cases) => cases.iter().copied().map(variables).sum(),
        StmtKind::Labelled(_, body) => variables(body),
        _ => usize::from(stmt.declared().is_some()),
    };
    block.iter().map(count).sum()
}
