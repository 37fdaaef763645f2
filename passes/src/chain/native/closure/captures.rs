//! What each group of functions needs from outside, and which functions are used as values.
//!
//! A group shares one environment, and its first function stands for that: to mention any is to need it.

use std::collections::BTreeMap;
use std::mem::{replace, swap, take};

use fiplus_ir::cps::{Atom, Binding, Block, End, Function};
use fiplus_ir::direct::Var;
use rustc_hash::{FxHashMap, FxHashSet};

/// A group that needs more variables than this shares the enclosing environment, and does not copy from it.
const WIDEST_COPY: usize = 24;

#[derive(Default)]
pub(super) struct Captures<'a> {
    /// By the first function of each group.
    pub(super) groups: FxHashMap<Var<'a>, Needs<'a>>,
    /// The variables that are mentioned other than as a callee.
    pub(super) escaping: FxHashSet<Var<'a>>,
    /// Join points and closed functions have none.
    homes: FxHashMap<Var<'a>, Home<'a>>,
    depth: usize,
    /// The variables from outside that the current group has mentioned, by depth and order of binding.
    free: BTreeMap<(usize, usize), Var<'a>>,
    bound: usize,
}

#[derive(Default)]
pub(super) struct Needs<'a> {
    /// In the order of binding. It may still have functions that turn out to be closed.
    pub(super) copied: Vec<Var<'a>>,
    /// Whether the rest are to be found through the enclosing function's environment.
    pub(super) is_linked: bool,
}

#[derive(Clone, Copy)]
struct Home<'a> {
    depth: usize,
    order: usize,
    /// The variable itself, or the first function of its group.
    captured_as: Var<'a>,
}

impl<'a> Captures<'a> {
    pub(super) fn of(body: Block<'a>) -> Self {
        let mut captures = Captures::default();
        captures.block(body);
        captures
    }

    /// How many functions enclose a variable's binder.
    pub(super) fn depth_of(&self, var: Var<'a>) -> usize {
        self.homes.get(&var).map_or(0, |home| home.depth)
    }

    fn bind(&mut self, var: Var<'a>) -> Home<'a> {
        self.bound += 1;
        let home = Home { depth: self.depth, order: self.bound, captured_as: var };
        self.homes.insert(var, home);
        home
    }

    fn mention(&mut self, atom: Atom<'a>) {
        if let Atom::Var(var) = atom
            && let Some(home) = self.homes.get(&var)
            && home.depth < self.depth
        {
            self.free.insert((home.depth, home.order), home.captured_as);
        }
    }

    fn value(&mut self, atom: Atom<'a>) {
        if let Atom::Var(var) = atom {
            self.escaping.insert(var);
        }
        self.mention(atom);
    }

    fn block(&mut self, block: Block<'a>) {
        for &binding in block.bindings {
            match binding {
                Binding::Functions(functions) => self.group(functions),
                Binding::Join(join) => self.function(join),
                Binding::Let { var, .. } | Binding::Unpack(_, var, _) => {
                    binding.for_each_atom(|atom| self.value(atom));
                    self.bind(var);
                }
                Binding::Instantiate(..) | Binding::Object { .. } | Binding::Reserve { .. } => {}
            }
        }
        if let End::Call { callee, arguments, .. } = block.end {
            self.mention(callee);
            return arguments.iter().for_each(|&atom| self.value(atom));
        }
        block.end.for_each_atom(|atom| self.value(atom));
        let arms = match &block.end {
            End::Case(_, arms) => arms,
            End::IfTag { arm, .. } => std::slice::from_ref(arm),
            _ => &[],
        };
        for arm in arms {
            self.bind(arm.var);
        }
        block.end.for_each_block(|branch| self.block(branch));
    }

    fn function(&mut self, function: Function<'a>) {
        for &param in function.params {
            self.bind(param);
        }
        self.block(function.body);
    }

    fn group(&mut self, functions: &[Function<'a>]) {
        let Some(first) = functions.first() else { return };
        let home = self.bind(first.var);
        self.homes.extend(functions.iter().map(|function| (function.var, home)));

        let outer = take(&mut self.free);
        self.depth += 1;
        functions.iter().for_each(|&function| self.function(function));
        self.depth -= 1;
        let mut free = replace(&mut self.free, outer);
        free.remove(&(home.depth, home.order));
        if free.is_empty() {
            for function in functions {
                self.homes.remove(&function.var);
            }
        }

        let all = (free.len() <= WIDEST_COPY).then(|| free.values().copied().collect());
        let local = free.split_off(&(self.depth, 0)).into_values();
        let is_linked = all.is_none() && !free.is_empty();
        self.groups.insert(first.var, Needs { copied: all.unwrap_or_else(|| local.collect()), is_linked });

        // The smaller set goes into the larger, so that a deep nest of wide functions is not quadratic.
        if free.len() > self.free.len() {
            swap(&mut free, &mut self.free);
        }
        self.free.extend(free);
    }
}
