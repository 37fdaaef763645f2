//! The blocks that the simplifier is building, and what it knows inside them.

use fiplus_ir::literal::{Literal, Primitive};
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Var};
use fiplus_ir::types::Key;
use fiplus_ir::{Name, Span};
use rustc_hash::FxHashMap;

use super::{Demand, Operand, Simplifier};
use crate::objects::optimise::effects::{is_atom, is_removable};

/// Where in the output something is. Every block and every region has its own number.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Position {
    pub block: u32,
    /// Code that runs as one: the body of a function, a cell or a loop. The top level is 0.
    pub region: u32,
    /// The innermost region that is not a loop.
    closure: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    pub value: Expr<'a>,
    /// `None` in a recursive group.
    pub position: Option<Position>,
}

/// Something for which an atom is at hand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fact<'a> {
    Slot(Var<'a>, Key<'a>),
    Forced(Var<'a>),
    Computed(Primitive, [Atom<'a>; 2]),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Atom<'a> {
    Var(Var<'a>),
    Literal(Literal<'a>),
}

impl<'a> Fact<'a> {
    /// `None` unless the operation always gives the same value for these operands.
    pub fn computed(primitive: Primitive, operands: &[Expr<'a>]) -> Option<Self> {
        let atom = |operand: Option<&Expr<'a>>| match operand?.kind {
            ExprKind::Var(var) => Some(Atom::Var(var)),
            ExprKind::Literal(literal) => Some(Atom::Literal(literal)),
            _ => None,
        };
        let is_repeatable = matches!(primitive, Primitive::Base(..) | Primitive::Element | Primitive::Select);
        is_repeatable.then_some(Fact::Computed(primitive, [atom(operands.first())?, atom(operands.last())?]))
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cell<'a> {
    /// Unlike its uses, these include the operands of operations that are still being built.
    pub mentions: usize,
    /// If it ran where it was first forced, the value that stands for it from then on.
    pub value: Option<Expr<'a>>,
}

/// An atom, and the only closure that it is worth using in, if there is one.
type Evidence<'a> = (Expr<'a>, Option<u32>);

#[derive(Default)]
pub(super) struct Scope<'a> {
    /// Those of the innermost block so far.
    pub bindings: Vec<Binding<'a>>,
    pub position: Position,
    pub cells: FxHashMap<Var<'a>, Cell<'a>>,
    /// The region in which each self is being built.
    pub selves: FxHashMap<Var<'a>, u32>,
    blocks: u32,
    facts: FxHashMap<Fact<'a>, Evidence<'a>>,
    learnt: Vec<(Fact<'a>, Option<Evidence<'a>>)>,
}

impl<'a> Scope<'a> {
    pub fn recall(&self, fact: Fact<'a>) -> Option<Expr<'a>> {
        let &(atom, closure) = self.facts.get(&fact)?;
        closure.is_none_or(|closure| closure == self.position.closure).then_some(atom)
    }

    /// Until the innermost block ends. A closure that could read again should not capture what was read.
    fn learn(&mut self, fact: Fact<'a>, atom: Expr<'a>) {
        self.learnt.push((fact, self.facts.insert(fact, (atom, Some(self.position.closure)))));
    }
}

/// A block whose bindings are counted in `uses`, and whose result is not.
pub(super) struct Block<'a> {
    pub bindings: Vec<Binding<'a>>,
    pub result: Expr<'a>,
}

impl<'a> Simplifier<'a> {
    pub(super) fn lookup(&mut self, expr: Expr<'a>) -> Operand<'a> {
        let renamed = expr.as_var().and_then(|var| self.frame.get(&var).copied());
        let operand = renamed.unwrap_or(Operand { atom: expr, is_sole: false });
        let Some(cell) = operand.atom.as_var().and_then(|var| self.scope.cells.get_mut(&var)) else {
            return operand;
        };
        cell.mentions += 1;
        cell.value.map_or(operand, |atom| Operand { atom, is_sole: false })
    }

    /// The operation that gave an atom of the output.
    pub(super) fn value_of(&self, atom: Expr<'a>) -> Option<Expr<'a>> {
        match atom.as_var() {
            Some(var) => self.known.get(&var).map(|known| known.value),
            None => Some(atom),
        }
    }

    /// Makes the output's binder for one of the input's.
    pub(super) fn rename(&mut self, var: Var<'a>) -> Var<'a> {
        let fresh = self.cx.object_var(var.name, var.shape);
        let atom = Builder::new(self.cx, Span::NONE).var(fresh);
        self.frame.insert(var, Operand { atom, is_sole: false });
        fresh
    }

    /// Adds an operation to the open block, and gives an atom for it.
    pub(super) fn bind(&mut self, name: Name<'a>, value: Expr<'a>) -> Expr<'a> {
        if is_atom(value) {
            return value;
        }
        let var = self.cx.object_var(name, value.shape);
        let atom = Builder::new(self.cx, value.span).var(var);
        self.define(Definition { var, value }, Some(self.scope.position));
        self.scope.bindings.push(Binding::Let(Definition { var, value }));
        match value.kind {
            ExprKind::Read(object, key) if let Some(object) = object.as_var() => {
                self.scope.learn(Fact::Slot(object, key), atom);
            }
            ExprKind::Primitive(primitive, operands)
                if let Some(fact) = Fact::computed(primitive, operands) =>
            {
                self.scope.learn(fact, atom);
            }
            ExprKind::Delay(_) => _ = self.scope.cells.insert(var, Cell::default()),
            ExprKind::Force(cell) if let Some(cell) = cell.as_var() => {
                self.scope.learn(Fact::Forced(cell), atom)
            }
            _ => {}
        }
        atom
    }

    pub(super) fn define(&mut self, Definition { var, value }: Definition<'a>, position: Option<Position>) {
        self.uses.add(value);
        self.uses.add_operands(value);
        self.known.insert(var, Known { value, position });
        // Keys that are only known at run time may coincide or vanish.
        if let ExprKind::Object(slots) = value.kind
            && slots.iter().all(|slot| !slot.key.ty.is_open)
        {
            self.scope.facts.extend(slots.iter().map(|slot| (Fact::Slot(var, slot.key), (slot.value, None))));
        }
    }

    /// Simplifies code that runs at most once, here.
    pub(super) fn branch(&mut self, expr: Expr<'a>, demand: Demand<'a>) -> Expr<'a> {
        let block = self.open(|this| this.simplify(expr, demand));
        self.seal(block)
    }

    /// Simplifies code that may run later, and many times.
    pub(super) fn body(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let block = self.open_region(expr);
        self.seal(block)
    }

    pub(super) fn loop_body(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let block = self.open(|this| {
            this.scope.position.region = this.scope.position.block;
            this.simplify(expr, Demand::Opaque)
        });
        self.seal(block)
    }

    pub(super) fn open_region(&mut self, expr: Expr<'a>) -> Block<'a> {
        self.open(|this| {
            let block = this.scope.position.block;
            this.scope.position = Position { block, region: block, closure: block };
            this.simplify(expr, Demand::Opaque)
        })
    }

    /// Runs `build` in a new block, and drops the bindings that turn out to be unused.
    pub(super) fn open(&mut self, build: impl FnOnce(&mut Self) -> Expr<'a>) -> Block<'a> {
        let (outer, position) = (std::mem::take(&mut self.scope.bindings), self.scope.position);
        let learnt = self.scope.learnt.len();
        self.scope.blocks += 1;
        self.scope.position.block = self.scope.blocks;
        let result = build(self);
        for (fact, old) in self.scope.learnt.drain(learnt..).rev() {
            match old {
                Some(old) => self.scope.facts.insert(fact, old),
                None => self.scope.facts.remove(&fact),
            };
        }
        self.scope.position = position;
        let bindings = std::mem::replace(&mut self.scope.bindings, outer);
        self.sweep(Block { bindings, result })
    }

    fn sweep(&mut self, Block { mut bindings, mut result }: Block<'a>) -> Block<'a> {
        self.uses.add(result);
        self.uses.add_operands(result);
        bindings.reverse();
        bindings.retain(|binding| {
            let Binding::Let(Definition { var, value }) = *binding else { return true };
            let is_dead = self.uses.of(var).count == 0 && is_removable(value);
            if is_dead {
                value.walk(&mut |expr| self.uses.remove(expr));
            }
            !is_dead
        });
        bindings.reverse();
        self.uses.remove(result);
        if let Some(Binding::Let(last)) = bindings.last()
            && result.as_var() == Some(last.var)
        {
            result = last.value;
            bindings.pop();
        }
        self.uses.remove_operands(result);
        Block { bindings, result }
    }

    pub(super) fn seal(&mut self, Block { bindings, result }: Block<'a>) -> Expr<'a> {
        self.uses.add_operands(result);
        // A lone variable is counted as an operand of the node that it goes into.
        if !bindings.is_empty() {
            self.uses.add(result);
        }
        Builder::new(self.cx, result.span).block(bindings, result)
    }

    /// Moves a block's bindings into the open one.
    pub(super) fn splice(&mut self, block: Block<'a>) -> Expr<'a> {
        self.scope.bindings.extend(block.bindings);
        block.result
    }
}
