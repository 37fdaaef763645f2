//! Describes the result's type to the support code (`runtime/support/results.js`), which prints the result and
//! converts it to a plain value.

use fiplus_ir::object::ResultType;
use fiplus_ir::types::{Base, THUNK, Type, TypeKind};
use fiplus_ir::{js, kinded};

pub(super) fn describe<'a>(js: js::Builder<'a>, ty: ResultType<'a>) -> js::Expr<'a> {
    match ty {
        ResultType::Cp(ty) => cp(js, ty),
        ResultType::Kinded(ty) => ml(js, ty),
    }
}

pub(super) fn base(js: js::Builder<'_>, base: Base) -> js::Expr<'_> {
    js.global(match base {
        Base::Int | Base::Bool => "$intOrBool",
        Base::Double => "$double",
        Base::String => "$string",
        Base::Unit => "$unit",
    })
}

fn ml<'a>(js: js::Builder<'a>, ty: kinded::Type<'a>) -> js::Expr<'a> {
    use kinded::TypeKind::{Array, Function, Record, Var, Variant};
    let labelled = |row: kinded::Row<'a>, shows: fn(kinded::Type<'a>) -> bool| {
        js.array(row.fields().iter().map(|field| {
            let contents = shows(field.ty).then(|| ml(js, field.ty));
            js.array([js.string(field.label.as_str())].into_iter().chain(contents))
        }))
    };
    match ty.kind {
        kinded::TypeKind::Base(it) => base(js, it),
        Array(element) => js.call_global("$array", [ml(js, element)]),
        Record(row) if row.fields().is_empty() => js.global("$top"),
        Record(row) if row.is_tuple() => {
            js.call_global("$tuple", [js.array(row.fields().iter().map(|it| ml(js, it.ty)))])
        }
        Record(row) => js.call_global("$fields", [labelled(row, |_| true)]),
        Variant(row) => {
            js.call_global("$variant", [labelled(row, |ty| ty.kind != kinded::TypeKind::Base(Base::Unit))])
        }
        // A result's type has no variables.
        Function(..) | Var(_) => js.call_global("$opaque", [js.string("<function>")]),
    }
}

fn cp<'a>(js: js::Builder<'a>, ty: Type<'a>) -> js::Expr<'a> {
    let opaque = |text| js.call_global("$opaque", [js.string(text)]);
    match ty.kind {
        _ if ty.is_top_like => js.global("$top"),
        TypeKind::Base(it) => base(js, it),
        TypeKind::Array(element) => js.call_global("$array", [cp(js, element)]),
        TypeKind::Record { label, field } if label.as_str() == THUNK => cp(js, field),
        TypeKind::Record { label, field } => {
            js.call_global("$record", [js.string(label.as_str()), cp(js, field)])
        }
        TypeKind::Or(left, right) => js.call_global("$union", [cp(js, left), cp(js, right)]),
        TypeKind::And(..) => {
            let (mut layout, mut parts) = (String::new(), Vec::new());
            lay_out(ty, &mut layout, &mut parts);
            let parts = js.array(parts.into_iter().map(|part| cp(js, part)));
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
