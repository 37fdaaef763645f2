//! `split-choices`: where a branch chooses a value that is called or taken apart straight after, that use moves into
//! each branch, where the value is known. So `new (if c then a else b)` costs no more than `new a`.
//!
//! ```text
//! let t = if c then a else b in fix s -> t(s)    =>  if c then fix s -> a(s) else fix s -> b(s)
//! ```

use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Program, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::copy::copy;
use super::effects::{binds_type, contains, is_suspension};
use super::tails::{map_own_tails, own_tails};
use crate::objects::uses::Uses;
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("split-choices", "use a chosen value in the branch that chose it", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare]);

/// The most nodes that the further copies of one use add up to, for a function and for data.
const FUNCTION_COPIES: usize = 1000;
const DATA_COPIES: usize = 150;
/// The most definitions that move.
const LONGEST: usize = 12;

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let (mut chosen, mut called, mut opened) =
        (FxHashMap::default(), FxHashSet::default(), FxHashSet::default());
    program.body.walk(&mut |expr| match expr.kind {
        ExprKind::Call(callee, _) => called.extend(callee.as_var()),
        ExprKind::Read(data, _) | ExprKind::Case(data, _) => opened.extend(data.as_var()),
        _ => {}
    });
    program.body.walk(&mut |expr| {
        for &Definition { var, value } in expr.as_block().0.iter().flat_map(Binding::definitions) {
            let is_built = |tail: &Expr<'a>| matches!(tail.kind, ExprKind::Object(_) | ExprKind::Inject(..));
            match value.kind {
                ExprKind::If(..) | ExprKind::Case(..) if called.contains(&var) => {
                    chosen.insert(var, FUNCTION_COPIES);
                }
                ExprKind::If(..) | ExprKind::Case(..)
                    if opened.contains(&var) && own_tails(value).iter().all(is_built) =>
                {
                    chosen.insert(var, DATA_COPIES);
                }
                _ => {}
            }
        }
    });
    if chosen.is_empty() {
        return program;
    }
    let splitter = Splitter { session, chosen, uses: Uses::count(program.body) };
    Program { body: splitter.rewrite(program.body), ..program }
}

struct Splitter<'s, 'a> {
    session: &'s Session<'a>,
    /// Each with what its copies may add up to.
    chosen: FxHashMap<Var<'a>, usize>,
    uses: Uses<'a>,
}

impl<'a> Splitter<'_, 'a> {
    /// What has been split is left until the next run, so that no copy is copied again.
    fn rewrite(&self, expr: Expr<'a>) -> Expr<'a> {
        let cx = self.session.cx;
        let ExprKind::Block(mut rest, result) = expr.kind else {
            return expr.map_children(cx, &mut |child| self.rewrite(child));
        };
        let (build, mut bindings) = (Builder::new(cx, expr.span), Vec::new());
        while let [binding, later @ ..] = rest {
            rest = later;
            if let Binding::Let(choice) = *binding
                && self.chosen.contains_key(&choice.var)
                && let Some((length, user)) = self.user(choice.var, later, result)
                && let Some(value) = self.split(choice, user)
            {
                let Some([.., Binding::Let(last)]) = later.get(..length) else {
                    return build.block(bindings, value);
                };
                bindings.push(Binding::Let(Definition { value, ..*last }));
                rest = &later[length..];
            } else {
                bindings.push(binding.map(cx, &|var| var, &mut |value| self.rewrite(value)));
            }
        }
        build.block(bindings, self.rewrite(result))
    }

    /// The fewest of the steps that follow which hold every use of `chosen`, and of which only the last gives
    /// anything to the others: their number, and them as one expression.
    fn user(&self, chosen: Var<'a>, later: &[Binding<'a>], result: Expr<'a>) -> Option<(usize, Expr<'a>)> {
        let (mut inside, mut bound) = (Uses::default(), vec![chosen]);
        for position in 0..LONGEST {
            let (var, value) = match later.get(position) {
                Some(Binding::Let(Definition { var, value })) => (Some(*var), *value),
                Some(_) => return None,
                None => (None, result),
            };
            inside.add(value);
            if bound.iter().all(|&var| inside.of(var).total == self.uses.of(var).total) {
                let build = Builder::new(self.session.cx, value.span);
                return Some((position + 1, build.block(later[..position].iter().copied(), value)));
            }
            bound.push(var?);
        }
        None
    }

    fn split(&self, Definition { var, value }: Definition<'a>, user: Expr<'a>) -> Option<Expr<'a>> {
        let cx = self.session.cx;
        let copies = user.size() * (own_tails(value).len() - 1);
        if copies > self.chosen[&var] || !opens_at_once(user, var) || contains(user, &binds_type) {
            return None;
        }
        self.session.count("choices", 1);
        Some(map_own_tails(cx, value, &mut |value| {
            let block = [Binding::Let(Definition { var, value })];
            copy(cx, Builder::new(cx, value.span).block(block, user))
        }))
    }
}

fn opens_at_once<'a>(expr: Expr<'a>, value: Var<'a>) -> bool {
    use ExprKind::{Call, Case, Read};
    let mut found = matches!(expr.kind, Call(subject, _) | Read(subject, _) | Case(subject, _) if subject.as_var() == Some(value));
    if !is_suspension(expr) {
        expr.for_each_child(&mut |child| found = found || opens_at_once(child, value));
    }
    found
}
