//! How tightly each form binds, which decides where parentheses go.

use crate::surface::operators::{MERGE, TIGHTEST};
use crate::surface::{self, Expr, ExprKind, Type, TypeKind};
use crate::syntax::literal_source;

// How tightly an expression binds, beyond the levels of the infix operators.
pub(super) const ANY: u8 = 0;
pub(super) const PREFIXED: u8 = TIGHTEST + 1;
pub(super) const APPLICATION: u8 = TIGHTEST + 2;
pub(super) const ARGUMENT: u8 = TIGHTEST + 3;
pub(super) const PATH: u8 = TIGHTEST + 4;
pub(super) const ATOM: u8 = TIGHTEST + 5;

pub(super) fn level(expr: Expr<'_>) -> u8 {
    use ExprKind::*;
    match expr.kind {
        Annotate(..) | Lambda(..) | TypeLambda(..) | Curried(..) | If(..) | Let(..) | Open(..) | Fix(..) => {
            ANY
        }
        Switch(..) | Trait(_) | New(_) => ANY,
        Binary(operator, ..) => operator.infix().level,
        Merge(_) => MERGE,
        Unary(surface::Unary::Deref, _) | Project(..) => PATH,
        Literal(literal) if literal_source(literal).starts_with('-') => PREFIXED,
        Unary(..) | Fold(..) | Unfold(..) => PREFIXED,
        Apply(..) | TypeApply(..) | Construct(_, [_, ..]) => APPLICATION,
        Rename(..) | ExcludeLabel(..) | ExcludeType(..) => ARGUMENT,
        Literal(_) | Undefined | Var(_) | Array(_) | Record(_) | Update(..) | Construct(..) | Document(_) => {
            ATOM
        }
    }
}

/// Whether it ends in a `switch`, which would take the cases that follow it.
pub(super) fn ends_in_switch(expr: Expr<'_>) -> bool {
    use ExprKind::*;
    match expr.kind {
        Lambda(_, last) | TypeLambda(_, last) | Curried(_, _, last) | If(_, _, last) => ends_in_switch(last),
        Let(_, last) | Open(_, last) | Trait(&surface::Trait { body: last, .. }) => ends_in_switch(last),
        kind => matches!(kind, Switch(..)),
    }
}

// How tightly a type binds. The infix operators come between `ANY` and `TYPE_OPERAND`.
pub(super) const TYPE_OPERAND: u8 = 4;
pub(super) const TYPE_APPLICATION: u8 = 5;
pub(super) const TYPE_ATOM: u8 = 6;

pub(super) fn type_level(ty: Type<'_>) -> u8 {
    use TypeKind::*;
    match ty.kind {
        Arrow(..) | Forall(..) | Fix(..) => ANY,
        Difference(..) => 1,
        Or(..) => 2,
        And(..) => 3,
        Ref(_) | Trait(..) => TYPE_OPERAND,
        Apply(..) => TYPE_APPLICATION,
        Base(_) | Top | Bot | Name(_) | Record(_) | Array(_) | ApplySort(..) => TYPE_ATOM,
    }
}
