//! Calls of functions that are made on the spot.

use std::rc::Rc;

use super::types::TypeVariable;
use super::{Form, Scope, Type};

pub(super) const FORMS: &[Form] = &[
    (6, "call", call),
    (3, "partial application", partial_application),
    (4, "call of merged functions", merged_call),
    (4, "overlapping components", overlap),
    (3, "first-class polymorphism", polymorphic_argument),
    (3, "disjoint polymorphism", polymorphic_merge),
    (2, "named parameters", named_parameters),
    (3, "field read by a recursive function", field_in_recursion),
    (3, "object with state", stateful_object),
];

fn call(scope: &Scope, ty: &Type) -> Option<String> {
    let parameter = scope.any_type();
    Some(format!("({} {})", scope.expr(&parameter.to(ty)), scope.argument(&parameter)))
}

/// Whatever happens between the two parameters must happen once, however often the rest is called.
fn partial_application(scope: &Scope, ty: &Type) -> Option<String> {
    let (first, rest, f) = (scope.any_type(), scope.any_type().to(&scope.solid_type()), scope.fresh("p"));
    let partial = format!("{} {}", scope.expr(&first.to(&rest)), scope.argument(&first));
    Some(format!("(let {f} = {partial} in {})", scope.with(&f, &rest).with(&f, &rest).using(2, ty)))
}

fn merged_call(scope: &Scope, ty: &Type) -> Option<String> {
    let (parameter, other) = (scope.any_type(), scope.disjoint_from(ty));
    (ty.is_solid() && other.is_solid()).then(|| {
        let (left, right) = scope.either_way(parameter.to(ty), parameter.to(&other));
        format!("({} {} : {ty})", scope.expr(&left.and(&right)), scope.argument(&parameter))
    })
}

/// One function at two types. Both give the same type of result, and the leftmost that fits must win.
fn overlap(scope: &Scope, ty: &Type) -> Option<String> {
    let (a, b) = (scope.type_of_height(0), scope.type_of_height(scope.below(2)));
    // Objects cannot keep apart two parts that a type argument makes equivalent, and pairs do.
    let is_open = |ty: &Type| ty.contains(&|part| matches!(part, Type::Variable(_)));
    let stay_apart = !is_open(&a) && !is_open(&b) || a.is_disjoint(&b) && (a.is_solid() || b.is_solid());
    (ty.is_solid() && (a == b || stay_apart)).then(|| {
        let (left, right) = scope.either_way(a.to(ty), b.to(ty));
        let both = format!("({} : {left} & {right})", scope.expr(&a.or(&b).to(ty)));
        match scope.below(3) {
            0 if a.is_disjoint(&b) => format!("({both} {} : {ty})", scope.expr(&a.and(&b))),
            1 if a.is_disjoint(&b) => format!("(({both} : {}) {})", a.and(&b).to(ty), scope.expr(&a.and(&b))),
            _ => format!("(({both} : {}) {})", b.to(ty), scope.expr(&b)),
        }
    })
}

/// A parameter that is instantiated twice.
fn polymorphic_argument(scope: &Scope, ty: &Type) -> Option<String> {
    ty.is_solid().then(|| {
        let (f, forall) = (scope.fresh("g"), scope.forall_type(2));
        let body = scope.with(&f, &forall).with(&f, &forall).at_depth(scope.depth.max(1)).using(2, ty);
        format!("((\\({f}: {forall}) -> {body}) {})", scope.argument(&forall))
    })
}

/// Merges values of two type variables, and takes one out again.
fn polymorphic_merge(scope: &Scope, ty: &Type) -> Option<String> {
    let variable = |constraint| Rc::new(TypeVariable { name: scope.fresh("T"), constraint, solid: false });
    let first = variable(Type::Top);
    let second = variable(Type::Variable(first.clone()));
    let (x, y) = scope.either_way(Type::Variable(first.clone()), Type::Variable(second.clone()));
    let merge = Type::Forall(first, Type::Forall(second, x.and(&y).into()).into());
    let other = scope.disjoint_from(ty);
    Some(format!("({} @{ty} {} @{other} {} : {ty})", scope.value(&merge), scope.expr(ty), scope.expr(&other)))
}

fn named_parameters(scope: &Scope, ty: &Type) -> Option<String> {
    ty.is_solid().then(|| {
        let [(x, required), (y, optional)] =
            [scope.solid_type(), scope.base_type()].map(|ty| (scope.fresh("k"), ty));
        let parameters = format!("{{{x}: {required}; {y} = {}}}", scope.expr(&optional));
        let body = scope.with_alias(&x, &required).with_alias(&y, &optional).using(2, ty);
        let given =
            if scope.chance(50) { format!("; {y} = {}", scope.expr(&optional)) } else { String::new() };
        format!("((\\{parameters} -> {body}) {{{x} = {}{given}}})", scope.expr(&required))
    })
}

/// Objects from one function, whose methods share a reference. Which one is used is only known at run time.
fn stateful_object(scope: &Scope, ty: &Type) -> Option<String> {
    ty.is_solid().then_some(())?;
    let [make, start, held, cell, step] = ["make", "n", "x", "cell", "k"].map(|stem| scope.fresh(stem));
    let [object, seen, bump, get, size] = ["o", "n", "bump", "get", "size"].map(|stem| scope.fresh(stem));
    let inner = scope.with(&start, &Type::Int).with(&step, &Type::Int);
    let methods = format!(
        "{size} = {start} + 1; {bump} ({step}: Int) = {cell} := !{cell} * 3 + {} >> !{cell}; {get} ({step}: Int) = {held}",
        inner.using(2, &Type::Int)
    );
    let maker = format!("{make} ({start}: Int) ({held}: {ty}) = let {cell} = ref {start} in {{{methods}}}");
    let objects = [0, 1].map(|_| format!("{make} {} {}", scope.int(), scope.deeper().expr(ty))).join("; ");
    let calls = format!("{object}.{bump} ({object}.{bump} {object}.{size})");
    let other = scope.with(&seen, &Type::Int).using(1, ty);
    Some(format!(
        "(let {maker} in let {object} = ([{objects}] !! ({} % 2) : {{{size}: Int; {bump}: Int -> Int; {get}: Int -> {ty}}}) in\n    \
             let {seen} = {calls} in if {seen} % 2 == 0 then {object}.{get} {seen} else {other})",
        scope.int()
    ))
}

/// A lazy field must run once, however often the only function that reads it does. That function is passed on
/// unchanged through a recursion.
fn field_in_recursion(scope: &Scope, ty: &Type) -> Option<String> {
    ty.is_solid().then_some(())?;
    let [object, label, sum, f, n, total] = ["o", "k", "go", "f", "n", "n"].map(|stem| scope.fresh(stem));
    let field =
        format!("fix {object}: {{{label}: Int}}. {{{label} = {}{}}}", scope.maybe_effect(90), scope.int());
    let recursion = format!(
        "{sum} ({f}: Int -> Int) ({n}: Int) : Int = if {n} <= 0 then 0 else {f} {n} - {sum} {f} ({n} - 1)"
    );
    let call = format!("{sum} (\\({n}: Int) -> {object}.{label} * {n}) {}", scope.below(4));
    let rest = scope.with(&total, &Type::Int).using(1, ty);
    Some(format!("(let {object} = ({field}) in letrec {recursion} in\n    let {total} = {call} in {rest})"))
}
