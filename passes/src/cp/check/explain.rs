//! Words for a failed relation between types, which name the component at fault.

use fiplus_ir::core::Expr;
use fiplus_ir::diagnostic::closest;
use fiplus_ir::surface::Ident;
use fiplus_ir::types::{Base, Mismatch, Overlap, Step, Type, TypeKind};
use fiplus_ir::{Diagnostic, Name, Span};

use super::records::labels;
use super::{Checked, Checker};

impl<'a> Checker<'a> {
    /// The error, if `subject`, of type `found`, is not of a subtype of `wanted`.
    pub(super) fn mismatch(
        &self,
        span: Span,
        subject: &str,
        found: Type<'a>,
        wanted: Type<'a>,
    ) -> Option<Diagnostic> {
        if self.cx.is_subtype(found, wanted) {
            return None;
        }
        let [shown_found, shown_wanted] = self.show_together([found, wanted]);
        let error = Diagnostic::error(span, format!("{subject} has the wrong type"))
            .label(format!("expected {shown_wanted}, found {shown_found}"));
        let Some(fault) = self.cx.why_not_subtype(found, wanted) else { return Some(error) };
        let mut error = self.explain_mismatch(error, &fault, wanted);
        if let (TypeKind::Record { label, .. }, []) = (fault.expected.kind, &fault.path[..]) {
            error.message = format!("{subject} lacks the field `{label}`");
        }
        Some(error)
    }

    /// Adds the part at fault, unless that is the whole of `wanted`, and what might mend it.
    pub(super) fn explain_mismatch(
        &self,
        error: Diagnostic,
        fault: &Mismatch<'a>,
        wanted: Type<'a>,
    ) -> Diagnostic {
        let place = place(&fault.path);
        let [found, expected] = self.show_together([fault.found, fault.expected]);
        let error = match fault.expected.kind {
            _ if fault.expected == wanted && fault.path.is_empty() => error,
            TypeKind::Record { label, field } => {
                error.note(format!("{place}the field `{label}`, of type {}, is missing", self.show(field)))
            }
            _ => error.note(format!("{place}{found} is not a subtype of {expected}")),
        };
        let unfolds_to = |ty, fits: &dyn Fn(Type<'a>) -> bool| self.cx.unfold(ty).is_some_and(fits);
        match (fault.found.kind, fault.expected.kind) {
            _ if unfolds_to(fault.expected, &|unfolding| self.cx.is_subtype(fault.found, unfolding)) => {
                error.help(format!("{expected} is a recursive type: make a value of it with `fold`"))
            }
            _ if unfolds_to(fault.found, &|unfolding| self.cx.is_subtype(unfolding, fault.expected)) => {
                error.help(format!("{found} is a recursive type: `unfold` it first"))
            }
            (TypeKind::Arrow { result, is_trait: true, .. }, _)
                if self.cx.is_subtype(result, fault.expected) =>
            {
                error.help("this is a trait: make an object of it with `new`")
            }
            (TypeKind::Fix { .. }, TypeKind::Fix { .. }) => error.note(
                "a recursive type that mentions itself left of an arrow fits only one with the same fields",
            ),
            (TypeKind::Ref(_), TypeKind::Ref(_)) => {
                error.note("a reference is both read and written, so its contents must match both ways")
            }
            (TypeKind::Base(Base::Int), TypeKind::Base(Base::Double)) => {
                error.help("an `Int` is never converted; a `Double` literal has a point, as in `1.0`")
            }
            (TypeKind::Base(Base::Int | Base::Double | Base::Bool), TypeKind::Base(Base::String)) => {
                error.help("convert it with `toString`")
            }
            (_, TypeKind::Record { label, .. }) => {
                let unwanted = |&other: &Name<'a>| self.cx.components_labelled(wanted, other).is_empty();
                let spare = labels(self.cx, fault.found).into_iter().filter(unwanted);
                match closest(label.as_str(), spare.map(Name::as_str)).filter(|&near| near != label.as_str())
                {
                    Some(near) => error.help(format!("there is a field `{near}`; should it be `{label}`?")),
                    None => error,
                }
            }
            _ => error,
        }
    }

    /// An error that says why two types are not disjoint. `subject` names both.
    pub(super) fn overlap(&self, span: Span, subject: &str, overlap: Overlap<'a>) -> Diagnostic {
        let Overlap { left, right, cause, .. } = overlap;
        let [shown_left, shown_right, a, b] = self.show_together([left, right, cause.0, cause.1]);
        let message = match (left.kind, right.kind) {
            (TypeKind::Record { label, .. }, TypeKind::Record { .. }) => {
                format!("{subject} overlap in the field `{label}`")
            }
            _ => format!("{subject} overlap"),
        };
        let error = Diagnostic::error(span, message);
        if left == right {
            return error
                .label(format!("this provides {shown_right} too, so a use of it would be ambiguous"));
        }
        let error = error.label(format!("{shown_right} is not disjoint from {shown_left}"));
        match (cause.0.kind, cause.1.kind) {
            _ if cause.0 == cause.1 => {
                error.note(format!("both provide {a}, so a use of it would be ambiguous"))
            }
            (TypeKind::Var(var), _) => self.suggest_constraint(error, var.name, cause.1),
            (_, TypeKind::Var(var)) => self.suggest_constraint(error, var.name, cause.0),
            _ if cause == (left, right) => error,
            _ => error.note(format!("inside them, {a} overlaps {b}")),
        }
    }

    fn suggest_constraint(&self, error: Diagnostic, variable: Name<'a>, other: Type<'a>) -> Diagnostic {
        let other = self.show(other);
        error
            .note(format!("`{variable}` may stand for a type that overlaps {other}"))
            .help(format!("rule that out where it is bound: `({variable} * {})`", other.trim_matches('`')))
    }

    /// `from \ taken`
    pub(super) fn difference(&mut self, from: Type<'a>, taken: Type<'a>, span: Span) -> Checked<Type<'a>> {
        self.cx.difference(from, taken).or_else(|fault| {
            let [whole, wanted, part, rival] = self.show_together([from, taken, fault.from, fault.taken]);
            let error = Diagnostic::error(span, format!("cannot take {wanted} out of {whole}"))
                .label(format!("{rival} overlaps {part}, but does not cover it"));
            self.fail(match (fault.from.kind, fault.taken.kind) {
                (TypeKind::Var(var), _) => self.suggest_constraint(error, var.name, fault.taken),
                (_, TypeKind::Var(var)) => self.suggest_constraint(error, var.name, fault.from),
                (TypeKind::Arrow { .. }, TypeKind::Arrow { .. }) => {
                    error.note("the function taken out must accept every argument that the other does")
                }
                _ => error,
            })
        })
    }

    pub(super) fn no_such_field(&self, ty: Type<'a>, label: Ident<'a>) -> Diagnostic {
        let error = Diagnostic::error(label.span, format!("no field `{}` in {}", label.name, self.show(ty)))
            .label("unknown field");
        let has_it = |ty| self.cx.selected_type(ty, label.name).is_some();
        match ty.kind {
            _ if has_it(ty) => error.help("the field is inside a recursive type: `unfold` it first"),
            TypeKind::Arrow { result, is_trait: true, .. } if has_it(result) => {
                error.help("this is a trait: make an object of it with `new`")
            }
            TypeKind::Or(..) => error.help("this is a union: take it apart with `switch`"),
            TypeKind::Top => {
                error.help("`Top` has no fields; if this is a self, give it a type: `[self: T]`")
            }
            _ => error.suggest(label.name.as_str(), labels(self.cx, ty).into_iter().map(Name::as_str)),
        }
    }

    /// An error for a value that is not of the one form that a construct takes.
    pub(super) fn wrong_form(&self, value: Expr<'a>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(value.span, message).label(format!("this has type {}", self.show(value.ty)))
    }
}

/// "in the field `a`, in the result: ", or nothing for the whole type.
fn place(path: &[Step<'_>]) -> String {
    const SHOWN: usize = 6;
    let mut steps: Vec<String> = (path.iter().take(SHOWN))
        .map(|step| match step {
            Step::Field(label) => format!("in the field `{label}`"),
            Step::Parameter => "in the parameter".to_owned(),
            Step::Result => "in the result".to_owned(),
            Step::Constraint => "in the constraint".to_owned(),
            Step::Element => "in the elements".to_owned(),
            Step::Alternative => "in one alternative".to_owned(),
            _ => "in the body".to_owned(),
        })
        .collect();
    steps.dedup_by(|a, b| a == b && a == "in the result");
    steps.extend((path.len() > SHOWN).then(|| "and further in".to_owned()));
    if steps.is_empty() { String::new() } else { steps.join(", ") + ": " }
}

pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
