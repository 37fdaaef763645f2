//! JavaScript's scopes, for a rewrite that keeps a fact about each variable.

use fiplus_ir::Name;
use fiplus_ir::js::{Block, Function, Rewrite, Stmt};

use crate::scope::Scope;

pub(super) trait Scoped<'a>: Rewrite<'a> {
    type Fact: Copy + Default;

    fn scope(&mut self) -> &mut Scope<'a, Self::Fact>;

    /// The fact about a variable as its block begins. A parameter has the default.
    fn declare(&mut self, _name: Name<'a>, _declaration: &Stmt<'a>) -> Self::Fact {
        Self::Fact::default()
    }

    /// Rewrites the statements. A declaration is in scope in all of them, the earlier ones too.
    fn scoped_block(&mut self, block: Block<'a>) -> Block<'a> {
        let outer = self.scope().len();
        for (name, stmt) in block.iter().filter_map(|stmt| Some((stmt.declared()?, stmt))) {
            let fact = self.declare(name, stmt);
            self.scope().bind(name, fact);
        }
        let block = self.cx().list(block.iter().map(|stmt| self.stmt(stmt)));
        self.scope().truncate(outer);
        block
    }

    /// Rewrites the body, with the parameters in scope.
    fn scoped_function(
        &mut self,
        function: Function<'a>,
        rewrite: impl FnOnce(&mut Self, Block<'a>) -> Block<'a>,
    ) -> Function<'a> {
        let outer = self.scope().len();
        function.params.iter().for_each(|param| self.scope().bind(param.0, Self::Fact::default()));
        let body = rewrite(self, function.body);
        self.scope().truncate(outer);
        Function { body, ..function }
    }
}
