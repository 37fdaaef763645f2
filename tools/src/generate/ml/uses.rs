//! The forms that take values apart, and that make an expression depend on the variables in scope.

use super::random_types::LABELS;
use super::scope::Variable;
use super::types::{Label, Row, Substitution};
use super::{Form, Scope, Type};

pub(super) const FORMS: &[Form] = &[
    (80, "use of a variable", |scope, ty| {
        (0..4).find_map(|_| scope.reaching(scope.pick(&scope.variables)?, ty))
    }),
    (6, "application", application),
    (6, "selection", selection),
    (8, "case", case),
    (6, "if", |scope, ty| Some(scope.branch(&scope.expr(&Type::Bool), ty))),
];

#[derive(Clone, Copy)]
enum Step<'t> {
    Apply(&'t Type),
    Select(Label),
}

impl Scope<'_> {
    /// An expression that is likely to depend on what has been bound since the `outer` scope.
    pub(super) fn using_since(&self, outer: &Scope, ty: &Type) -> String {
        let Some(variable) = self.pick(&self.variables[outer.variables.len()..]) else {
            return self.expr(ty);
        };
        if !self.spend() || self.depth == 0 && variable.quantified.is_empty() || self.chance(20) {
            return self.expr(ty);
        }
        let inner = self.deeper();
        if let Some(text) = self.chance(40).then(|| inner.reaching(variable, ty)).flatten() {
            return text;
        }
        let digests =
            (0..variable.instances_wanted()).map(|_| inner.digest(&variable.text, &inner.instance(variable)));
        let digest = Vec::from_iter(digests).join(" * 31 + ");
        match ty {
            Type::Int => format!("({digest} + {})", self.int()),
            Type::String => format!("(toString ({digest}) ++ {})", self.expr(ty)),
            _ => self.branch(&format!("({digest}) % 2 == 0"), ty),
        }
    }

    fn branch(&self, condition: &str, ty: &Type) -> String {
        let (yes, no) = self.either_way(self.expr(ty), self.expr(ty));
        format!("(if {condition} then {yes} else {no})")
    }

    /// Applies an instance of the variable and selects from it, until it has the type `goal`.
    fn reaching(&self, variable: &Variable, goal: &Type) -> Option<String> {
        let mut routes = Vec::new();
        find_routes(variable, &variable.ty, goal, &mut Vec::new(), &mut routes);
        let (steps, found) = self.pick(&routes)?;
        let found = self.completed(variable, found.clone());
        let text = steps.iter().try_fold(variable.text.clone(), |text, step| match step {
            Step::Select(label) => Some(format!("{text}.{label}")),
            Step::Apply(parameter) => self.applied(&text, &parameter.substitute(&found)),
        })?;
        Some(if variable.quantified.is_empty() { text } else { self.noted("instance", text) })
    }

    pub(super) fn applied(&self, function: &str, parameter: &Type) -> Option<String> {
        self.can_write(parameter).then(|| format!("({function} {})", self.expr(parameter)))
    }

    /// `arm` is given each tag, with the name and type of its payload.
    pub(super) fn case(
        &self,
        subject: &str,
        tags: &Row,
        arm: impl Fn(Label, &str, &Type) -> String,
    ) -> String {
        let mut arms = Vec::new();
        for (tag, payload) in tags {
            let (pattern, x) = match payload {
                Type::Unit if self.chance(70) => ((*tag).to_owned(), "()".to_owned()),
                _ => {
                    let x = self.fresh("x");
                    (format!("{tag} {x}"), x)
                }
            };
            arms.insert(self.below(arms.len() + 1), format!("{pattern} -> {}", arm(tag, &x, payload)));
        }
        format!("(case {subject} of {})", arms.join("\n    | "))
    }
}

/// Collects the ways from `ty`, which `steps` reach from the variable, to something that can be `goal`.
fn find_routes<'t>(
    variable: &Variable,
    ty: &'t Type,
    goal: &Type,
    steps: &mut Vec<Step<'t>>,
    routes: &mut Vec<(Vec<Step<'t>>, Substitution)>,
) {
    let mut found = Substitution::new();
    if variable.matches(ty, goal, &mut found) {
        routes.push((steps.clone(), found));
    }
    let onward = match ty {
        Type::Function(parameter, result) => vec![(Step::Apply(parameter), &**result)],
        _ => ty.fields().into_iter().flatten().map(|(&label, field)| (Step::Select(label), field)).collect(),
    };
    for (step, next) in onward {
        steps.push(step);
        find_routes(variable, next, goal, steps, routes);
        steps.pop();
    }
}

fn application(scope: &Scope, ty: &Type) -> Option<String> {
    let parameter = scope.any_type();
    scope.applied(&scope.expr(&parameter.to(ty)), &parameter)
}

fn selection(scope: &Scope, ty: &Type) -> Option<String> {
    let (label, mut fields) = (scope.one_of(LABELS), scope.row(LABELS, scope.below(3), || scope.any_type()));
    fields.insert(label, ty.clone());
    Some(format!("{}.{label}", scope.expr(&Type::Record(fields.into()))))
}

fn case(scope: &Scope, ty: &Type) -> Option<String> {
    let variants = scope.monomorphic().filter_map(|variable| match &variable.ty {
        Type::Variant(tags) => Some((variable.text.clone(), tags.clone())),
        _ => None,
    });
    let (subject, tags) =
        scope.pick(&Vec::from_iter(variants)).cloned().filter(|_| scope.chance(60)).unwrap_or_else(|| {
            let tags = std::rc::Rc::new(scope.tags(1 + scope.below(3), || scope.any_type()));
            (scope.expr(&Type::Variant(tags.clone())), tags)
        });
    Some(scope.case(&subject, &tags, |_, x, payload| scope.with(x, payload).using_since(scope, ty)))
}
