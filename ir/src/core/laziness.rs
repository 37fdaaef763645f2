//! What a program shows of the two passes that make it lazy, which must not run on their own output.

use rustc_hash::FxHashSet;

use super::{Expr, ExprKind, Form, Program, Sugar};
use crate::types::{THUNK, Type, TypeKind};

#[doc(hidden)]
impl<'a> Program<'a> {
    /// Whether call-by-need has been spelt out in it.
    pub fn has_thunks(&self) -> bool {
        let mut seen = FxHashSet::default();
        self.roots().any(|root| has_thunks(root, &mut seen))
    }

    /// Whether a field may be lazy and not say so.
    pub(super) fn may_hide_laziness(&self) -> bool {
        self.sugar.contains(Form::ImplicitLaziness)
            && self.roots().any(|root| has_unmarked_field(root, false))
    }

    fn roots(&self) -> impl Iterator<Item = Expr<'a>> {
        self.definitions.iter().map(|definition| definition.value).chain([self.result])
    }
}

fn has_thunks<'a>(expr: Expr<'a>, seen: &mut FxHashSet<Type<'a>>) -> bool {
    let mut found = mentions_thunk(expr.ty, seen);
    expr.for_each_child(&mut |child| found = found || has_thunks(child, seen));
    found
}

fn mentions_thunk<'a>(ty: Type<'a>, seen: &mut FxHashSet<Type<'a>>) -> bool {
    matches!(ty.kind, TypeKind::Record { label, .. } if label.as_str() == THUNK)
        || seen.insert(ty) && ty.kind.children().any(|(child, _)| mentions_thunk(child, seen))
}

/// Whether a strict field is in the body of a trait, `fix` or `fold`, with no function between.
fn has_unmarked_field(expr: Expr<'_>, in_body: bool) -> bool {
    let in_body = match expr.kind {
        ExprKind::Record { lazy: false, .. } if in_body => return true,
        ExprKind::Fix(..) | ExprKind::Fold(_) | ExprKind::Sugar(Sugar::Trait { .. }) => true,
        ExprKind::Lambda(..) | ExprKind::TypeLambda(..) => false,
        _ => in_body,
    };
    let mut found = false;
    expr.for_each_child(&mut |child| found = found || has_unmarked_field(child, in_body));
    found
}
