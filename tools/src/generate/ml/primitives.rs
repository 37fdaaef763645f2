//! Operators, and the ways to fail.

use super::{Form, Scope, Type};

pub(super) const FORMS: &[Form] = &[
    (25, "arithmetic", arithmetic),
    (8, "division", division),
    (40, "comparison", comparison),
    (12, "logic", logic),
    (25, "append", append),
    (15, "toString", to_string),
    (3, "index", |scope, ty| Some(scope.element(&scope.expr(&ty.array()), ty, ty, |_, x| x.to_owned()))),
    (3, "undefined", undefined),
];

impl Scope<'_> {
    /// An expression of a base type, which no operator can default to another.
    fn operand(&self, ty: &Type) -> String {
        match ty {
            Type::Int => self.int(),
            _ if self.chance(30) => self.value(ty),
            Type::Double => format!("({} * 1.0)", self.expr(ty)),
            Type::String => format!("({} ++ \"\")", self.expr(ty)),
            _ => format!("({} && true)", self.expr(ty)),
        }
    }

    fn binary(&self, operator: &str, ty: &Type) -> String {
        let (left, right) = self.either_way(self.operand(ty), self.expr(ty));
        format!("({left} {operator} {right})")
    }

    /// A value, behind an unused polymorphic `let` that must still fail.
    pub(super) fn after_failure(&self, ty: &Type) -> String {
        let failure = self.one_of(["undefined", "([] !! 0).l", "Some (1 / 0)", "(None, undefined)"]);
        self.noted("unused failure", format!("(let {} = {failure} in {})", self.fresh("u"), self.value(ty)))
    }

    /// A `result` that `consume` makes from some element of the array, if it has one.
    pub(super) fn element(
        &self,
        array: &str,
        element: &Type,
        result: &Type,
        consume: impl FnOnce(&Self, &str) -> String,
    ) -> String {
        let (a, x, index) = (self.fresh("a"), self.fresh("x"), self.below(2));
        let body = format!("let {x} = {a} !! {index} in {}", consume(&self.with(&x, element), &x));
        if self.dares(15) {
            return format!("(let {a} = {array} in {body})");
        }
        format!("(let {a} = {array} in if #{a} > {index} then ({body}) else {})", self.leaf(result))
    }
}

fn arithmetic(scope: &Scope, ty: &Type) -> Option<String> {
    Some(match ty {
        Type::Int | Type::Double if scope.chance(10) => format!("(- {})", scope.operand(ty)),
        Type::Double if scope.chance(10) => format!("(√ {})", scope.expr(ty)),
        Type::Int => scope.binary(scope.one_of(["+", "-", "*"]), ty),
        Type::Double => scope.binary(scope.one_of(["+", "-", "*", "/", "%"]), ty),
        _ => return None,
    })
}

fn division(scope: &Scope, ty: &Type) -> Option<String> {
    (*ty == Type::Int).then(|| {
        let range = if scope.dares(60) { "2" } else { scope.one_of(["7 + 1", "3 - 3"]) };
        format!("({} {} ({} % {range}))", scope.int(), scope.one_of(["/", "%"]), scope.int())
    })
}

fn comparison(scope: &Scope, ty: &Type) -> Option<String> {
    (*ty == Type::Bool)
        .then(|| scope.binary(scope.one_of(["==", "!=", "<", "<=", ">", ">="]), &scope.base_type()))
}

fn logic(scope: &Scope, ty: &Type) -> Option<String> {
    (*ty == Type::Bool)
        .then(|| format!("({} {} {})", scope.expr(ty), scope.one_of(["&&", "||"]), scope.expr(ty)))
}

/// One side is short, so that no loop can double a length.
fn append(scope: &Scope, ty: &Type) -> Option<String> {
    let short = match ty {
        Type::String => to_string(scope, ty)?,
        Type::Array(element) if scope.can_write(element) => format!("[{}]", scope.expr(element)),
        _ => return None,
    };
    let (left, right) = scope.either_way(short, scope.expr(ty));
    Some(format!("({left} ++ {right})"))
}

fn to_string(scope: &Scope, ty: &Type) -> Option<String> {
    let of = scope.one_of([Type::Int, Type::Double, Type::Bool]);
    (*ty == Type::String).then(|| format!("(toString {})", scope.operand(&of)))
}

fn undefined(scope: &Scope, ty: &Type) -> Option<String> {
    scope.dares(80).then(|| match scope.below(4) {
        0 => "undefined".to_owned(),
        _ => format!("(if {} then undefined else {})", scope.expr(&Type::Bool), scope.expr(ty)),
    })
}
