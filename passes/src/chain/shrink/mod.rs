//! `shrink` and `inline`: the optimisers of `direct`. They keep types, the order of effects, the sites of
//! failures, and tail calls.
//!
//! ```text
//! let t = {a, b}; t.1                  ⇒  b
//! case inject 0 (v) { x => e | .. }    ⇒  let x = v; e
//! let f = fun [t](x) => e; f[Int](v)   ⇒  let x = v; e with Int for t
//! ```
//!
//! `shrink` inlines a function only if that is its one use, and `inline` also copies small ones. Each round
//! reduces from the first binding to the last, and then sweeps back to drop what is unused.

mod copy;
mod nest;
mod reduce;
mod sweep;
#[cfg(test)]
mod tests;

use fiplus_ir::direct::{Binding, Builder, Expr, ExprKind, ExprNode, Program};
use fiplus_ir::{Cx, Span};

use crate::{Pass, Session, Transform};
use reduce::Reducer;

pub(crate) const PASS: Pass = Pass::new(
    "shrink",
    "reduce known values and functions that are called once, and drop unused definitions",
    Transform::Direct(|session, program| run(session, program, false)),
)
.optional();

pub(crate) const INLINE: Pass = Pass::new(
    "inline",
    "shrink, and copy small functions to their calls",
    Transform::Direct(|session, program| run(session, program, true)),
)
.optional();

const MOST_ROUNDS: usize = 6;

/// How many nodes may be copied in all, besides a few for each of the program's.
const SPARE_FUEL: usize = 5_000;

fn run<'a>(session: &Session<'a>, program: Program<'a>, duplicates: bool) -> Program<'a> {
    optimise(session.cx, program, duplicates, |counter, amount| session.count(counter, amount))
}

fn optimise<'a>(
    cx: Cx<'a>,
    program: Program<'a>,
    duplicates: bool,
    count: impl Fn(&str, usize),
) -> Program<'a> {
    let mut fuel = SPARE_FUEL + 3 * program.size();
    let mut swept = sweep::sweep(cx, program.body);
    for _ in 0..MOST_ROUNDS {
        let mut reducer = Reducer::new(cx, swept.called_once, duplicates, &mut fuel);
        swept = sweep::sweep(cx, reducer.enclosed(swept.body));
        count("calls inlined", reducer.inlined);
        count("known values used", reducer.folded);
        if reducer.inlined + reducer.folded == 0 {
            break;
        }
    }
    Program { body: with_result_at(cx, swept.body, program.body.as_block().1.span), ..program }
}

/// The result's span is where an uncaught exception is reported, and an operation's is where it fails.
fn with_result_at<'a>(cx: Cx<'a>, body: Expr<'a>, span: Span) -> Expr<'a> {
    let (bindings, mut result) = body.as_block();
    let (b, mut bindings) = (Builder::new(cx, span), bindings.to_vec());
    if result.span != span && matches!(result.kind, ExprKind::Operation(..)) {
        result = b.share(&mut bindings, result);
    }
    block(cx, &bindings, b.node(result.kind, result.ty), body)
}

/// A block in place of `old`, whose type it takes: the result's may mention what the block unpacks.
fn block<'a>(cx: Cx<'a>, bindings: &[Binding<'a>], result: Expr<'a>, old: Expr<'a>) -> Expr<'a> {
    if bindings.is_empty() {
        return result;
    }
    cx.alloc(ExprNode { kind: ExprKind::Block(cx.list(bindings.iter().copied()), result), ..*old })
}

/// How many of a node's first children always run, in order, before it does anything itself.
fn strict_children(expr: Expr<'_>) -> usize {
    use ExprKind::*;
    match expr.kind {
        Literal(_) | Var(_) | Lambda(_) | Block(..) | Handle(..) | CallCc(_) => 0,
        If(..) | Case(..) | Fail(..) | Raise(_) => 1,
        IfTag { .. } | Throw(..) => 2,
        Call { arguments, .. } => 1 + arguments.len(),
        Operation(_, operands) => operands.len(),
    }
}
