//! The forms that make a value of each type.

use std::rc::Rc;

use super::types::TypeVariable;
use super::{Form, Scope, Type};

pub(super) const FORMS: &[Form] = &[
    (40, "value", |scope, ty| (!ty.is_base()).then(|| scope.value(ty))),
    (6, "variable", |scope, ty| scope.variable(ty)),
    (14, "upcast", |scope, ty| Some(format!("({} : {ty})", scope.expr(&scope.subtype(ty))))),
];

impl Scope<'_> {
    pub(super) fn value(&self, ty: &Type) -> String {
        match ty {
            Type::Int | Type::Double | Type::String | Type::Bool => self.literal(ty),
            Type::Unit => "()".to_owned(),
            Type::Top => format!("({} : Top)", self.int()),
            Type::Variable(_) => self.variable(ty).unwrap_or_default(),
            Type::And(a, b) => self.noted("merge", format!("({} , {})", self.expr(a), self.expr(b))),
            Type::Or(a, b) => self.noted("union", format!("({} : {ty})", self.expr(self.one_of([a, b])))),
            Type::Field(label, inner) => self.noted("record", format!("{{{label} = {}}}", self.expr(inner))),
            Type::Array(_) if self.chance(10) => self.noted("array", format!("([] : {ty})")),
            Type::Array(element) => {
                let elements: Vec<_> = (0..=self.below(3)).map(|_| self.expr(element)).collect();
                self.noted("array", format!("[{}]", elements.join("; ")))
            }
            Type::Ref(contents) => self.noted("reference", format!("(ref {})", self.expr(contents))),
            Type::Function(parameter, result) => self.noted("function", self.lambda(parameter, result)),
            Type::Forall(variable, body) => self.noted("type abstraction", self.abstraction(variable, body)),
            Type::Stream(element) => self.noted("recursive type", self.stream(ty, element)),
        }
    }

    fn lambda(&self, parameter: &Type, result: &Type) -> String {
        let x = self.fresh("x");
        let inner = self.returning(result).with(&x, parameter);
        let body = match result {
            // With nothing to do between its parameters, a function can be uncurried.
            Type::Function(..) if self.chance(70) => inner.value(result),
            _ => inner.using(1, result),
        };
        format!("(\\({x}: {parameter}) -> {body})")
    }

    fn abstraction(&self, bound: &TypeVariable, body: &Type) -> String {
        let variable = Rc::new(TypeVariable { name: self.fresh("X"), ..bound.clone() });
        let itself = Type::Variable(variable.clone());
        let body = body.substitute(&bound.name, &itself);
        let effect = self.returning(&body).maybe_effect(15);
        format!("(/\\{variable}. {effect}{})", self.with_type(&variable).lambda(&itself, &body))
    }

    fn stream(&self, ty: &Type, element: &Type) -> String {
        let (from, n) = (self.fresh("from"), self.fresh("n"));
        let inner = self.returning(element);
        if self.chance(25) {
            return format!(
                "(fix {from}: {ty}. fold @{ty} {{head = {}; tail = {from}}})",
                inner.expr(element)
            );
        }
        let head = inner.with(&n, &Type::Int).using(1, element);
        let cell = format!("fold @{ty} {{head = {head}; tail = {from} ({n} + 1)}}");
        format!("(letrec {from} ({n}: Int) : {ty} = {cell} in {from} {})", self.int())
    }
}
