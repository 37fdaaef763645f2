//! The translation of kinds and constructors. It commutes with substitution, so equivalent types stay so.

use fiplus_ir::Cx;
use fiplus_ir::omega::{Change, Con, ConForm, ConVar, Rewrite, Signature, Walk};
use rustc_hash::FxHashMap;

pub(super) struct Types<'a>(Walk<'a, Continuations<'a>>);

struct Continuations<'a> {
    handler: Option<Con<'a>>,
    variables: FxHashMap<ConVar<'a>, ConVar<'a>>,
}

impl<'a> Types<'a> {
    pub fn new(cx: Cx<'a>, has_handlers: bool) -> Self {
        let handler = has_handlers.then(|| continuation(cx, cx.con(ConForm::Exn)));
        Types(Walk::new(cx, Continuations { handler, variables: FxHashMap::default() }))
    }

    /// The type of the exception continuation that every function takes, if they take one.
    pub fn handler(&self) -> Option<Con<'a>> {
        self.0.change.handler
    }

    pub fn of(&mut self, con: Con<'a>) -> Con<'a> {
        self.0.con(con, 0)
    }

    pub fn variable(&mut self, var: ConVar<'a>) -> ConVar<'a> {
        variable(&mut self.0, var)
    }
}

/// A variable carries its kind, which may be the singleton of a type that changes.
fn variable<'a>(walk: &mut Walk<'a, Continuations<'a>>, var: ConVar<'a>) -> ConVar<'a> {
    if let Some(&known) = walk.change.variables.get(&var) {
        return known;
    }
    let translated = walk.cx.con_var(var.name, walk.kind(var.kind, 0));
    walk.change.variables.insert(var, translated);
    translated
}

/// The type of a continuation that takes this type.
pub(super) fn continuation<'a>(cx: Cx<'a>, takes: Con<'a>) -> Con<'a> {
    cx.con_function(&[], [takes], cx.con_void())
}

// No binder is added, so the indices stay as they are.
impl<'a> Change<'a> for Continuations<'a> {
    const COUNTS_BINDERS: bool = false;

    fn rebuild(walk: &mut Walk<'a, Self>, form: ConForm<'a>, _: u32) -> Con<'a> {
        let cx = walk.cx;
        match form {
            ConForm::Var(var) => cx.con_of(variable(walk, var)),
            ConForm::Cont(takes) => continuation(cx, takes),
            ConForm::Function(Signature { type_params, params, result }) => {
                let exits = [continuation(cx, result)].into_iter().chain(walk.change.handler);
                let params = cx.list(params.iter().copied().chain(exits));
                cx.con(ConForm::Function(Signature { type_params, params, result: cx.con_void() }))
            }
            form => cx.con(form),
        }
    }
}
