//! The variables in scope, for the verifiers of `direct` and `cps`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Var;
use crate::Cx;
use crate::omega::{Con, ConVar};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Binder<'a> {
    Term(Var<'a>),
    Con(ConVar<'a>),
}

/// Each check gives the words of its complaint.
pub(crate) struct InScope<'a> {
    cx: Cx<'a>,
    /// Every binder that has been met, and whether it is still in scope.
    met: FxHashMap<Binder<'a>, bool>,
    open: Vec<Binder<'a>>,
    /// The types that have been accepted since a constructor variable last left scope.
    accepted: FxHashSet<Con<'a>>,
}

type Checked = Result<(), String>;

impl<'a> InScope<'a> {
    pub fn new(cx: Cx<'a>) -> Self {
        InScope { cx, met: FxHashMap::default(), open: Vec::new(), accepted: FxHashSet::default() }
    }

    /// What [`Self::leave`] takes, to end the scopes that start after this.
    pub fn mark(&self) -> usize {
        self.open.len()
    }

    pub fn leave(&mut self, mark: usize) {
        for binder in self.open.drain(mark..) {
            self.met.insert(binder, false);
            if matches!(binder, Binder::Con(_)) && !self.accepted.is_empty() {
                self.accepted = FxHashSet::default();
            }
        }
    }

    pub fn bind(&mut self, var: Var<'a>) -> Checked {
        self.ty(var.ty)?;
        self.enter(Binder::Term(var))
    }

    pub fn bind_con(&mut self, var: ConVar<'a>) -> Checked {
        self.cx.check_well_formed(var.kind).map_err(|error| error.to_string())?;
        self.enter(Binder::Con(var))?;
        // This finds the variables of its kind.
        self.con(self.cx.con_of(var))
    }

    fn enter(&mut self, binder: Binder<'a>) -> Checked {
        self.open.push(binder);
        match self.met.insert(binder, true) {
            None => Ok(()),
            Some(_) => Err(format!("{} is bound twice", binder.describe())),
        }
    }

    pub fn var(&self, var: Var<'a>) -> Checked {
        self.has(Binder::Term(var))
    }

    fn has(&self, binder: Binder<'a>) -> Checked {
        match self.met.get(&binder) {
            Some(true) => Ok(()),
            _ => Err(format!("{} is not in scope", binder.describe())),
        }
    }

    /// A constructor whose kind is checked where it is used.
    pub fn con(&self, con: Con<'a>) -> Checked {
        if !con.facts.is_open {
            return Ok(());
        }
        self.cx.free_con_vars([con]).into_iter().try_for_each(|var| self.has(Binder::Con(var)))
    }

    /// A constructor of kind `Type`.
    pub fn ty(&mut self, ty: Con<'a>) -> Checked {
        if !self.accepted.insert(ty) {
            return Ok(());
        }
        self.cx.check_type(ty).map_err(|error| error.to_string())?;
        self.con(ty)
    }

    /// The constructors that an operation carries.
    pub fn operation(&mut self, operation: super::Operation<'a>) -> Checked {
        use super::Operation::*;
        match operation {
            Inject(_, ty) | Roll(ty) | Array(ty) | NewTag(ty) => self.ty(ty),
            Pack { witness, package } => self.con(witness).and(self.ty(package)),
            Primitive(_) | Tuple | Select(_) | Unroll | Replicate | Store | Exception | Site | Print => {
                Ok(())
            }
        }
    }
}

impl Binder<'_> {
    fn describe(self) -> String {
        match self {
            Binder::Term(var) if var.name.as_str().is_empty() => format!("a temporary of type `{}`", var.ty),
            Binder::Term(var) => format!("the variable `{}`", var.name),
            Binder::Con(var) => format!("the type variable `{}`", var.name),
        }
    }
}
