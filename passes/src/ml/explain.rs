//! The message for two types that cannot be unified.

use fiplus_ir::diagnostic::closest;
use fiplus_ir::kinded::{TypeKind, TypeNames};
use fiplus_ir::types::Base;
use fiplus_ir::{Cx, Diagnostic, Span};

use super::export::Exporter;
use super::graph::{Graph, Kind, Node, Sort, Ty};
use super::operands::Operands;
use super::unify::Conflict;

/// How many characters of a type, and how many kinds, a message shows.
const LONGEST_TYPE: usize = 300;
const MOST_KINDS: usize = 6;

/// A place whose type is not the one that something else asks of it.
pub(super) struct Mismatch<'s> {
    /// What the message calls the place.
    pub subject: &'s str,
    pub span: Span,
    pub found: Ty,
    pub expected: Ty,
    /// The place that asks, and the words that come before `expected` there.
    pub cause: Option<(Span, &'s str)>,
}

pub(super) fn explain<'a>(
    cx: Cx<'a>,
    graph: &mut Graph<'a>,
    Mismatch { subject, span, found, expected, cause }: Mismatch<'_>,
    conflict: Conflict<'a>,
) -> Diagnostic {
    if let Conflict::TooLarge(limit) = conflict {
        return limit.at(span);
    }
    let whole = [found, expected].map(|ty| graph.find(ty));
    let mut wording =
        Wording { types: Exporter::new(cx, graph), names: TypeNames::default(), told: Vec::new() };
    wording.types.unbound = Some(Vec::new());
    let [found, expected] = whole.map(|ty| wording.describe(ty));
    let mut error = Diagnostic::error(span, format!("{subject} is {found}, but must be {expected}"))
        .label(format!("this is {found}"));
    if let Some((cause, words)) = cause.filter(|&(cause, _)| cause != span) {
        error = error.also(cause, format!("{words} {expected}"));
    }
    error = match conflict {
        Conflict::Different(one, other) => {
            if !(whole.contains(&one) && whole.contains(&other)) {
                error = error.note(format!("`{}` cannot be `{}`", wording.text(one), wording.text(other)));
            }
            with_advice(error, [one, other].map(|ty| wording.types.graph.node(ty)))
        }
        Conflict::Missing(ty, sort, label) => {
            let what = if sort == Sort::Record { "field" } else { "tag" };
            error = error.note(format!("{} has no {what} `{label}`", wording.describe(ty)));
            let Node::Row(_, row) = wording.types.graph.node(ty) else { return error };
            // Either may be the misspelt one.
            match closest(label.as_str(), row.keys().map(|label| label.0.as_str())) {
                Some(other) if label.as_str().starts_with(char::is_alphabetic) => {
                    error.help(format!("should `{label}` and `{other}` be the same?"))
                }
                _ => error,
            }
        }
        Conflict::Circular(var) => {
            wording.told.retain(|&told| told != var);
            error.note(format!(
                "`{}` would have to contain itself, and no type is recursive",
                wording.text(var)
            ))
        }
        Conflict::TooLarge(_) => error,
    };
    wording.kinds().into_iter().fold(error, Diagnostic::note)
}

fn with_advice(error: Diagnostic, nodes: [Node<'_>; 2]) -> Diagnostic {
    let has = |wanted| nodes.iter().any(|node| matches!(node, Node::Base(base, _) if *base == wanted));
    match nodes {
        [Node::Base(base, Some(operator)), _] | [_, Node::Base(base, Some(operator))] => error
            .also(operator, format!("nothing decided the type of this operation, so it is on `{base:?}`"))
            .help(format!(
                "an operator has one type in each definition; a literal operand, as in `{}`, chooses it",
                if base == Base::String { "x ++ []" } else { "x * 1.0" }
            )),
        _ if has(Base::Int) && has(Base::Double) => {
            error.help("an `Int` is never converted; a `Double` literal has a point, as in `1.0`")
        }
        _ => error,
    }
}

/// Words for the types of one message, which agree on the names of variables.
struct Wording<'a, 'g> {
    types: Exporter<'a, 'g>,
    names: TypeNames<'a>,
    /// The variables that have been described by their kinds, with no name.
    told: Vec<Ty>,
}

impl Wording<'_, '_> {
    fn describe(&mut self, ty: Ty) -> String {
        match self.constraint(ty) {
            Some(words) => {
                self.told.push(ty);
                words
            }
            None => format!("`{}`", self.text(ty)),
        }
    }

    fn text(&mut self, ty: Ty) -> String {
        self.types.ty(ty).map_or("...".to_owned(), |ty| shorten(self.names.ty(ty)))
    }

    /// What a variable's kind asks for, if anything.
    fn constraint(&mut self, ty: Ty) -> Option<String> {
        let Node::Var(kind) = self.types.graph.node(ty) else { return None };
        let sort = match kind {
            Kind::Any => return None,
            Kind::Operand(operands, _) => return Some(alternatives(operands)),
            Kind::Row(Sort::Record, _) => "record",
            Kind::Row(Sort::Variant, _) => "variant",
        };
        let TypeKind::Var(var) = self.types.ty(ty).ok()?.kind else { return None };
        Some(format!("a {sort} with `{}`", shorten(self.names.kind(var.kind))))
    }

    /// A note for each variable with a kind that the message names.
    fn kinds(&mut self) -> Vec<String> {
        let mut unbound = self.types.unbound.clone().unwrap_or_default();
        unbound.retain(|(ty, _)| !self.told.contains(ty));
        let note = |(ty, var)| {
            let words = self.constraint(ty)?;
            Some(format!("`{}` is {words}", self.names.variable(var)))
        };
        unbound.into_iter().rev().filter_map(note).take(MOST_KINDS).collect()
    }
}

fn alternatives(operands: Operands) -> String {
    let mut words: Vec<_> = operands.bases().map(|base| format!("`{base:?}`")).collect();
    words.extend(operands.arrays.then(|| "an array".to_owned()));
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} or {last}", words.join(", ")) }
}

fn shorten(text: String) -> String {
    match text.char_indices().nth(LONGEST_TYPE) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
