//! Runs programs of CP one after another, each among the values that those before it defined.

use std::cell::RefCell;
use std::rc::Rc;

use fiplus_ir::Cx;
use fiplus_ir::core::Program;

use crate::budget::Meter;
use crate::scope::{Depths, Scope};
use crate::{Budget, Evaluator, Result, Strategy, choices};

/// The values of the definitions that have run.
pub struct Environment<'a> {
    evaluator: Evaluator<'a>,
    scope: Scope<'a>,
}

impl<'a> Environment<'a> {
    /// One with no definitions.
    pub fn new(cx: Cx<'a>, strategy: Strategy) -> Self {
        let evaluator = Evaluator {
            by_need: strategy == Strategy::ByNeed,
            choices: choices::Choices::new(cx),
            depths: Depths::default(),
            heap: Rc::default(),
            inherited_bytes: 0,
            knots: RefCell::default(),
            meter: Meter::start(Budget::default()),
        };
        Environment { evaluator, scope: Scope::default() }
    }

    /// Gives the printed result. A program that fails defines nothing, but its assignments stand. The calling thread
    /// must have 768 MiB of stack to spare.
    pub fn run(&mut self, program: Program<'a>, budget: Budget) -> Result<String> {
        self.evaluator.meter = Meter::start(budget);
        self.evaluator.inherited_bytes = self.evaluator.heap.bytes();
        let (evaluator, mut scope) = (&self.evaluator, self.scope.clone());
        for definition in program.definitions {
            scope = evaluator.bind(&scope, definition.var, evaluator.operand(definition.value, &scope)?);
        }
        let mut text = String::new();
        evaluator.print(
            &evaluator.eval(program.result, &scope)?,
            program.result.ty,
            &scope.types,
            &mut text,
        )?;
        self.scope = scope;
        Ok(text)
    }
}

impl Drop for Environment<'_> {
    fn drop(&mut self) {
        self.evaluator.cut_knots();
    }
}
