//! The type checker.
//!
//! In: `surface` with no sugar. Out: `core`, in which every node has its type, every use of subtyping is an
//! `Upcast`, and the constructs that need types remain as `core::Sugar`.
//!
//! Types are inferred bottom-up. What a signature or an annotation expects only fills in missing annotations
//! (see [`expected`]). After an error the checker goes on with whatever does not depend on the faulty part.

mod aliases;
mod bindings;
mod branches;
mod calls;
mod default_patterns;
mod entries;
mod expected;
mod explain;
mod expressions;
mod functions;
mod items;
mod merges;
mod operators;
mod records;
mod reshape;
mod scope;
mod sorts;
mod traits;
mod type_names;
mod types;
mod units;

use fiplus_ir::core::{self, ExprKind};
use fiplus_ir::types::Type;
use fiplus_ir::{Cx, Diagnostic, Span, surface};
use indexmap::IndexMap;

use crate::cp::parse::Unread;
use crate::{Outcome, Pass, Session, Transform};
pub use entries::TopLevel;

pub(crate) const PASS: Pass =
    Pass::new("check", "infer types and make every upcast explicit", Transform::Check(run));

/// Checking stops at the item that brings the errors to this many.
const MAX_ERRORS: usize = 100;

fn run<'a>(session: &Session<'a>, program: surface::Program<'a>) -> Outcome<core::Program<'a>> {
    let mut checker = Checker {
        cx: session.cx,
        unread: session.salvage.get().map(|salvage| salvage.unread.clone()).unwrap_or_default(),
        modules: Vec::new(),
        module: 0,
        terms: Default::default(),
        type_variables: Default::default(),
        aliases: Default::default(),
        rechecks: 0,
        errors: IndexMap::new(),
        warnings: IndexMap::new(),
    };
    let checked = match &mut *session.top_level.borrow_mut() {
        Some(top_level) => checker.entry(program, top_level),
        None => checker.program(program, session.options.unit.as_ref().is_some_and(|unit| unit.is_library)),
    };
    checker.warnings.into_values().for_each(|warning| session.warn(warning));
    match checked {
        Ok(program) if checker.errors.is_empty() => Ok(program),
        _ => Err(checker.errors.into_values().collect()),
    }
}

struct Checker<'a> {
    cx: Cx<'a>,
    unread: Unread<'a>,
    modules: Vec<items::Module<'a>>,
    /// The module whose top-level names are in scope.
    module: usize,
    terms: scope::Terms<'a>,
    type_variables: crate::scope::Scope<'a, Type<'a>>,
    aliases: aliases::Aliases<'a>,
    /// How many of the enclosing merges are checked twice.
    rechecks: usize,
    /// One for each place, since a default pattern or an alias is checked many times.
    errors: IndexMap<Span, Diagnostic>,
    warnings: IndexMap<Span, Diagnostic>,
}

/// Proof that an error has been recorded, so that what depends on the faulty part can fail in silence.
#[derive(Clone, Copy, Debug)]
struct Reported;

type Checked<T> = Result<T, Reported>;

/// Like `collect`, but it runs the iterator to its end, so that every error is reported.
fn all<T>(results: impl IntoIterator<Item = Checked<T>>) -> Checked<Vec<T>> {
    let results: Vec<Checked<T>> = results.into_iter().collect();
    results.into_iter().collect()
}

impl<'a> Checker<'a> {
    fn fail<T>(&mut self, error: Diagnostic) -> Checked<T> {
        self.errors.entry(error.span()).or_insert(error);
        Err(Reported)
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.warnings.entry(warning.span()).or_insert(warning);
    }

    fn node(&self, kind: ExprKind<'a>, ty: Type<'a>, span: Span) -> core::Expr<'a> {
        self.cx.core_expr(kind, ty, span)
    }

    fn sugar(&self, sugar: core::Sugar<'a>, ty: Type<'a>, span: Span) -> core::Expr<'a> {
        self.node(ExprKind::Sugar(sugar), ty, span)
    }

    /// To a type that is known to be a supertype.
    fn upcast(&self, value: core::Expr<'a>, target: Type<'a>) -> core::Expr<'a> {
        if value.ty == target { value } else { self.node(ExprKind::Upcast(value), target, value.span) }
    }

    /// To a type that must be a supertype. `subject` is what an error calls the value.
    fn coerce(&mut self, value: core::Expr<'a>, target: Type<'a>, subject: &str) -> Checked<core::Expr<'a>> {
        match self.mismatch(value.span, subject, value.ty, target) {
            Some(error) => self.fail(error),
            None => Ok(self.upcast(value, target)),
        }
    }
}
