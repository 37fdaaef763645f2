//! Literals and operators.

use super::{Form, Scope, Type};

pub(super) const PURE_FORMS: &[Form] = &[
    (40, "arithmetic", arithmetic),
    (60, "comparison", comparison),
    (15, "logic", logic),
    (30, "append", append),
    (20, "toString", to_string),
];

pub(super) const FORMS: &[Form] = &[(12, "division", division), (4, "index", index)];

impl Scope<'_> {
    pub(super) fn literal(&self, ty: &Type) -> String {
        match ty {
            Type::Int => self.int_literal(),
            Type::Double => self.double_literal(),
            Type::String => self.string_literal(),
            _ => self.bool_literal(),
        }
    }
}

fn arithmetic(scope: &Scope, ty: &Type) -> Option<String> {
    let operator = match ty {
        Type::Int | Type::Double if scope.chance(10) => return Some(format!("(- {})", scope.expr(ty))),
        Type::Double if scope.chance(10) => return Some(format!("(√ {})", scope.expr(ty))),
        Type::Int => scope.one_of(["+", "-", "*"]),
        Type::Double => scope.one_of(["+", "-", "*", "/", "%"]),
        _ => return None,
    };
    Some(format!("({} {operator} {})", scope.expr(ty), scope.expr(ty)))
}

fn division(scope: &Scope, ty: &Type) -> Option<String> {
    (*ty == Type::Int).then(|| {
        let divisor = match scope.below(3) {
            _ if scope.dares(60) => format!("({} % 2)", scope.int()),
            0 => format!("({} % 7 + 1)", scope.int()),
            1 => format!("({} % 3 - 3)", scope.int()),
            _ => scope.one_of(["1", "2", "8", "3", "(-1)", "(-2)", "(-2147483648)"]).to_owned(),
        };
        format!("({} {} {divisor})", scope.int(), scope.one_of(["/", "%"]))
    })
}

fn comparison(scope: &Scope, ty: &Type) -> Option<String> {
    (*ty == Type::Bool).then(|| {
        let (of, operator) = (scope.base_type(), scope.one_of(["==", "!=", "<", "<=", ">", ">="]));
        format!("({} {operator} {})", scope.expr(&of), scope.expr(&of))
    })
}

fn logic(scope: &Scope, ty: &Type) -> Option<String> {
    (*ty == Type::Bool)
        .then(|| format!("({} {} {})", scope.condition(), scope.one_of(["&&", "||"]), scope.condition()))
}

/// One side is short, so that no loop can double a length.
fn append(scope: &Scope, ty: &Type) -> Option<String> {
    let short = match ty {
        Type::String => to_string(scope, ty)?,
        Type::Array(element) => format!("[{}]", scope.expr(element)),
        _ => return None,
    };
    let (left, right) = scope.either_way(short, scope.expr(ty));
    Some(format!("({left} ++ {right})"))
}

fn to_string(scope: &Scope, ty: &Type) -> Option<String> {
    let of = scope.one_of([Type::Int, Type::Int, Type::Double, Type::Bool]);
    (*ty == Type::String).then(|| format!("(toString {})", scope.expr(&of)))
}

fn index(scope: &Scope, ty: &Type) -> Option<String> {
    Some(scope.element(&scope.expr(&Type::Array(ty.clone().into())), ty))
}

impl Scope<'_> {
    pub(super) fn element(&self, array: &str, ty: &Type) -> String {
        if self.dares(40) {
            return format!("({array} !! {})", self.one_of(["0", "1", "2", "(-1)"]));
        }
        let (a, i, x) = (self.fresh("a"), self.fresh("i"), self.fresh("x"));
        // The element is an alias, so it is read only after the test.
        let bindings = format!("let {a} = {array} in let {i} = {} % 2 in let {x} = {a} !! {i}", self.int());
        format!("({bindings} in if {i} < #{a} then {x} else {})", self.leaf(ty))
    }
}
