//! Binding, opening and substitution. What is put in must have no loose index, so nothing is ever shifted.

use rustc_hash::FxHashMap;

use super::{Change, Con, ConForm, ConVar, Facts, Kind, Rewrite, Signature, Walk};
use crate::{Context, Cx, Name};

/// Constructors for free variables. It does not look into a variable's kind: to change that, replace the variable.
pub type Substitution<'a> = FxHashMap<ConVar<'a>, Con<'a>>;

#[derive(Clone, Copy)]
enum Replace<'a, 'b> {
    /// The last variable becomes the innermost index.
    Bind(&'b [ConVar<'a>]),
    /// The innermost index becomes the last constructor.
    Open(&'b [Con<'a>]),
    Substitute(&'b Substitution<'a>),
}

impl<'a> Replace<'a, '_> {
    fn variable(self, cx: Cx<'a>, form: ConForm<'a>, depth: u32) -> Option<Con<'a>> {
        match (self, form) {
            (Replace::Bind(vars), ConForm::Var(var)) => {
                let index = vars.iter().rev().position(|&each| each == var)?;
                Some(cx.con(ConForm::Bound(depth + index as u32)))
            }
            (Replace::Open(cons), ConForm::Bound(index)) => {
                cons.iter().rev().nth(index.checked_sub(depth)? as usize).copied()
            }
            (Replace::Substitute(substitution), ConForm::Var(var)) => substitution.get(&var).copied(),
            _ => None,
        }
    }
}

impl<'a> Change<'a> for Replace<'a, '_> {
    const COUNTS_BINDERS: bool = true;

    fn may_change(&self, facts: Facts, depth: u32) -> bool {
        match self {
            Replace::Bind(vars) => facts.is_open && !vars.is_empty(),
            Replace::Open(_) => facts.loose > depth,
            Replace::Substitute(substitution) => facts.is_open && !substitution.is_empty(),
        }
    }

    fn rebuild(walk: &mut Walk<'a, Self>, form: ConForm<'a>, depth: u32) -> Con<'a> {
        walk.change.variable(walk.cx, form, depth).unwrap_or_else(|| walk.cx.con(form))
    }
}

#[doc(hidden)]
impl<'a> Context<'a> {
    /// The body of binders for these variables, outermost first.
    pub fn bind(&'a self, vars: &[ConVar<'a>], con: Con<'a>) -> Con<'a> {
        Walk::new(self, Replace::Bind(vars)).con(con, 0)
    }

    pub fn bind_kind(&'a self, vars: &[ConVar<'a>], kind: Kind<'a>) -> Kind<'a> {
        Walk::new(self, Replace::Bind(vars)).kind(kind, 0)
    }

    /// The body of binders, with these for their variables, outermost first.
    pub fn open(&'a self, body: Con<'a>, arguments: &[Con<'a>]) -> Con<'a> {
        Walk::new(self, Replace::Open(arguments)).con(body, 0)
    }

    pub(crate) fn open_kind(&'a self, body: Kind<'a>, arguments: &[Con<'a>]) -> Kind<'a> {
        Walk::new(self, Replace::Open(arguments)).kind(body, 0)
    }

    /// The parameters and result of a function, with these for its type parameters.
    pub(crate) fn instantiate_signature(
        &'a self,
        signature: Signature<'a>,
        arguments: &[Con<'a>],
    ) -> (Vec<Con<'a>>, Con<'a>) {
        let mut walk = Walk::new(self, Replace::Open(arguments));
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
        Walk::new(self, Replace::Substitute(substitution)).con(con, 0)
    }

    pub fn substitute_kind(&'a self, kind: Kind<'a>, substitution: &Substitution<'a>) -> Kind<'a> {
        Walk::new(self, Replace::Substitute(substitution)).kind(kind, 0)
    }
}
