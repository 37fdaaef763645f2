//! The program's result leaves as a host value that follows its type as written: see [`ExprKind::Tuple`].

use fiplus_ir::literal::Literal;
use fiplus_ir::object::{Builder, Expr, ExprKind, Shape};
use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Diagnostic, Span};

use crate::Session;
use crate::objects::lower::build::Typed;

/// There is code for each printed part of the result's type, and aliases can make them exponentially many.
const MAX_PRINTED_PARTS: usize = 200_000;

pub(super) fn export<'a>(session: &Session<'a>, b: Builder<'a>, value: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
    if is_printable(session, ty, b.span) { to_host(b, value, ty) } else { value }
}

/// Refuses the program if not.
pub(crate) fn is_printable<'a>(session: &Session<'a>, ty: Type<'a>, span: Span) -> bool {
    let is_small = printed_parts(ty).nth(MAX_PRINTED_PARTS).is_none();
    if !is_small {
        let why = format!("written out, its type has more than {MAX_PRINTED_PARTS} parts");
        session.refuse(Diagnostic::error(span, "the program's result is too large to print").label(why));
    }
    is_small
}

fn printed_parts(ty: Type<'_>) -> impl Iterator<Item = Type<'_>> {
    use TypeKind::*;
    let mut pending = vec![ty];
    std::iter::from_fn(move || {
        let part = pending.pop()?;
        if !part.is_top_like && matches!(part.kind, Record { .. } | Array(_) | And(..) | Or(..)) {
            pending.extend(part.kind.children().map(|(child, _)| child));
        }
        Some(part)
    })
}

fn to_host<'a>(b: Builder<'a>, value: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
    let host = |kind| b.node(kind, Shape::Host);
    let mut bindings = Vec::new();
    let value = b.share(&mut bindings, value);
    let result = match ty.kind {
        _ if ty.is_top_like => b.literal(Literal::Unit),
        TypeKind::Base(_) => b.get(value, ty),
        TypeKind::Bot => host(ExprKind::Fail(b.get(value, ty))),
        TypeKind::Record { field, .. } => {
            let cell = b.share(&mut bindings, b.get(value, ty));
            to_host(b, b.force(cell), field)
        }
        TypeKind::Array(element) => {
            host(ExprKind::Map(b.get(value, ty), b.arm(element, |each| to_host(b, each, element))))
        }
        TypeKind::And(..) => {
            let shown = ty.components().into_iter().filter(|component| !component.is_top_like);
            host(ExprKind::Tuple(b.cx.list(shown.map(|component| to_host(b, value, component)))))
        }
        TypeKind::Or(left, right) => {
            let arms = [(0, left), (1, right)].map(|(tag, side)| {
                b.arm(side, |held| {
                    host(ExprKind::Tuple(b.cx.list([b.literal(Literal::Int(tag)), to_host(b, held, side)])))
                })
            });
            b.case(value, ty, arms, Shape::Host)
        }
        _ => b.literal(Literal::Unit),
    };
    b.block(bindings, result)
}
