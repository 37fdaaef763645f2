//! Recursion, which always counts down from a small number.

use super::{Form, Scope, Type};

pub(super) const FORMS: &[Form] = &[(8, "letrec", letrec), (2, "polymorphic recursion", polymorphic)];

fn letrec(scope: &Scope, ty: &Type) -> Option<String> {
    ty.is_solid().then(|| {
        let name = scope.fresh("go");
        let definition = scope.recursive_function(&name, ty);
        format!("(letrec {definition} in\n    {name} {} {})", 1 + scope.below(4), scope.expr(ty))
    })
}

impl Scope<'_> {
    /// The definition of an `Int -> T -> T` that ends on every argument. T is solid.
    pub(super) fn recursive_function(&self, name: &str, ty: &Type) -> String {
        let (n, sum) = (self.fresh("n"), self.fresh("acc"));
        let inner = self.with(&n, &Type::Int).with(&sum, ty);
        let again = format!("{name} ({n} % 5 - 1)");
        let (construct, step) = match ty {
            Type::Array(element) if self.chance(70) => {
                // A piece that mentions the array so far may also keep it.
                let source = if self.chance(50) { inner.clone() } else { self.with(&n, &Type::Int) };
                let piece = || format!("[{}]", source.using(1, element));
                let (rest, looks) = (format!("{again} {sum}"), format!("#{sum} % 2 == 0"));
                let step = match self.below(8) {
                    0 => format!("{rest} ++ {} ++ {rest}", piece()),
                    1 => format!("(if {} then {} else []) ++ {rest}", inner.condition(), piece()),
                    2 => format!("if {looks} then {again} ({sum} ++ {}) else {} ++ {rest}", piece(), piece()),
                    3 => format!("{again} (if {looks} then {sum} ++ {} ++ {} else {sum})", piece(), piece()),
                    4 => format!("{again} ({sum} ++ {})", piece()),
                    _ => {
                        let (left, right) = self.either_way(piece(), rest);
                        format!("{left} ++ {right}")
                    }
                };
                ("array-building recursion", step)
            }
            _ if self.chance(35) => {
                let rest = self.fresh("rest");
                let body = inner.with(&rest, ty).using(1, ty);
                ("recursion", format!("let {rest} = {again} {} in {body}", inner.leaf(ty)))
            }
            _ if self.chance(30) => {
                let (condition, yes, no) = (inner.condition(), inner.using(2, ty), inner.expr(ty));
                ("loop", format!("if {condition} then {again} {yes} else {again} {no}"))
            }
            _ => ("loop", format!("{}{again} {}", self.maybe_effect(30), inner.using(2, ty))),
        };
        let head = format!("{name} ({n}: Int) ({sum}: {ty}) : {ty}");
        self.noted(construct, format!("{head} = if {n} <= 0 then {sum} else {step}"))
    }
}

/// A function that calls itself at a larger type, or with its type arguments exchanged.
fn polymorphic(scope: &Scope, ty: &Type) -> Option<String> {
    ty.is_solid().then(|| {
        let [go, a, b] = ["go", "A", "B"].map(|stem| scope.fresh(stem));
        let head = format!("{go} {a} {b} (n: Int) (x: {a}) (y: {b}) (f: {a} -> {ty}) (g: {b} -> {ty}) : {ty}");
        let arguments = match scope.below(3) {
            0 => format!("@{b} @{a} (n - 1) y x g f"),
            1 => format!("@[{b}] @{a} (n - 1) [y] x (\\(p: [{b}]) -> g (p !! 0)) f"),
            _ => {
                let pair = format!("{{l: {a}; r: {b}}}");
                format!("@{pair} @{b} (n - 1) {{l = x; r = y}} y (\\(p: {pair}) -> if n == 2 then g p.r else f p.l) g")
            }
        };
        let (x, y) = (scope.any_type(), scope.type_of_height(0));
        let [first, second, f, g] = [&x, &y, &x.to(ty), &y.to(ty)].map(|ty| scope.deeper().expr(ty));
        let call = format!("{go} @{x} @{y} {} {first} {second} {f} {g}", scope.below(4));
        format!("(letrec {head} = if n <= 0 then f x else {go} {arguments} in\n    {call})")
    })
}
