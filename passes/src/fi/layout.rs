//! What a type becomes in `direct`: an intersection is a pair, and labels are dropped.

use fiplus_ir::Cx;
use fiplus_ir::direct::Printed;
use fiplus_ir::omega::{Con, ConForm, ConVar, Signature};
use fiplus_ir::types::{Type, TypeKind, TypeVar};
use rustc_hash::FxHashMap;

use super::types::delayed;

pub(super) struct Layouts<'a> {
    cx: Cx<'a>,
    variables: FxHashMap<TypeVar<'a>, ConVar<'a>>,
    types: FxHashMap<Type<'a>, Con<'a>>,
}

impl<'a> Layouts<'a> {
    pub fn new(cx: Cx<'a>) -> Self {
        Layouts { cx, variables: FxHashMap::default(), types: FxHashMap::default() }
    }

    pub fn variable(&mut self, var: TypeVar<'a>) -> ConVar<'a> {
        *self.variables.entry(var).or_insert_with(|| self.cx.con_var(var.name, self.cx.type_kind()))
    }

    pub fn of(&mut self, ty: Type<'a>) -> Con<'a> {
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let cx = self.cx;
        let con = match ty.kind {
            TypeKind::Base(base) => cx.con_base(base),
            TypeKind::Var(var) => cx.con_of(self.variable(var)),
            TypeKind::Bound(index) => cx.con(ConForm::Bound(index)),
            TypeKind::Arrow { param, result, .. } => cx.con_function(&[], [self.of(param)], self.of(result)),
            TypeKind::Forall { body, .. } => cx.con(ConForm::Function(Signature {
                type_params: cx.list([cx.type_kind()]),
                params: &[],
                result: self.of(body),
            })),
            TypeKind::Record { field, .. } if delayed(ty).is_some() => {
                cx.con_function(&[], [], self.of(field))
            }
            TypeKind::Record { field, .. } => self.of(field),
            kind => cx.con_product(kind.children().map(|(part, _)| self.of(part))),
        };
        self.types.insert(ty, con);
        con
    }
}

/// As CP prints a result.
pub(super) fn printed<'a>(cx: Cx<'a>, ty: Type<'a>) -> Printed<'a> {
    let part = |ty| cx.alloc(printed(cx, ty));
    match ty.kind {
        TypeKind::Base(base) => Printed::Base(base),
        TypeKind::Record { label, field } => Printed::Field(label, part(field)),
        TypeKind::And(left, right) => Printed::Merge(part(left), part(right)),
        _ => Printed::Opaque(cx.name("<function>")),
    }
}
