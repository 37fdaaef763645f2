//! The rewrites: those of `builtin.rules`, then those of each `--rules` file. See `docs/inspecting.md`.

mod check;
mod parse;

use fiplus_ir::{Diagnostic, Span, syntax};

use super::language::Node;
use crate::Session;

pub(super) struct Rule {
    pub name: String,
    /// Of the name.
    pub span: Span,
    pub is_builtin: bool,
    /// The names of the variables, which patterns and guards refer to by position.
    pub variables: Vec<String>,
    pub left: Pattern,
    pub right: Pattern,
    pub guards: Vec<Guard>,
}

pub(super) struct Pattern {
    pub kind: PatternKind,
    span: Span,
}

pub(super) enum PatternKind {
    Variable(usize),
    Form(&'static Form, Vec<Pattern>),
}

/// An operator that a pattern can spell.
pub(super) struct Form {
    name: &'static str,
    /// With its operands still to be filled in.
    pub node: fn() -> Node,
    operands: &'static [Option<Sort>],
    sort: Sort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Value,
    Writer,
    Keys,
}

/// An operand with no sort may be any term, and stands for that term's keys.
const FORMS: &[Form] = {
    use Sort::*;
    const V: Option<Sort> = Some(Value);
    const W: Option<Sort> = Some(Writer);
    const K: Option<Sort> = Some(Keys);
    &[
        Form { name: "fresh", node: || Node::Fresh(Default::default()), operands: &[W], sort: Value },
        Form { name: "read", node: || Node::Read(Default::default()), operands: &[V, K], sort: Value },
        Form { name: "known", node: || Node::Known(Default::default()), operands: &[V, W], sort: Value },
        Form { name: "copy", node: || Node::Copy(Default::default()), operands: &[V], sort: Writer },
        Form { name: "pick", node: || Node::Pick(Default::default()), operands: &[V, K], sort: Writer },
        Form { name: "slot", node: || Node::Slot(Default::default()), operands: &[K, V], sort: Writer },
        Form { name: "merge", node: || Node::Merge(Default::default()), operands: &[W, W], sort: Writer },
        Form { name: "select", node: || Node::Select(Default::default()), operands: &[V, V], sort: Value },
        Form { name: "store", node: || Node::Store(Default::default()), operands: &[W, V, V], sort: Writer },
        Form { name: "empty", node: || Node::Empty, operands: &[], sort: Writer },
        Form { name: "common", node: || Node::Common(Default::default()), operands: &[None; 2], sort: Keys },
        Form { name: "except", node: || Node::Except(Default::default()), operands: &[None; 2], sort: Keys },
        Form { name: "both", node: || Node::Both(Default::default()), operands: &[None; 2], sort: Keys },
    ]
};

/// A question to the analysis, about variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guard {
    Pure(usize),
    Nonempty(usize),
    /// No instantiation makes one of its fields top-like, which must then not run.
    Lasting(usize),
    /// The first has every key of the second.
    Has(usize, usize),
    /// The first has no key of the second.
    Lacks(usize, usize),
    /// No instantiation makes a key of the first and a different key of the second one.
    Apart(usize, usize),
    /// They are two different constant offsets.
    Differ(usize, usize),
}

pub(super) fn load(session: &Session<'_>) -> Result<Vec<Rule>, Diagnostic> {
    let mut rules = Vec::new();
    parse::parse(include_str!("builtin.rules"), Span::NONE.file, &mut rules)?;
    for path in &session.options.rules {
        let unreadable = |why| Diagnostic::error(Span::NONE, format!("cannot read `{path}`: {why}"));
        let file = syntax::decode(session.cx, path, &session.loader.read(path).map_err(unreadable)?)?;
        if let Some(source) = session.cx.sources.get(file) {
            parse::parse(&source.text, file, &mut rules)?;
        }
    }
    Ok(rules)
}
