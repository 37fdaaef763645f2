//! The translation of kinds and constructors. It commutes with substitution, so equivalent types stay so.

use fiplus_ir::Cx;
use fiplus_ir::omega::{Con, ConForm, ConVar, Kind, Rewrite, Signature};
use rustc_hash::FxHashMap;

pub(super) struct Types<'a> {
    cx: Cx<'a>,
    /// The type of the exception continuation that every function takes, if they take one.
    pub handler: Option<Con<'a>>,
    kinds: FxHashMap<Kind<'a>, Kind<'a>>,
    cons: FxHashMap<Con<'a>, Con<'a>>,
    variables: FxHashMap<ConVar<'a>, ConVar<'a>>,
}

impl<'a> Types<'a> {
    pub fn new(cx: Cx<'a>, has_handlers: bool) -> Self {
        let handler = has_handlers.then(|| continuation(cx, cx.con(ConForm::Exn)));
        let (kinds, cons, variables) = Default::default();
        Types { cx, handler, kinds, cons, variables }
    }

    pub fn of(&mut self, con: Con<'a>) -> Con<'a> {
        self.con(con, 0)
    }

    /// A variable carries its kind, which may be the singleton of a type that changes.
    pub fn variable(&mut self, var: ConVar<'a>) -> ConVar<'a> {
        if let Some(&known) = self.variables.get(&var) {
            return known;
        }
        let translated = self.cx.con_var(var.name, self.kind(var.kind, 0));
        self.variables.insert(var, translated);
        translated
    }
}

/// The type of a continuation that takes this type.
pub(super) fn continuation<'a>(cx: Cx<'a>, takes: Con<'a>) -> Con<'a> {
    cx.con_function(&[], [takes], cx.con_void())
}

// No binder is added, so the indices stay as they are.
impl<'a> Rewrite<'a> for Types<'a> {
    fn kind(&mut self, kind: Kind<'a>, _: u32) -> Kind<'a> {
        if let Some(&known) = self.kinds.get(&kind) {
            return known;
        }
        let translated = self.cx.kind(kind.form.map(self));
        self.kinds.insert(kind, translated);
        translated
    }

    fn con(&mut self, con: Con<'a>, _: u32) -> Con<'a> {
        if let Some(&known) = self.cons.get(&con) {
            return known;
        }
        let cx = self.cx;
        let translated = match con.form.map(cx, self) {
            ConForm::Var(var) => cx.con_of(self.variable(var)),
            ConForm::Cont(takes) => continuation(cx, takes),
            ConForm::Function(Signature { type_params, params, result }) => {
                let params = params.iter().copied().chain([continuation(cx, result)]).chain(self.handler);
                let params = cx.list(params);
                cx.con(ConForm::Function(Signature { type_params, params, result: cx.con_void() }))
            }
            form => cx.con(form),
        };
        self.cons.insert(con, translated);
        translated
    }
}
