//! Copies bindings with new variables.

use std::cell::RefCell;

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Definition, Expr, ExprKind, Shape, Var};
use fiplus_ir::types::{Substitution, Type, TypeKind, TypeVar};
use rustc_hash::FxHashMap;

pub(super) struct Copier<'a> {
    cx: Cx<'a>,
    /// Applies to the shapes of the new variables. It is empty wherever there are bindings to copy.
    types: Substitution<'a>,
    vars: RefCell<FxHashMap<Var<'a>, Var<'a>>>,
}

impl<'a> Copier<'a> {
    pub fn new(cx: Cx<'a>, types: Substitution<'a>) -> Self {
        Copier { cx, types, vars: RefCell::default() }
    }

    /// The copy of a variable, which from now on replaces it.
    pub fn bind(&self, var: Var<'a>) -> Var<'a> {
        *self
            .vars
            .borrow_mut()
            .entry(var)
            .or_insert_with(|| self.cx.object_var(var.name, self.shape(var.shape)))
    }

    pub fn bindings(&self, bindings: &[Binding<'a>]) -> Vec<Binding<'a>> {
        let define =
            |old: &Definition<'a>| Definition { var: self.bind(old.var), value: self.expr(old.value) };
        let copy = |binding: &Binding<'a>| match binding {
            Binding::Let(definition) => Binding::Let(define(definition)),
            Binding::Rec(group) => {
                group.iter().for_each(|each| _ = self.bind(each.var));
                Binding::Rec(self.cx.list(group.iter().map(define)))
            }
            Binding::Attribute(_) => *binding,
        };
        bindings.iter().map(copy).collect()
    }

    fn expr(&self, expr: Expr<'a>) -> Expr<'a> {
        expr.for_each_binder(&mut |var| _ = self.bind(var));
        let kind = match expr.kind {
            ExprKind::Var(var) => ExprKind::Var(self.vars.borrow().get(&var).copied().unwrap_or(var)),
            kind => kind.map(self.cx, &|var| self.bind(var), &mut |child| self.expr(child)),
        };
        expr.with_kind(self.cx, kind)
    }

    pub fn shape(&self, shape: Shape<'a>) -> Shape<'a> {
        shape.substitute(self.cx, &self.types)
    }

    pub fn ty(&self, ty: Type<'a>) -> Type<'a> {
        self.cx.substitute(ty, &self.types)
    }

    pub fn type_var(&self, var: TypeVar<'a>) -> TypeVar<'a> {
        if let Some(TypeKind::Var(new)) = self.types.get(&var).map(|ty| ty.kind) { new } else { var }
    }
}
