//! The layout of environments, and the code that builds and reads them.
//!
//! An environment is a tuple, or the value itself if there is only one. A linked one also holds that of the
//! enclosing function, and one further out, chosen as in Myers's *An applicative random-access stack* (1983) so
//! that any is a logarithmic number of steps away.

use fiplus_ir::cps::Atom;
use fiplus_ir::direct::{Operation, Var};
use fiplus_ir::omega::{Con, ConForm, Rewrite};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Converter;

/// The environment of a group of functions whose bodies are being converted.
pub(super) struct Environment<'a> {
    /// The first function of the group. In another environment, it stands for this one.
    pub(super) owner: Var<'a>,
    slots: IndexSet<Var<'a>, FxBuildHasher>,
    /// The index of the enclosing environment that it skips to. It is its own if it is not linked.
    skip: usize,
}

impl<'a> Converter<'a> {
    /// Lays out a group's environment, and builds it unless the group is closed.
    pub(super) fn build_environment(&mut self, owner: Var<'a>) -> Environment<'a> {
        let needs = self.captures.groups.remove(&owner).unwrap_or_default();
        let mut environment = Environment { owner, slots: IndexSet::default(), skip: self.enclosing.len() };
        if needs.is_linked
            && let Some(parent) = self.enclosing.last()
            && !parent.slots.is_empty()
        {
            let (near, far) = (parent.skip, self.enclosing[parent.skip].skip);
            let last = self.enclosing.len() - 1;
            environment.skip = if last - near == near - far { far } else { last };
            environment.slots.extend([parent.owner, self.enclosing[environment.skip].owner]);
        }
        environment.slots.extend(needs.copied.into_iter().filter(|&var| self.slot_type(var).is_some()));

        let types: Vec<_> = environment.slots.iter().filter_map(|&var| self.slot_type(var)).collect();
        let values: Vec<_> = environment.slots.iter().map(|&var| self.fetch(var)).collect();
        let (ty, value) = match (&types[..], &values[..]) {
            ([], _) => return environment,
            (&[ty], &[value]) => (ty, value),
            _ => {
                let ty = self.cx.con_product(types);
                let ty = if needs.is_linked { self.applied(ty) } else { ty };
                let own = self.scope.own(self.cx, ty);
                (ty, self.emit(self.cx.name("env"), own, Operation::Tuple, &values))
            }
        };
        self.environment_types.insert(owner, ty);
        self.scope.values.insert(owner, value);
        environment
    }

    /// An equivalent type: a closed constructor, applied to the type variables in scope. Each function substitutes
    /// its own for those, and so need not rebuild the types of a whole chain of environments.
    fn applied(&mut self, ty: Con<'a>) -> Con<'a> {
        if !ty.facts.is_open {
            return ty;
        }
        let (cx, vars) = (self.cx, &self.type_vars);
        let closed = vars.iter().enumerate().rfold(cx.bind(vars, ty), |body, (at, var)| {
            cx.con(ConForm::Lambda(cx.bind_kind(&vars[..at], self.types.kind(var.kind, 0)), body))
        });
        vars.iter().fold(closed, |function, &var| cx.con(ConForm::Apply(function, cx.con_of(var))))
    }

    /// The translated type of what an environment holds for a variable. A closed function needs nothing.
    fn slot_type(&mut self, var: Var<'a>) -> Option<Con<'a>> {
        if self.known.contains_key(&var) {
            self.environment_types.get(&var).copied()
        } else {
            Some(self.types.con(var.ty, 0))
        }
    }

    /// A variable's value, or a group's environment. It is read at its first use on each path.
    pub(super) fn fetch(&mut self, var: Var<'a>) -> Atom<'a> {
        let outermost = self.captures.depth_of(var);
        let mut at = self.enclosing.len().saturating_sub(1);
        while !self.scope.values.contains_key(&var) {
            let Some(environment) = self.enclosing.get(at) else { break };
            if environment.slots.contains(&var) {
                self.read(at, var);
            } else if environment.skip < at {
                let next = if environment.skip >= outermost { environment.skip } else { at - 1 };
                self.read(at, self.enclosing[next].owner);
                at = next;
            } else {
                break;
            }
        }
        // One that is not in scope is left for the verifier to report.
        self.scope.values.get(&var).copied().unwrap_or(Atom::Var(var))
    }

    /// Reads a slot of an enclosing environment that is itself at hand.
    fn read(&mut self, at: usize, var: Var<'a>) {
        let Environment { owner, ref slots, .. } = self.enclosing[at];
        let is_alone = slots.len() == 1;
        if !self.scope.values.contains_key(&var)
            && let Some(index) = slots.get_index_of(&var)
            && let Some(&environment) = self.scope.values.get(&owner)
            && let Some(ty) = self.slot_type(var)
        {
            let value = if is_alone {
                environment
            } else {
                let name = if self.known.contains_key(&var) { self.cx.name("env") } else { var.name };
                let ty = self.scope.own(self.cx, ty);
                self.emit(name, ty, Operation::Select(index as u32), &[environment])
            };
            self.scope.values.insert(var, value);
        }
    }
}
