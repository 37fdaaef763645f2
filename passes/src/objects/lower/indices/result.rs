//! The program's result leaves as a host value that follows its type as written: see [`ExprKind::Tuple`].

use fiplus_ir::literal::Literal;
use fiplus_ir::object::{Builder, Expr, ExprKind, Shape};
use fiplus_ir::types::{Type, TypeKind};

use crate::Session;
use crate::cp::is_printable;
use crate::objects::lower::build::Typed;

pub(super) fn export<'a>(session: &Session<'a>, b: Builder<'a>, value: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
    if is_printable(session, ty, b.span) { to_host(b, value, ty) } else { value }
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
