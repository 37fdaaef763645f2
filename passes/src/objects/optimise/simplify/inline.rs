//! Functions, and which calls to inline.
//!
//! Engines inline plain calls well themselves. What they cannot do is see through an object or a closure that
//! a call returns or takes, so those are the calls that are worth code here.

use fiplus_ir::Name;
use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Expr, ExprKind, Var};
use rustc_hash::FxHashMap;

use super::{Demand, Frame, Operand, Simplifier};
use crate::objects::optimise::effects::{binds_type, is_atom, is_suspension};
use crate::objects::optimise::tails::own_tails;

// Sizes count operations, and each function or cell as several.
const CLOSURE_SIZE: usize = 6;
/// No larger than the call and its set-up.
const TINY: usize = 3;
/// The most that is copied to save building one argument.
const SMALL: usize = 40;
/// The most that the copies of one function add up to, after the first.
const COPIES: usize = 1500;
const DEEPEST: usize = 64;

pub(super) struct Inliner<'a> {
    summaries: FxHashMap<Var<'a>, Summary>,
    /// The functions and cells whose bodies are being copied.
    active: Vec<Var<'a>>,
    /// How much more code may be copied, and how much of that may stay beside its original.
    work: usize,
    growth: usize,
    pub inlined: usize,
}

impl Inliner<'_> {
    pub fn for_size(size: usize) -> Self {
        let (work, growth) = (4 * size + 100_000, size / 4 + 10_000);
        Inliner { summaries: FxHashMap::default(), active: Vec::new(), work, growth, inlined: 0 }
    }
}

#[derive(Clone, Copy, Default)]
struct Summary {
    size: usize,
    has_closures: bool,
    is_recursive: bool,
    /// One of its branches gives a new function, which `split-choices` can bring to a call.
    chooses_function: bool,
    /// A copy would bind a type variable twice.
    is_generic: bool,
    copied: usize,
}

impl<'a> Simplifier<'a> {
    pub(super) fn lambda(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let ExprKind::Lambda(params, body) = expr.kind else { return expr };
        let params = self.cx.list(params.iter().map(|&param| self.rename(param)));
        expr.with_kind(self.cx, ExprKind::Lambda(params, self.body(body)))
    }

    /// A function that only passes its parameters on is the function that it calls.
    pub(super) fn function(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let lambda = self.lambda(expr);
        if let ExprKind::Lambda(params, body) = lambda.kind
            && let ExprKind::Call(callee, arguments) = body.kind
            && callee.as_var().is_some_and(|callee| !params.contains(&callee))
            && params.iter().copied().map(Some).eq(arguments.iter().map(|argument| argument.as_var()))
        {
            self.uses.remove(callee);
            return callee;
        }
        lambda
    }

    pub(super) fn call(
        &mut self,
        expr: Expr<'a>,
        function: Expr<'a>,
        arguments: &[Expr<'a>],
        demand: Demand<'a>,
    ) -> Expr<'a> {
        let callee = self.operand(function, Name::NONE, Demand::TakenApart);
        let arguments: Vec<Operand<'a>> =
            arguments.iter().map(|argument| self.operand(argument, Name::NONE, Demand::Opaque)).collect();
        if let Some(var) = callee.atom.as_var()
            && let Some(ExprKind::Lambda(params, body)) = self.value_of(callee.atom).map(|value| value.kind)
            && params.len() == arguments.len()
            && self.is_worth_inlining(callee, params, body, &arguments, demand)
        {
            params
                .iter()
                .zip(&arguments)
                .for_each(|(param, argument)| self.suggest(argument.atom, param.name));
            let bind = |(&param, argument): (&Var<'a>, &Operand<'a>)| {
                (param, Operand { is_sole: argument.is_sole && self.uses.of(param).count == 1, ..*argument })
            };
            let frame = params.iter().zip(&arguments).map(bind).collect();
            if let Some(result) = self.copy_in(frame, var, body, demand) {
                self.inliner.inlined += 1;
                return result;
            }
        }
        let arguments = self.cx.list(arguments.iter().map(|argument| argument.atom));
        expr.with_kind(self.cx, ExprKind::Call(callee.atom, arguments))
    }

    fn is_worth_inlining(
        &mut self,
        callee: Operand<'a>,
        params: &[Var<'a>],
        body: Expr<'a>,
        arguments: &[Operand<'a>],
        demand: Demand<'a>,
    ) -> bool {
        let Some(var) = callee.atom.as_var() else { return false };
        let summary = self.summary(var, body);
        if summary.is_recursive || summary.size <= TINY {
            return !summary.is_recursive;
        }
        let result = self.value_of(body.as_block().1);
        let builds = summary.chooses_function
            || result.is_some_and(|result| is_data(result) || matches!(result.kind, ExprKind::Lambda(..)));
        // Only once a trait is inlined can its self be untied.
        let takes_self = arguments.iter().any(|argument| {
            argument.atom.as_var().and_then(|var| self.scope.selves.get(&var))
                == Some(&self.scope.position.region)
        });
        let gives = builds && demand != Demand::Opaque || takes_self;
        let taken_apart =
            params.iter().zip(arguments).filter(|&(&param, _)| self.uses.of(param).is_taken_apart);
        let (mut takes_function, mut takes_data) = (false, false);
        for value in taken_apart.filter_map(|(_, argument)| self.value_of(argument.atom)) {
            takes_function |= matches!(value.kind, ExprKind::Lambda(..));
            takes_data |= is_data(value);
        }
        if callee.is_sole {
            let is_top_level = self.known[&var].position.is_some_and(|at| at.region == 0);
            let keeps_its_name = is_top_level && var.name != Name::NONE;
            // At the top level, this is the trait of a `new` that needs no self.
            let is_trait = builds && summary.has_closures && self.scope.position.region == 0;
            return !keeps_its_name || is_trait || gives || takes_function || takes_data;
        }
        // Left for `uncurry` and `factories`, which need no copies.
        let is_curried = matches!(body.as_block().1.kind, ExprKind::Lambda(..)) && summary.size > SMALL / 2;
        let is_new = matches!(demand, Demand::Finishes(this) if arguments.last().is_some_and(|last| last.atom.as_var() == Some(this)));
        if is_curried || is_new {
            return false;
        }
        let is_affordable = summary.size <= self.inliner.growth
            && (takes_self || summary.copied == 0 || summary.copied + summary.size <= COPIES);
        let pays = gives
            || takes_function && summary.size <= 2 * SMALL
            || takes_data && summary.size <= SMALL && !summary.has_closures;
        if pays && is_affordable {
            self.inliner.growth -= summary.size;
            self.inliner.summaries.insert(var, Summary { copied: summary.copied + summary.size, ..summary });
        }
        pays && is_affordable
    }

    /// The body of the cell `var`, simplified again here. `None` if that is too much work.
    pub(super) fn copy_of(&mut self, var: Var<'a>, body: Expr<'a>, demand: Demand<'a>) -> Option<Expr<'a>> {
        self.copy_in(Frame::default(), var, body, demand)
    }

    fn copy_in(
        &mut self,
        frame: Frame<'a>,
        var: Var<'a>,
        body: Expr<'a>,
        demand: Demand<'a>,
    ) -> Option<Expr<'a>> {
        let summary = self.summary(var, body);
        let active = &self.inliner.active;
        if summary.is_generic || active.len() >= DEEPEST || active.contains(&var) {
            return None;
        }
        self.inliner.work = self.inliner.work.checked_sub(summary.size + 1)?;
        self.inliner.active.push(var);
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = self.simplify(body, demand);
        self.frame = outer;
        self.inliner.active.pop();
        Some(result)
    }

    fn summary(&mut self, var: Var<'a>, body: Expr<'a>) -> Summary {
        *self.inliner.summaries.entry(var).or_insert_with(|| {
            let mut summary = Summary::default();
            body.walk(&mut |expr| {
                summary.size += match expr.kind {
                    ExprKind::Block(..) => 0,
                    ExprKind::Object(slots) => slots.len(),
                    ExprKind::Tuple(items) => items.len(),
                    _ if is_suspension(expr) => CLOSURE_SIZE,
                    _ => usize::from(!is_atom(expr)),
                };
                summary.has_closures |= is_suspension(expr);
                summary.is_recursive |= expr.as_var() == Some(var);
                summary.is_generic |= binds_type(expr);
            });
            let results = own_tails(body);
            summary.chooses_function =
                results.len() > 1 && results.iter().any(|result| matches!(result.kind, ExprKind::Lambda(..)));
            summary
        })
    }
}

/// Whether it builds something that can be read at compile time.
fn is_data(value: Expr<'_>) -> bool {
    use ExprKind::{Inject, Object, Tuple};
    matches!(value.kind, Object(_) | Inject(..) | Tuple(_) | ExprKind::Primitive(Primitive::Update, _))
}
