//! The verifier of all four stages: scope and forms at each, types down to `hoist`, and reservations in `alloc`.

use std::mem::replace;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Arm, Atom, Binding, Block, End, Function, Program, Stage, typing};
use crate::direct::{InScope, Operation, Var};
use crate::literal::Primitive;
use crate::omega::{Con, ConVar};
use crate::{Cx, Diagnostic, Span};

impl<'a> Program<'a> {
    pub fn verify(&self, cx: Cx<'a>) -> Result<(), Diagnostic> {
        let (scope, ever_bound, bound) = Default::default();
        let (cons, span) = (InScope::new(cx), self.body.span);
        let mut verifier = Verifier { cx, program: *self, scope, ever_bound, bound, cons, depth: 0, span };
        verifier.program().map_err(|message| Diagnostic::error(verifier.span, message))
    }
}

/// The error is about [`Verifier::span`].
type Checked<T = ()> = Result<T, String>;

#[derive(Clone, Copy)]
enum Role {
    Value,
    Function,
    /// With the most words of objects that a jump to it can lead to.
    Join {
        arity: usize,
        words: u64,
    },
    /// A parameter that the reservation does not keep.
    Dead,
}

struct Verifier<'a> {
    cx: Cx<'a>,
    program: Program<'a>,
    /// With the depth of the binder.
    scope: FxHashMap<Var<'a>, (Role, u32)>,
    ever_bound: FxHashSet<Var<'a>>,
    /// The variables in scope, outermost first.
    bound: Vec<Var<'a>>,
    /// The type variables. A function that must be closed starts with none.
    cons: InScope<'a>,
    /// How many functions are around this place.
    depth: u32,
    span: Span,
}

impl<'a> Verifier<'a> {
    fn program(&mut self) -> Checked {
        let Program { stage, functions, body, .. } = self.program;
        if stage < Stage::Hoist && !functions.is_empty() {
            return Err(self.foreign("a function at the top"));
        }
        self.functions(functions)?;
        self.body(body)
    }

    fn functions(&mut self, functions: &[Function<'a>]) -> Checked {
        functions.iter().try_for_each(|function| self.bind(function.var, Role::Function))?;
        functions.iter().try_for_each(|function| {
            self.depth += 1;
            let outer =
                (self.program.stage > Stage::Cps).then(|| replace(&mut self.cons, InScope::new(self.cx)));
            self.scoped(|this| this.parameters(function).and_then(|()| this.body(function.body)))?;
            if let Some(outer) = outer {
                self.cons = outer;
            }
            self.depth -= 1;
            Ok(())
        })
    }

    fn parameters(&mut self, function: &Function<'a>) -> Checked {
        self.span = function.body.span;
        function.type_params.iter().try_for_each(|&param| self.bind_con(param))?;
        function.params.iter().try_for_each(|&param| self.bind(param, Role::Value))?;
        self.typed(|cx| typing::has_type(cx, function.var, function.ty(cx)))
    }

    /// Of a function or the program, which alone may start with a reservation.
    fn body(&mut self, body: Block<'a>) -> Checked {
        let (reserved, bindings) = match *body.bindings {
            [Binding::Reserve { words, live }, ref rest @ ..] if self.program.stage == Stage::Alloc => {
                self.keep_only(live)?;
                (words, rest)
            }
            _ => (0, body.bindings),
        };
        let needed = self.block_with(bindings, body)?;
        if needed > reserved.into() {
            self.span = body.span;
            return Err(format!("the objects on a path take {needed} words, but {reserved} are reserved"));
        }
        Ok(())
    }

    fn keep_only(&mut self, live: &[Var<'a>]) -> Checked {
        live.iter().try_for_each(|&var| self.atom(Atom::Var(var)))?;
        let live = FxHashSet::from_iter(live);
        for var in self.bound.iter().rev() {
            match self.scope.get_mut(var) {
                Some((role @ Role::Value, _)) if !live.contains(var) => *role = Role::Dead,
                Some((Role::Value, _)) => {}
                _ => break,
            }
        }
        Ok(())
    }

    /// Gives the most words of objects on a path through it.
    fn block(&mut self, block: Block<'a>) -> Checked<u64> {
        self.block_with(block.bindings, block)
    }

    fn block_with(&mut self, bindings: &[Binding<'a>], block: Block<'a>) -> Checked<u64> {
        self.scoped(|this| {
            let mut words = 0;
            for binding in bindings {
                this.span = if let Binding::Let { span, .. } = *binding { span } else { block.span };
                words += this.binding(binding)?;
            }
            this.span = block.span;
            Ok(words + this.end(block.end)?)
        })
    }

    fn binding(&mut self, binding: &Binding<'a>) -> Checked<u64> {
        self.form(binding)?;
        let mut atoms = Vec::new();
        binding.for_each_atom(|atom| atoms.push(atom));
        atoms.into_iter().try_for_each(|atom| self.atom(atom))?;
        let var = match *binding {
            Binding::Functions(functions) => return self.functions(functions).map(|()| 0),
            Binding::Join(join) => {
                let words =
                    self.scoped(|this| this.parameters(&join).and_then(|()| this.block(join.body)))?;
                return self.bind(join.var, Role::Join { arity: join.params.len(), words }).map(|()| 0);
            }
            Binding::Object { var, fields, .. } => {
                return self.bind(var, Role::Value).map(|()| 1 + fields.len() as u64);
            }
            Binding::Reserve { .. } => {
                return Err("a reservation must start a function or the program".to_owned());
            }
            Binding::Let { var, operation, .. } => self.cons.operation(operation).map(|()| var)?,
            Binding::Unpack(hidden, var, _) => self.bind_con(hidden).map(|()| var)?,
            Binding::Instantiate(var, _, types) => self.cons_in_scope(types).map(|()| var)?,
        };
        self.bind(var, Role::Value)?;
        self.typed(|cx| typing::binding(cx, binding)).map(|()| 0)
    }

    /// Whether this stage has it.
    fn form(&self, binding: &Binding<'a>) -> Checked {
        let stage = self.program.stage;
        let what = match *binding {
            Binding::Functions(_) if stage >= Stage::Hoist => "a nested function",
            Binding::Join(join) if !join.type_params.is_empty() => "a join point with type parameters",
            Binding::Instantiate(..) if matches!(stage, Stage::Cps | Stage::Alloc) => "an instance of code",
            Binding::Object { .. } if stage < Stage::Alloc => "an object",
            Binding::Reserve { .. } if stage < Stage::Alloc => "a reservation",
            Binding::Let { operation, operands, .. } if stage == Stage::Alloc => {
                if is_machine_operation(operation) && operation.arity() == Some(operands.len()) {
                    return Ok(());
                }
                "this operation on so many operands"
            }
            _ => return Ok(()),
        };
        Err(self.foreign(what))
    }

    fn end(&mut self, end: End<'a>) -> Checked<u64> {
        let mut atoms = Vec::new();
        end.for_each_atom(|atom| atoms.push(atom));
        atoms.into_iter().try_for_each(|atom| self.atom(atom))?;
        if let End::Call { types, .. } = end {
            self.cons_in_scope(types)?;
        }
        self.typed(|cx| typing::end(cx, end, self.program.printed))?;
        match end {
            End::Jump(target, arguments) => match self.scope.get(&target) {
                Some(&(Role::Join { arity, words }, depth)) if depth == self.depth => {
                    typing::count("argument", arity, arguments.len()).map(|()| words)
                }
                _ => Err(format!("{} is not a join point of this function", quoted(target))),
            },
            End::If(_, then, otherwise) => Ok(self.block(then)?.max(self.block(otherwise)?)),
            End::Case(_, arms) => arms.iter().try_fold(0, |most, &arm| Ok(self.arm(arm)?.max(most))),
            End::IfTag { arm, otherwise, .. } => Ok(self.arm(arm)?.max(self.block(otherwise)?)),
            End::Call { .. } | End::Fail(..) | End::Halt(_) => Ok(0),
        }
    }

    fn arm(&mut self, arm: Arm<'a>) -> Checked<u64> {
        self.scoped(|this| this.bind(arm.var, Role::Value).and_then(|()| this.block(arm.body)))
    }

    fn atom(&self, atom: Atom<'a>) -> Checked {
        let Atom::Var(var) = atom else { return Ok(()) };
        let fault = match self.scope.get(&var) {
            None => "is not in scope",
            Some((Role::Join { .. }, _)) => "is a join point, which can only be jumped to",
            Some((Role::Dead, _)) => "is read after a reservation that does not keep it",
            Some(&(Role::Value, depth)) if depth < self.depth && self.program.stage > Stage::Cps => {
                "is bound outside this function, which must be closed"
            }
            Some((Role::Value | Role::Function, _)) => return Ok(()),
        };
        Err(format!("{} {fault}", quoted(var)))
    }

    fn bind(&mut self, var: Var<'a>, role: Role) -> Checked {
        if !self.ever_bound.insert(var) {
            return Err(format!("{} is bound twice", quoted(var)));
        }
        self.scope.insert(var, (role, self.depth));
        self.bound.push(var);
        self.cons.ty(var.ty)
    }

    fn bind_con(&mut self, var: ConVar<'a>) -> Checked {
        if self.program.stage == Stage::Alloc {
            return Err(self.foreign("a type variable"));
        }
        self.cons.bind_con(var)
    }

    fn cons_in_scope(&self, cons: &[Con<'a>]) -> Checked {
        if self.program.stage == Stage::Alloc && !cons.is_empty() {
            return Err(self.foreign("a type argument"));
        }
        cons.iter().try_for_each(|&con| self.cons.con(con))
    }

    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let (vars, cons) = (self.bound.len(), self.cons.mark());
        let checked = check(self)?;
        for var in self.bound.drain(vars..) {
            self.scope.remove(&var);
        }
        self.cons.leave(cons);
        Ok(checked)
    }

    fn typed(&self, rule: impl FnOnce(Cx<'a>) -> Checked) -> Checked {
        if self.program.stage == Stage::Alloc { Ok(()) } else { rule(self.cx) }
    }

    fn foreign(&self, what: &str) -> String {
        format!("`{}` cannot have {what}", self.program.stage.name())
    }
}

/// Whether `alloc` keeps it. The others make objects of a known size, or only change a type.
fn is_machine_operation(operation: Operation<'_>) -> bool {
    use {Operation as O, Primitive as P};
    match operation {
        O::Primitive(P::Base(operator, base)) => operator.result(base).is_some(),
        O::Primitive(P::Length | P::Element | P::Append | P::Assign | P::SameRef) => true,
        O::Select(_) | O::Replicate | O::Store | O::Site | O::Print => true,
        _ => false,
    }
}

pub(super) fn quoted(var: Var<'_>) -> String {
    if var.name.as_str().is_empty() { "a temporary".to_owned() } else { format!("`{}`", var.name) }
}
