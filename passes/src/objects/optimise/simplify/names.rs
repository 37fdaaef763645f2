//! Carries source names over to the functions and parameters that coercions made without any.

use fiplus_ir::Name;
use fiplus_ir::object::{Expr, ExprKind, Var};
use rustc_hash::FxHashMap;

use super::Simplifier;
use crate::objects::optimise::effects::is_suspension;

/// The named twin of each temporary that has earned a name.
pub(super) type Names<'a> = FxHashMap<Var<'a>, Var<'a>>;

impl<'a> Simplifier<'a> {
    /// Other temporaries stay, so that they can go back into expressions.
    pub(super) fn suggest(&mut self, atom: Expr<'a>, name: Name<'a>) {
        if let Some(var) = atom.as_var().filter(|var| var.name == Name::NONE && name != Name::NONE)
            && self.known.get(&var).is_none_or(|known| is_suspension(known.value) || known.position.is_none())
        {
            self.names.entry(var).or_insert_with(|| self.cx.object_var(name, var.shape));
        }
    }

    pub(super) fn apply_names(&self, expr: Expr<'a>) -> Expr<'a> {
        let named = |var| self.names.get(&var).copied().unwrap_or(var);
        let mut binds_named = false;
        expr.for_each_binder(&mut |var| binds_named |= named(var) != var);
        match expr.kind {
            _ if self.names.is_empty() => expr,
            ExprKind::Var(var) if named(var) != var => expr.with_kind(self.cx, ExprKind::Var(named(var))),
            _ if !binds_named => expr.map_children(self.cx, &mut |child| self.apply_names(child)),
            kind => expr.with_kind(self.cx, kind.map(self.cx, &named, &mut |child| self.apply_names(child))),
        }
    }
}
