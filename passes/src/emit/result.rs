//! Describes the result's type to the support code (`runtime/support/results.js`), which prints the result and
//! converts it to a plain value.

use fiplus_ir::js;
use fiplus_ir::types::{Base, THUNK, Type, TypeKind};

pub(super) fn describe<'a>(js: js::Builder<'a>, ty: Type<'a>) -> js::Expr<'a> {
    let opaque = |text| js.call_global("$opaque", [js.string(text)]);
    match ty.kind {
        _ if ty.is_top_like => js.global("$top"),
        TypeKind::Base(Base::Int | Base::Bool) => js.global("$intOrBool"),
        TypeKind::Base(Base::Double) => js.global("$double"),
        TypeKind::Base(Base::String) => js.global("$string"),
        TypeKind::Base(Base::Unit) => js.global("$unit"),
        TypeKind::Array(element) => js.call_global("$array", [describe(js, element)]),
        TypeKind::Record { label, field } if label.as_str() == THUNK => describe(js, field),
        TypeKind::Record { label, field } => {
            js.call_global("$record", [js.string(label.as_str()), describe(js, field)])
        }
        TypeKind::Or(left, right) => js.call_global("$union", [describe(js, left), describe(js, right)]),
        TypeKind::And(..) => {
            let (mut layout, mut parts) = (String::new(), Vec::new());
            lay_out(ty, &mut layout, &mut parts);
            let parts = js.array(parts.into_iter().map(|part| describe(js, part)));
            js.call_global("$intersection", [js.string(&layout), parts])
        }
        TypeKind::Arrow { is_trait: true, .. } => opaque("<trait>"),
        TypeKind::Arrow { .. } | TypeKind::Forall { .. } => opaque("<function>"),
        TypeKind::Ref(_) => opaque("<ref>"),
        TypeKind::Fix { .. } => opaque("<object>"),
        TypeKind::Top | TypeKind::Bot | TypeKind::Var(_) | TypeKind::Bound(_) => opaque("undefined"),
    }
}

/// Writes how an intersection prints, with `_` for each component that is not top-like.
fn lay_out<'a>(ty: Type<'a>, layout: &mut String, parts: &mut Vec<Type<'a>>) {
    match ty.kind {
        TypeKind::And(left, only) if left.is_top_like => lay_out(only, layout, parts),
        TypeKind::And(only, right) if right.is_top_like => lay_out(only, layout, parts),
        TypeKind::And(left, right) => {
            layout.push('(');
            lay_out(left, layout, parts);
            layout.push_str(" , ");
            lay_out(right, layout, parts);
            layout.push(')');
        }
        _ => {
            layout.push('_');
            parts.push(ty);
        }
    }
}
