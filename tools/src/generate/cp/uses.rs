//! Taking variables apart, so that what a program builds shows in its result.

use super::scope::Variable;
use super::{Form, Scope, Type};

pub(super) const FORMS: &[Form] = &[(50, "use of a variable", call_or_read), (25, "digest", digest)];

/// How many calls and reads may lead from a variable to what is wanted.
const STEPS: usize = 5;

fn call_or_read(scope: &Scope, ty: &Type) -> Option<String> {
    let variable = scope.variable_where(|from| from != ty && reaches(from, ty, STEPS, true))?;
    scope.follow(variable.text.clone(), &variable.ty, ty, STEPS, true)
}

fn digest(scope: &Scope, ty: &Type) -> Option<String> {
    let variable = scope.variable_where(|from| *ty == Type::Int && !from.is_base())?;
    Some(scope.digest(&variable.text, &variable.ty))
}

/// Without `calls`, only by steps that need no further expression.
fn reaches(from: &Type, goal: &Type, steps: usize, calls: bool) -> bool {
    let next = |inner: &Type| steps > 0 && reaches(inner, goal, steps - 1, calls);
    from == goal
        || match from {
            Type::And(..) => from.components().into_iter().any(next),
            Type::Field(_, inner) | Type::Ref(inner) | Type::Stream(inner) => next(inner),
            Type::Function(_, inner) | Type::Array(inner) => calls && next(inner),
            Type::Forall(variable, body) => {
                calls && variable.admits(goal) && next(&body.substitute(&variable.name, goal))
            }
            _ => false,
        }
}

impl Scope<'_> {
    fn variable_where(&self, test: impl Fn(&Type) -> bool) -> Option<&Variable> {
        let usable = self.variables.iter().filter(|variable| variable.inert || !self.pure);
        let suitable: Vec<&Variable> = usable.map(|variable| &**variable).filter(|v| test(&v.ty)).collect();
        self.pick(&suitable).copied()
    }

    pub(super) fn variable(&self, ty: &Type) -> Option<String> {
        self.variable_where(|from| from == ty).map(|variable| variable.text.clone())
    }

    pub(super) fn part_of_variable(&self, ty: &Type) -> Option<String> {
        let variable = self.variable_where(|from| !self.pure && reaches(from, ty, STEPS, false))?;
        self.follow(variable.text.clone(), &variable.ty, ty, STEPS, false)
    }

    fn follow(&self, text: String, from: &Type, goal: &Type, steps: usize, calls: bool) -> Option<String> {
        if from == goal {
            return Some(text);
        }
        let steps = steps.checked_sub(1)?;
        let (text, ty) = match from {
            Type::And(..) => {
                let part = from.components().into_iter().find(|part| reaches(part, goal, steps, calls))?;
                // A projection needs no upcast first.
                let is_projected = part != goal && has_field(from, part);
                (if is_projected { text } else { format!("({text} : {part})") }, part.clone())
            }
            Type::Forall(variable, body) => {
                (format!("({text} @{goal} {})", self.argument(goal)), body.substitute(&variable.name, goal))
            }
            Type::Array(element) => (self.element(&text, element), (**element).clone()),
            _ => self.step(&text, from)?,
        };
        self.follow(text, &ty, goal, steps, calls)
    }

    /// One call or read, and its type.
    pub(super) fn step(&self, text: &str, ty: &Type) -> Option<(String, Type)> {
        let (construct, text, inner) = match ty {
            Type::Field(label, inner) => ("projection", format!("{text}.{label}"), inner),
            Type::Ref(inner) => ("dereference", format!("(!({text}))"), inner),
            Type::Stream(inner) if self.chance(30) => {
                ("unfold", format!("(unfold @{ty} {text}).head"), inner)
            }
            Type::Stream(inner) => ("unfold", format!("{text}{}.head", ".tail".repeat(self.below(3))), inner),
            Type::Function(parameter, inner) => {
                ("call", format!("({text} {})", self.argument(parameter)), inner)
            }
            Type::Forall(variable, body) => {
                let at = self.type_argument(variable);
                return Some((
                    format!("({text} @{at} {})", self.argument(&at)),
                    body.substitute(&variable.name, &at),
                ));
            }
            _ => return None,
        };
        Some((self.noted(construct, text), (**inner).clone()))
    }

    /// An `Int` that depends on as much of a value as it can. Strings and doubles go to the log.
    pub(super) fn digest(&self, text: &str, ty: &Type) -> String {
        let x = self.fresh("d");
        match ty {
            Type::Int => text.to_owned(),
            Type::Bool => format!("(if {text} then 1 else 2)"),
            Type::String | Type::Double if self.is_traced() => format!("(say (toString {text}))"),
            Type::String | Type::Double => format!("(if {text} < {} then 3 else 4)", self.literal(ty)),
            Type::And(..) => {
                let parts = ty.components().into_iter().map(|part| {
                    self.digest(
                        &if has_field(ty, part) { x.clone() } else { format!("({x} : {part})") },
                        part,
                    )
                });
                format!("(let {x} = {text} in {})", mixed(parts.collect()))
            }
            Type::Or(a, b) => {
                let (first, second) = (self.digest(&x, a), self.digest(&x, b));
                format!("(switch {text} as {x} case {a} => {first} case {b} => {second} + 1)")
            }
            Type::Array(element) => {
                let at = self.one_of(["0".to_owned(), format!("(#{x} - 1)"), format!("(#{x} / 2)")]);
                let one = self.digest(&format!("({x} !! {at})"), element);
                format!("(let {x} = {text} in if #{x} == 0 then 0 else #{x} + {one})")
            }
            // An argument may itself hold a digest, so each call costs depth.
            Type::Function(..) | Type::Forall(..) if self.depth == 0 => "0".to_owned(),
            _ => match self.deeper().step(text, ty) {
                Some((text, ty)) => self.digest(&text, &ty),
                None if text.starts_with('(') => format!("(let {x} = {text} in 0)"),
                None => "0".to_owned(),
            },
        }
    }

    /// An expression that most likely depends on the last `count` variables.
    pub(super) fn using(&self, count: usize, ty: &Type) -> String {
        if self.pure || count == 0 || self.chance(20) {
            return self.expr(ty);
        }
        let latest = &self.variables[self.variables.len().saturating_sub(count)..];
        let digest = mixed(latest.iter().map(|variable| self.digest(&variable.text, &variable.ty)).collect());
        match ty {
            Type::Int => format!("({digest} {} {})", self.one_of(["+", "-"]), self.int()),
            Type::String => format!("({} ++ toString {digest})", self.expr(ty)),
            Type::Bool => format!("(({digest} % 2 == 0) == {})", self.condition()),
            _ if self.is_traced() && self.chance(50) => format!("(note {digest} >> {})", self.expr(ty)),
            _ => {
                let n = self.fresh("n");
                format!("(let {n} = {digest} in {})", self.with_alias(&n, &Type::Int).expr(ty))
            }
        }
    }
}

/// Whether a projection from `whole` gives just this component's field.
fn has_field(whole: &Type, part: &Type) -> bool {
    matches!(part, Type::Field(label, _) if whole.fields().iter().any(|field| field.0 == label))
}

fn mixed(digests: Vec<String>) -> String {
    digests.into_iter().reduce(|sum, next| format!("({sum} * 3 + {next})")).unwrap_or_else(|| "0".to_owned())
}
