//! Projection, update, renaming, exclusion and biased merges.

use super::{Form, Scope, Type};

pub(super) const FORMS: &[Form] = &[
    (4, "projection", projection),
    (8, "update", update),
    (6, "rename", rename),
    (3, "exclusion", exclusion),
    (8, "biased merge", biased_merge),
];

/// Whether a field can be taken out of it: a variable might hide one.
fn is_closed(ty: &Type) -> bool {
    !ty.contains(&|part| matches!(part, Type::Variable(_) | Type::Top))
}

fn some_field<'t>(scope: &Scope, ty: &'t Type) -> Option<(&'t str, &'t Type)> {
    scope.pick(&ty.fields()).copied().filter(|_| is_closed(ty))
}

fn projection(scope: &Scope, ty: &Type) -> Option<String> {
    let label = scope.fresh("k");
    // It could force a lazy field.
    (!scope.pure).then(|| match ty {
        Type::And(a, b) => {
            format!("({}.{label} : {ty})", scope.expr(&a.labelled(&label).and(&b.labelled(&label))))
        }
        _ => format!("{}.{label}", scope.expr(&scope.widened(&ty.labelled(&label)))),
    })
}

fn update(scope: &Scope, ty: &Type) -> Option<String> {
    let (label, field) = some_field(scope, ty)?;
    Some(format!("{{{} with {label} = {}}}", scope.expr(ty), scope.expr(field)))
}

fn rename(scope: &Scope, ty: &Type) -> Option<String> {
    let ((label, field), old) = (some_field(scope, ty)?, scope.fresh("k"));
    let before =
        |part: &Type| if *part == field.labelled(label) { field.labelled(&old) } else { part.clone() };
    let source = Type::all(ty.components().into_iter().map(before));
    Some(format!("({} [{old} <- {label}] : {ty})", scope.expr(&source)))
}

fn exclusion(scope: &Scope, ty: &Type) -> Option<String> {
    is_closed(ty).then(|| {
        let label = scope.fresh("k");
        let extra = scope.base_type().labelled(&label);
        let whole = scope.expr(&ty.and(&extra));
        match scope.below(3) {
            0 => format!("({whole} \\ {label} : {ty})"),
            1 => format!("({whole} \\\\ {extra} : {ty})"),
            _ => format!("({whole} \\- {} : {ty})", scope.expr(&extra)),
        }
    })
}

fn biased_merge(scope: &Scope, ty: &Type) -> Option<String> {
    let (label, field) = some_field(scope, ty).filter(|(_, field)| field.is_base())?;
    let (left, right) = scope.either_way(scope.expr(ty), scope.expr(&field.labelled(label)));
    Some(format!("({left} {} {right} : {ty})", scope.one_of(["+,", ",+"])))
}
