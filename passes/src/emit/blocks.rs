//! Collects the statements of the block being written, and keeps operands in order around them.

use fiplus_ir::js::{self, StmtKind};
use fiplus_ir::{Name, Span};

use super::values::Expressions;
use super::{Emitter, Source};

#[derive(Default)]
pub(super) struct OpenBlock<'a> {
    /// `None` is room that was kept for saving an operand, and was not needed.
    statements: Vec<Option<js::Stmt<'a>>>,
    /// The position after the last real statement.
    end: usize,
    /// How many blocks are around this one, the entry function's excepted.
    pub nesting: usize,
    /// How deep the expression being written is.
    pub expression_depth: usize,
}

impl<'a, S: Source<'a>> Emitter<'a, S> {
    pub(super) fn push(&mut self, span: Span, kind: StmtKind<'a>) {
        self.block.statements.push(Some(js::Stmt { kind, span }));
        self.block.end = self.block.statements.len();
    }

    pub(super) fn take_statements(&mut self) -> Vec<js::Stmt<'a>> {
        self.block.end = 0;
        self.block.statements.drain(..).flatten().collect()
    }

    /// The statements that `write` pushes, as a block with its own scope.
    pub(super) fn nested<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (Vec<js::Stmt<'a>>, T) {
        let inner = OpenBlock { nesting: self.block.nesting + 1, ..OpenBlock::default() };
        let outer = std::mem::replace(&mut self.block, inner);
        let (names, others) = (self.names.mark(), self.source.mark());
        let result = write(self);
        let statements = self.take_statements();
        self.names.release(names);
        self.source.release(others);
        self.block = outer;
        (statements, result)
    }

    pub(super) fn block(&mut self, write: impl FnOnce(&mut Self)) -> js::Block<'a> {
        self.cx.list(self.nested(write).0)
    }

    /// A name for a new variable of this block. [`Name::NONE`] gives a temporary.
    pub(super) fn declare(&mut self, source: Name<'a>) -> Name<'a> {
        if self.block.nesting == 0 { self.names.outermost(source) } else { self.names.local(source) }
    }

    pub(super) fn bind(&mut self, var: S::Var) -> Name<'a> {
        let name = self.declare(S::name(var));
        self.names.bind(var, name);
        name
    }

    pub(super) fn constant(&mut self, source: Name<'a>, value: js::Expr<'a>) -> Name<'a> {
        let name = self.declare(source);
        self.push(value.span, StmtKind::Const(name, value));
        name
    }

    /// Evaluates `value` now, and gives an expression for it that can be repeated.
    pub(super) fn share(&mut self, value: js::Expr<'a>) -> js::Expr<'a> {
        if value.is_atom() { value } else { self.at(value.span).var(self.constant(Name::NONE, value)) }
    }
}

impl<'a, S: Expressions<'a>> Emitter<'a, S> {
    pub(super) fn atom(&mut self, expr: S::Expr) -> js::Expr<'a> {
        let value = self.value(expr);
        self.share(value)
    }

    /// Expressions to be evaluated from left to right. Where one needs statements, those before it are saved
    /// in temporaries first.
    pub(super) fn operands(&mut self, operands: impl IntoIterator<Item = S::Expr>) -> Vec<js::Expr<'a>> {
        let mut pending = Vec::new();
        for operand in operands {
            pending.push((self.value(operand), self.block.statements.len()));
            self.block.statements.push(None);
        }
        let save = |(value, room): (js::Expr<'a>, usize)| {
            if room >= self.block.end || value.is_atom() {
                return value;
            }
            let (js, name) = (self.at(value.span), self.declare(Name::NONE));
            self.block.statements[room] = Some(js.stmt(StmtKind::Const(name, value)));
            js.var(name)
        };
        pending.into_iter().map(save).collect()
    }
}
