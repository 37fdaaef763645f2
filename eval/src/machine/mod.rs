//! The machine of Figure 10 in Ohori's *Type-Directed Specialization of Polymorphism*.
//!
//! `layout` forgets the types of a typed `object` program and gives `code`, which `rules` runs. Variables lie
//! unboxed in a `frame` of words, and fields are found by offset, so a wrong attribute gives a wrong outcome. A
//! polymorphic `let` runs once, with variables for its attributes, and each use is a `substitution` into its value.

mod code;
mod frame;
mod layout;
mod printing;
mod rules;
mod substitution;
mod value;

use std::cell::Cell;
use std::rc::Rc;

use fiplus_ir::object::{Convention, Program, ResultType};

use crate::budget::{self, Budget, Meter};
use crate::heap::Heap;
use crate::{Failure, Result};

/// Runs an ML program in typed `object`, and gives its printed result. The calling thread must have
/// 768 MiB of stack to spare.
pub fn run_machine(program: Program<'_>, budget: Budget) -> Result<String> {
    let (Convention::Typed, ResultType::Kinded(ty)) = (program.dialect.convention, program.result_type)
    else {
        return Err(Failure::Stuck);
    };
    let code = layout::lay_out(program.body)?;
    let machine = Machine { heap: Rc::default(), generations: Cell::new(0), meter: Meter::start(budget) };
    let result = machine.eval(&code, &mut frame::Activation::default())?;
    let mut printed = String::new();
    machine.print(&result, ty, &mut printed)?;
    Ok(printed)
}

/// `'c` is the life of the code.
struct Machine<'c> {
    heap: Rc<Heap<value::Contents<'c>>>,
    /// The newest so far.
    generations: Cell<value::Generation>,
    meter: Meter,
}

impl Machine<'_> {
    fn tick(&self) -> Result<()> {
        self.meter.tick(self.heap.bytes())
    }

    fn make_room(&self, bytes: usize) -> Result<()> {
        budget::afford(self.heap.bytes() + bytes)
    }
}
