//! A chain of tests of one variable against 0, 1, 2 and so on, as a `switch`. A `case` on a tag is such a chain.

use fiplus_ir::js::{self, StmtKind};
use fiplus_ir::literal::{Operator, Primitive};
use fiplus_ir::object::{Expr, ExprKind};
use fiplus_ir::types::Base;

use super::control::{Sink, Target};
use super::{Emitter, Source};

/// Fewer read better as `if`s, and are as fast.
const FEWEST_CASES: usize = 4;

/// The variable, and the expression for each of its values. The last is for all others.
pub(super) fn chain<'a>(mut expr: Expr<'a>) -> Option<(Expr<'a>, Vec<Expr<'a>>)> {
    let (mut subject, mut cases) = (None, Vec::new());
    while let ExprKind::If(condition, then, otherwise) = expr.kind
        && let ExprKind::Primitive(Primitive::Base(Operator::Equal, Base::Int), &[tested, value]) =
            condition.kind
        && tested.as_var().is_some()
        && value.as_offset() == Some(cases.len())
        && subject.get_or_insert(tested).as_var() == tested.as_var()
    {
        cases.push(then);
        expr = otherwise;
    }
    cases.push(expr);
    Some((subject?, cases)).filter(|(_, cases)| cases.len() >= FEWEST_CASES)
}

impl<'a, S: Source<'a>> Emitter<'a, S> {
    pub(super) fn switch<B: Copy>(
        &mut self,
        js: js::Builder<'a>,
        subject: js::Expr<'a>,
        cases: &[B],
        target: Target<'a>,
        take: impl Fn(&mut Self, B, Target<'a>),
    ) {
        let exit = (target.sink != Sink::Return).then_some(StmtKind::Break(None));
        let cases = self
            .cx
            .list(cases.iter().map(|&case| self.block(|this| take(this, case, Target { exit, ..target }))));
        self.push(js.span, StmtKind::Switch(subject, cases));
        target.exit.into_iter().for_each(|exit| self.push(js.span, exit));
    }
}
