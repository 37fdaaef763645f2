//! Bindings, branches, effects and `undefined`.

use super::random_types::mirrored;
use super::{Form, Scope, Type};

pub(super) const PURE_FORMS: &[Form] = &[(12, "let", binding), (8, "if", branch), (5, "switch", switch)];

pub(super) const FORMS: &[Form] = &[
    (12, "traced effect", traced),
    (8, "assignment", assignment),
    (2, "reference view", view),
    (2, "open", open),
    (1, "undefined, unused", unused_undefined),
    (8, "undefined", undefined),
];

impl Scope<'_> {
    /// `EFFECT >> ` or nothing. The trace shows the order and number of all such effects.
    pub(super) fn maybe_effect(&self, percent: usize) -> String {
        if self.is_traced() && self.chance(percent) {
            format!("note {} >> ", self.fresh(""))
        } else {
            String::new()
        }
    }
}

fn binding(scope: &Scope, ty: &Type) -> Option<String> {
    let (x, bound) = (scope.fresh("v"), scope.any_type());
    let value = scope.expr(&bound);
    Some(format!("(let {x} = {value} in\n    {})", scope.with_alias(&x, &bound).using(1, ty)))
}

fn branch(scope: &Scope, ty: &Type) -> Option<String> {
    let condition = scope.condition();
    let (yes, no) = scope.either_way(scope.expr(ty), scope.expr(ty));
    Some(format!("(if {condition} then {yes} else {no})"))
}

fn switch(scope: &Scope, ty: &Type) -> Option<String> {
    let (a, b, x) = (scope.type_of_height(scope.below(2)), scope.any_type(), scope.fresh("s"));
    let subject = scope.argument(&a.or(&b));
    let case = |of: &Type| format!("case {of} => {}", scope.with(&x, of).using(1, ty));
    let (first, second) = scope.either_way(case(&a), case(&b));
    Some(format!("(switch {subject} as {x} {first} {second})"))
}

fn traced(scope: &Scope, ty: &Type) -> Option<String> {
    scope.is_traced().then(|| match ty {
        Type::Int if scope.chance(30) => "(!trace)".to_owned(),
        _ => format!("({}{})", scope.maybe_effect(100), scope.expr(ty)),
    })
}

fn assignment(scope: &Scope, ty: &Type) -> Option<String> {
    let references = scope.variables.iter().filter_map(|variable| match &variable.ty {
        Type::Ref(contents) if contents.is_data() => Some((&variable.text, contents)),
        _ => None,
    });
    let (reference, contents) = *scope.pick(&Vec::from_iter(references))?;
    Some(format!("(({reference} := {}) >> {})", scope.argument(contents), scope.expr(ty)))
}

/// Writes through one of two types of a reference, and reads through both.
fn view(scope: &Scope, ty: &Type) -> Option<String> {
    let contents = scope.base_type().or(&scope.widened(&scope.base_type()));
    let contents = Some(contents).filter(Type::is_data)?;
    let (own, seen) = (Type::Ref(contents.clone().into()), Type::Ref(mirrored(&contents).into()));
    let (r, view, same) = (scope.fresh("r"), scope.fresh("view"), scope.fresh("same"));
    let bindings = format!("let {r} = {} in let {view} = ({r} : {seen})", scope.expr(&own));
    let identity = format!("let {same} = ({view} : {own}) == {}", scope.with(&r, &own).leaf(&own));
    let write = format!("{} := {}", scope.one_of([&r, &view]), scope.argument(&contents));
    let body = scope.with(&r, &own).with(&view, &seen).with(&same, &Type::Bool).using(3, ty);
    Some(format!("({bindings} in {identity} in ({write}) >> {body})"))
}

fn open(scope: &Scope, ty: &Type) -> Option<String> {
    let [(k, a), (l, b)] = [(); 2].map(|()| (scope.fresh("k"), scope.solid_type()));
    let record = scope.expr(&a.labelled(&k).and(&b.labelled(&l)));
    Some(format!("(open {record} in {})", scope.with_alias(&k, &a).with_alias(&l, &b).using(2, ty)))
}

fn unused_undefined(scope: &Scope, ty: &Type) -> Option<String> {
    let harmless = scope.one_of(["Bot", "Top", "Int -> Int", "{a: Int; b: Bool}"]);
    Some(format!("(let {} = (undefined : {harmless}) in {})", scope.fresh("u"), scope.expr(ty)))
}

fn undefined(scope: &Scope, ty: &Type) -> Option<String> {
    (scope.dares(60) && !ty.contains(&|part| !part.is_solid())).then(|| match ty {
        Type::Field(label, _) if scope.chance(50) => format!("({{{label} = undefined}} : {ty})"),
        Type::Function(parameter, _) if scope.chance(50) => {
            format!("((\\(_: {parameter}) -> undefined) : {ty})")
        }
        Type::Array(_) if scope.chance(50) => format!("([undefined] : {ty})"),
        _ if scope.chance(50) => format!("(if {} then undefined else {})", scope.condition(), scope.expr(ty)),
        _ => format!("(undefined : {ty})"),
    })
}
