//! `-O1`: removes copies and coercions by equality saturation.
//!
//! Takes and gives `object` with destinations, or bare with tuples. Top-level definitions keep their names and representation, and
//! each is optimised alone. No effect or failure is dropped, repeated or reordered.
//!
//! Effects and binders stay out of the e-graph, as in Cranelift. They form a `skeleton`, and each tree of
//! object operations in it is saturated by itself (`egraph`). So that a tree shows more, `sink` moves
//! operations into branches and `split` lets a variable bring its definition along. Then `tidy` removes
//! what is no longer used, which may give the next round more to do. Last, `spell` writes what is left
//! as stores and literals.

mod egraph;
mod explain;
mod knowledge;
mod sink;
mod skeleton;
mod spell;
mod split;
mod tidy;
pub(crate) mod workers;

use fiplus_ir::object::{Expr, ExprKind, Program};

use self::egraph::Saturator;
use self::knowledge::Knowledge;
use self::skeleton::Skeleton;
use super::uses::Uses;
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("saturate", "remove copies and coercions by equality saturation", Transform::Object(saturate))
        .optional()
        .takes(&[Form::Destinations]);

/// The same for a program that is bare from the start, whose records are tuples.
pub(crate) const BARE: Pass = PASS.takes(&[Form::Bare]);

const MOST_ROUNDS: usize = 6;

fn saturate<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let cx = session.cx;
    let Ok(mut saturator) = Saturator::new(session).map_err(|error| session.refuse(error)) else {
        return program;
    };
    let mut knowledge = Knowledge::default();
    let mut optimise = |mut expr: Expr<'a>| {
        let mut size = expr.size();
        for _ in 0..MOST_ROUNDS {
            (knowledge.uses, knowledge.contents) = (Uses::count(expr), Default::default());
            let (saturator, replacements) = (&mut saturator, Default::default());
            let simplified =
                Skeleton { cx, session, saturator, knowledge: &mut knowledge, replacements }.expr(expr);
            expr = tidy::tidy(cx, &mut knowledge, simplified);
            if std::mem::replace(&mut size, expr.size()) == size {
                break;
            }
        }
        expr
    };
    let body = match program.body.kind {
        ExprKind::Block(..) => program.body.map_children(cx, &mut optimise),
        _ => optimise(program.body),
    };
    let optimised = Program { body, ..program };
    if let Some(suspects) = saturator.suspects()
        && let Err(invalid) = optimised.verify(cx)
    {
        session.refuse(suspects.also(invalid.span(), "in this expression").note(invalid.message));
        return program;
    }
    if session.options.explain {
        session.explain(&explain::explain(cx, program.body, body, &saturator.ledger));
    }
    Program { body: spell::spell(session, body), ..program }
}
