//! Definitions, polymorphic or not, and recursion, which always counts down from a small number.

use super::scope::Variable;
use super::{Form, Scope, Type};

pub(super) const FORMS: &[Form] = &[
    (16, "let", binding),
    (4, "let with a pattern", destructuring),
    (3, "polymorphic pattern", generic_pair),
];

pub(super) struct Definition {
    /// `NAME PARAMETERS = BODY`.
    pub text: String,
    pub variable: Variable,
    recursive: bool,
}

fn binding(scope: &Scope, ty: &Type) -> Option<String> {
    let Definition { text, variable, recursive } = scope.definition();
    let keyword = if recursive { "letrec" } else { "let" };
    Some(format!("({keyword} {text} in\n    {})", scope.with_variable(variable).using_since(scope, ty)))
}

fn destructuring(scope: &Scope, ty: &Type) -> Option<String> {
    let bound = Type::tuple([scope.any_type(), scope.any_type()]);
    let (pattern, inner) = scope.pattern(&bound);
    Some(format!("(let {pattern} = {} in\n    {})", scope.expr(&bound), inner.using_since(scope, ty)))
}

fn generic_pair(scope: &Scope, ty: &Type) -> Option<String> {
    let (inner, quantified) = scope.generalised();
    let part = |()| Variable {
        text: scope.fresh("v"),
        quantified: quantified.clone(),
        ty: inner.generic_type(&quantified),
    };
    let [first, second] = [(); 2].map(part);
    let pair = inner.expr(&Type::tuple([first.ty.clone(), second.ty.clone()]));
    let binding = format!("({}, {}) = {pair}", first.text, second.text);
    Some(format!(
        "(let {binding} in\n    {})",
        scope.with_variable(first).with_variable(second).using_since(scope, ty)
    ))
}

impl Scope<'_> {
    pub(super) fn definition(&self) -> Definition {
        let name = self.fresh("v");
        let (inner, quantified) =
            if self.chance(75) { self.generalised() } else { (self.clone(), Vec::new()) };
        let (is_function, recursive) =
            self.one_of([(false, false), (false, false), (true, false), (true, false), (true, true)]);
        let (text, ty) = if is_function {
            let (parameters, result) = inner.signature(&quantified);
            inner.function(&name, parameters, &result, recursive)
        } else {
            let ty = if quantified.is_empty() { inner.any_type() } else { inner.generic_type(&quantified) };
            let value = if self.dares(10) { inner.after_failure(&ty) } else { inner.expr(&ty) };
            (format!("{name} = {value}"), ty)
        };
        let construct = match (quantified.is_empty(), is_function) {
            (true, _) => "monomorphic definition",
            (false, true) => "polymorphic function",
            (false, false) => "polymorphic expression",
        };
        Definition {
            text: self.noted(construct, text),
            variable: Variable { text: name, quantified, ty },
            recursive,
        }
    }

    fn function(&self, name: &str, parameters: Vec<Type>, result: &Type, recursive: bool) -> (String, Type) {
        let n = self.fresh("n");
        let mut inner = if recursive { self.with(&n, &Type::Int) } else { self.clone() };
        let mut patterns = String::new();
        for parameter in &parameters {
            let (pattern, extended) = inner.pattern(parameter);
            patterns += &format!(" {pattern}");
            inner = extended;
        }
        let (body, ty) = (inner.using_since(self, result), Type::curried(&parameters, result));
        if !recursive {
            return (format!("{name}{patterns} = {body}"), ty);
        }
        let again = || {
            let arguments = Vec::from_iter(parameters.iter().map(|parameter| inner.expr(parameter)));
            format!("{name} ({n} % 4 - 1) {}", arguments.join(" "))
        };
        let step = match self.below(4) {
            0 => {
                let rest = self.fresh("rest");
                let after = inner.with(&rest, result).using_since(&inner, result);
                self.noted("recursion", format!("let {rest} = {} in {after}", again()))
            }
            1 => self
                .noted("loop", format!("if {} then {} else {}", inner.expr(&Type::Bool), again(), again())),
            _ => self.noted("loop", again()),
        };
        (format!("{name} {n}{patterns} = if {n} <= 0 then {body}\n    else {step}"), Type::Int.to(&ty))
    }
}
