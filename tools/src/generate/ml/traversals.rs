//! Recursion over an array, with a function that is passed along unchanged.

use super::{Form, Scope, Type};

pub(super) const FORMS: &[Form] = &[(40, "map", map), (3, "fold", fold)];

fn map(scope: &Scope, ty: &Type) -> Option<String> {
    let Type::Array(to) = ty else { return None };
    let step = scope.one_of([
        "go f xs (i + 1) (acc ++ [f (xs !! i)])",
        "[f (xs !! i)] ++ go f xs (i + 1) acc",
        "go f xs (i + 1) acc ++ [f (xs !! i)]",
    ]);
    traversal(scope, step, to, ty)
}

fn fold(scope: &Scope, ty: &Type) -> Option<String> {
    let step = scope.one_of(["go f xs (i + 1) (f (xs !! i) acc)", "f (xs !! i) (go f xs (i + 1) acc)"]);
    traversal(scope, step, &ty.to(ty), ty)
}

/// `f` takes an element to a `piece`. Only three elements count, so that no loop can double a length.
fn traversal(scope: &Scope, step: &str, piece: &Type, ty: &Type) -> Option<String> {
    let element = scope.any_type();
    let function = element.to(piece);
    scope.can_write(&function).then(|| {
        let definition = format!("go f xs i acc = if i == #xs || i == 3 then acc else {step}");
        let [f, xs, start] = [&function, &element.array(), ty].map(|ty| scope.expr(ty));
        format!("(letrec {definition} in\n    go {f} {xs} 0 {start})")
    })
}
