//! `uncurry`: where every function of a class does nothing but return a function, they take all their
//! arguments at once. This holds for methods and function arguments as much as for known functions.
//!
//! ```text
//! \x -> \y -> e    =>  \x, y -> e
//! f(a)             =>  \y -> f(a, y)      -- which `simplify` inlines where it is called
//! ```

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Builder, Expr, ExprKind, Program, Var};
use rustc_hash::FxHashMap;

use super::effects::{is_atom, is_cheap, is_suspension};
use super::flow::{Flow, Part, Place};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("uncurry", "pass the arguments of curried functions at once", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare]);

/// How many cheap operations may stand between two parameters. A partial application repeats them.
const WORK_BETWEEN: usize = 60;
const MOST_LEVELS: usize = 32;

/// The parameters of one function of a nest.
type Params<'a> = &'a [Var<'a>];

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let flow = Flow::of(program.body);
    let mut levels: FxHashMap<Place, Vec<Params<'a>>> = FxHashMap::default();
    program.body.walk(&mut |expr| {
        if matches!(expr.kind, ExprKind::Lambda(..)) && !flow.escapes(flow.place(expr)) {
            let mut own: Vec<_> = nest(expr).map(|(params, _)| params).take(MOST_LEVELS + 1).collect();
            // Not cut short: `partial` needs the class of a function's result to take fewer levels than its own.
            if own.len() > MOST_LEVELS {
                own.truncate(1);
            }
            let shared = levels.entry(flow.class(expr)).or_insert_with(|| own.clone());
            // Fields that were uncurried apart can meet later, as extra keys that nobody calls.
            shared.truncate(shared.iter().zip(&own).take_while(|(a, b)| a.len() == b.len()).count());
        }
    });
    levels.retain(|_, levels| levels.len() > 1);
    session.count("classes uncurried", levels.len());
    if levels.is_empty() {
        return program;
    }
    Program { body: Uncurrier { cx: session.cx, flow, levels }.rewrite(program.body), ..program }
}

/// The parameters and body of a function, and of each that it returns at once.
fn nest<'a>(function: Expr<'a>) -> impl Iterator<Item = (Params<'a>, Expr<'a>)> {
    let parts = |expr: Expr<'a>| {
        if let ExprKind::Lambda(params, body) = expr.kind { Some((params, body)) } else { None }
    };
    std::iter::successors(parts(function), move |(_, body)| {
        let (bindings, result) = body.as_block();
        let mut work = 0;
        let mut values = bindings.iter().flat_map(Binding::definitions);
        parts(result).filter(|_| values.all(|definition| is_repeatable(definition.value, &mut work)))
    })
}

fn is_repeatable(expr: Expr<'_>, work: &mut usize) -> bool {
    *work += usize::from(!is_atom(expr));
    let mut repeatable = is_cheap(expr) && *work <= WORK_BETWEEN;
    if !is_suspension(expr) {
        expr.for_each_child(&mut |child| repeatable = repeatable && is_repeatable(child, work));
    }
    repeatable
}

struct Uncurrier<'a> {
    cx: Cx<'a>,
    flow: Flow<'a>,
    /// For each class that changes, the parameter lists that one of its functions now takes together.
    levels: FxHashMap<Place, Vec<Params<'a>>>,
}

impl<'a> Uncurrier<'a> {
    fn rewrite(&self, expr: Expr<'a>) -> Expr<'a> {
        let build = Builder::new(self.cx, expr.span);
        match expr.kind {
            ExprKind::Lambda(..) if let Some(levels) = self.levels.get(&self.flow.class(expr)) => {
                let (mut params, mut between, mut result) = (Vec::new(), Vec::new(), expr);
                for (own, body) in nest(expr).take(levels.len()) {
                    params.extend(own);
                    between.extend(body.as_block().0);
                    result = body.as_block().1;
                }
                let between = self.rewrite_bindings(&between);
                let body = build.block(between, self.rewrite(result));
                expr.with_kind(self.cx, ExprKind::Lambda(self.cx.list(params), body))
            }
            ExprKind::Call(..) if let Some((function, given, missing)) = self.application(expr) => {
                let mut bindings = Vec::new();
                let mut share = |operand| build.share(&mut bindings, self.rewrite(operand));
                let (function, arguments) = (share(function), given.into_iter().map(share).collect());
                let partial = self.partial(expr, Some(self.flow.place(expr)), missing, function, arguments);
                build.block(bindings, partial)
            }
            _ => expr.map_children(self.cx, &mut |child| self.rewrite(child)),
        }
    }

    /// The longest chain of calls here that one function now takes together: that function, the arguments that
    /// it is given, and the parameters that are left.
    fn application(&self, call: Expr<'a>) -> Option<(Expr<'a>, Vec<Expr<'a>>, &[Params<'a>])> {
        let (mut function, mut lists, mut longest) = (call, Vec::new(), None);
        while let ExprKind::Call(inner, arguments) = function.kind {
            function = inner;
            lists.push(arguments);
            match self.levels.get(&self.flow.class(inner)).and_then(|levels| levels.get(lists.len()..)) {
                Some(missing) => longest = Some((inner, lists.len(), missing)),
                // Only the last call of a chain can have a callee that stays as it is.
                None if lists.len() > 1 => break,
                None => {}
            }
        }
        let (function, calls, missing) = longest?;
        Some((function, lists[..calls].iter().rev().flat_map(|list| list.iter().copied()).collect(), missing))
    }

    fn rewrite_bindings(&self, bindings: &[Binding<'a>]) -> Vec<Binding<'a>> {
        bindings
            .iter()
            .map(|binding| binding.map(self.cx, &|var| var, &mut |value| self.rewrite(value)))
            .collect()
    }

    /// A function that takes the `missing` parameters, grouped as those at `place` now are, and then calls.
    fn partial(
        &self,
        call: Expr<'a>,
        place: Option<Place>,
        missing: &[Params<'a>],
        function: Expr<'a>,
        mut arguments: Vec<Expr<'a>>,
    ) -> Expr<'a> {
        if missing.is_empty() {
            return call.with_kind(self.cx, ExprKind::Call(function, self.cx.list(arguments)));
        }
        let levels = place.and_then(|place| self.levels.get(&self.flow.classes.class(place)));
        let (taken, missing) = missing.split_at(levels.map_or(1, Vec::len).min(missing.len()));
        let params =
            self.cx.list(taken.concat().iter().map(|param| self.cx.object_var(param.name, param.shape)));
        arguments.extend(params.iter().map(|&param| Builder::new(self.cx, call.span).var(param)));
        let result =
            taken.iter().try_fold(place, |place, _| Some(self.flow.classes.find_part(place?, Part::Result)));
        let body = self.partial(call, result.flatten(), missing, function, arguments);
        call.with_kind(self.cx, ExprKind::Lambda(params, body))
    }
}
