//! Binding, opening and substitution. What is put in must have no loose index, so nothing is ever shifted.

use rustc_hash::FxHashMap;

use super::{Con, ConForm, ConVar, Facts, Kind, Rewrite, Signature};
use crate::{Context, Cx, Name};

/// Constructors for free variables. It does not look into a variable's kind: to change that, replace the variable.
pub type Substitution<'a> = FxHashMap<ConVar<'a>, Con<'a>>;

#[derive(Clone, Copy)]
enum Change<'a, 'b> {
    /// The last variable becomes the innermost index.
    Bind(&'b [ConVar<'a>]),
    /// The innermost index becomes the last constructor.
    Open(&'b [Con<'a>]),
    Substitute(&'b Substitution<'a>),
}

struct Walk<'a, 'b> {
    cx: Cx<'a>,
    change: Change<'a, 'b>,
    depth: u32,
    kinds: FxHashMap<(Kind<'a>, u32), Kind<'a>>,
    cons: FxHashMap<(Con<'a>, u32), Con<'a>>,
}

impl<'a, 'b> Walk<'a, 'b> {
    fn new(cx: Cx<'a>, change: Change<'a, 'b>) -> Self {
        Walk { cx, change, depth: 0, kinds: FxHashMap::default(), cons: FxHashMap::default() }
    }

    fn may_change(&self, facts: Facts, depth: u32) -> bool {
        match self.change {
            Change::Bind(vars) => facts.is_open && !vars.is_empty(),
            Change::Open(_) => facts.loose > depth,
            Change::Substitute(substitution) => facts.is_open && !substitution.is_empty(),
        }
    }

    fn variable(&self, form: ConForm<'a>) -> Option<Con<'a>> {
        match (self.change, form) {
            (Change::Bind(vars), ConForm::Var(var)) => {
                let index = vars.iter().rev().position(|&each| each == var)?;
                Some(self.cx.con(ConForm::Bound(self.depth + index as u32)))
            }
            (Change::Open(cons), ConForm::Bound(index)) => {
                cons.iter().rev().nth(index.checked_sub(self.depth)? as usize).copied()
            }
            (Change::Substitute(substitution), ConForm::Var(var)) => substitution.get(&var).copied(),
            _ => None,
        }
    }
}

impl<'a> Rewrite<'a> for Walk<'a, '_> {
    fn kind(&mut self, kind: Kind<'a>, binders: u32) -> Kind<'a> {
        let depth = self.depth + binders;
        if !self.may_change(kind.facts, depth) {
            return kind;
        }
        if let Some(&known) = self.kinds.get(&(kind, depth)) {
            return known;
        }
        self.depth = depth;
        let changed = self.cx.kind(kind.form.map(self));
        self.depth -= binders;
        self.kinds.insert((kind, depth), changed);
        changed
    }

    fn con(&mut self, con: Con<'a>, binders: u32) -> Con<'a> {
        let (cx, depth) = (self.cx, self.depth + binders);
        if !self.may_change(con.facts, depth) {
            return con;
        }
        if let Some(&known) = self.cons.get(&(con, depth)) {
            return known;
        }
        self.depth = depth;
        let changed = self.variable(con.form).unwrap_or_else(|| cx.con(con.form.map(cx, self)));
        self.depth -= binders;
        self.cons.insert((con, depth), changed);
        changed
    }
}

#[doc(hidden)]
impl<'a> Context<'a> {
    /// The body of binders for these variables, outermost first.
    pub fn bind(&'a self, vars: &[ConVar<'a>], con: Con<'a>) -> Con<'a> {
        Walk::new(self, Change::Bind(vars)).con(con, 0)
    }

    pub fn bind_kind(&'a self, vars: &[ConVar<'a>], kind: Kind<'a>) -> Kind<'a> {
        Walk::new(self, Change::Bind(vars)).kind(kind, 0)
    }

    /// The body of binders, with these for their variables, outermost first.
    pub fn open(&'a self, body: Con<'a>, arguments: &[Con<'a>]) -> Con<'a> {
        Walk::new(self, Change::Open(arguments)).con(body, 0)
    }

    pub(crate) fn open_kind(&'a self, body: Kind<'a>, arguments: &[Con<'a>]) -> Kind<'a> {
        Walk::new(self, Change::Open(arguments)).kind(body, 0)
    }

    /// The parameters and result of a function, with these for its type parameters.
    pub(crate) fn instantiate_signature(
        &'a self,
        signature: Signature<'a>,
        arguments: &[Con<'a>],
    ) -> (Vec<Con<'a>>, Con<'a>) {
        let mut walk = Walk::new(self, Change::Open(arguments));
        (signature.params.iter().map(|&param| walk.con(param, 0)).collect(), walk.con(signature.result, 0))
    }

    /// New variables for a function's type parameters, and its parameters and result with them.
    pub fn open_signature(&'a self, signature: Signature<'a>) -> (Vec<ConVar<'a>>, Vec<Con<'a>>, Con<'a>) {
        let (mut vars, mut arguments) = (Vec::new(), Vec::new());
        for &kind in signature.type_params {
            let var = self.con_var(Name::NONE, self.open_kind(kind, &arguments));
            vars.push(var);
            arguments.push(self.con_of(var));
        }
        let (params, result) = self.instantiate_signature(signature, &arguments);
        (vars, params, result)
    }

    pub fn substitute_con(&'a self, con: Con<'a>, substitution: &Substitution<'a>) -> Con<'a> {
        Walk::new(self, Change::Substitute(substitution)).con(con, 0)
    }

    pub fn substitute_kind(&'a self, kind: Kind<'a>, substitution: &Substitution<'a>) -> Kind<'a> {
        Walk::new(self, Change::Substitute(substitution)).kind(kind, 0)
    }
}
