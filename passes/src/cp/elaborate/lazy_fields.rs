//! Marks the fields that are evaluated at their first use.
//!
//! They are those of a record literal that is the body of a trait, `fix` or `fold`, looking through upcasts,
//! merges, `let`, `open`, `if` and `switch`:
//!
//! ```text
//! trait [self] => {a = self.b}   ⟶   trait [self] => {lazy a = self.b}
//! ```
//!
//! A field that is already a value, as a method is, stays strict, since no program can tell.

use fiplus_ir::core::{Case, Expr, ExprKind, ExprNode, Form, Program, Sugar};

use super::without;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("lazy-fields", "mark the fields of trait, fix and fold bodies as lazy", Transform::Core(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    // Later passes move other records into such bodies, and those are strict.
    if !program.sugar.contains(Form::ImplicitLaziness) {
        return program;
    }
    without(program, Form::ImplicitLaziness).rewrite(session.cx, &mut |expr| {
        let kind = match expr.kind {
            ExprKind::Fix(var, body) => ExprKind::Fix(var, delay(session, body)),
            ExprKind::Fold(body) => ExprKind::Fold(delay(session, body)),
            ExprKind::Sugar(Sugar::Trait { this, parent, body }) => {
                ExprKind::Sugar(Sugar::Trait { this, parent, body: delay(session, body) })
            }
            _ => return expr,
        };
        session.cx.alloc(ExprNode { kind, ..*expr })
    })
}

fn delay<'a>(session: &Session<'a>, body: Expr<'a>) -> Expr<'a> {
    let (cx, inside) = (session.cx, |part| delay(session, part));
    let kind = match body.kind {
        ExprKind::Record { label, value, .. } if !is_value(value) => {
            session.count("lazy fields", 1);
            ExprKind::Record { label, value, lazy: true }
        }
        ExprKind::Upcast(_) | ExprKind::Merge(_) => return body.map_children(cx, &mut |part| inside(part)),
        ExprKind::Let(var, value, rest) => ExprKind::Let(var, value, inside(rest)),
        ExprKind::If(condition, then, otherwise) => ExprKind::If(condition, inside(then), inside(otherwise)),
        ExprKind::Switch(scrutinee, cases) => ExprKind::Switch(
            scrutinee,
            cx.list(cases.iter().map(|case| Case { body: inside(case.body), ..*case })),
        ),
        ExprKind::Sugar(Sugar::Alias(var, path, rest)) => {
            ExprKind::Sugar(Sugar::Alias(var, path, inside(rest)))
        }
        ExprKind::Sugar(Sugar::Open { record, fields, body }) => {
            ExprKind::Sugar(Sugar::Open { record, fields, body: inside(body) })
        }
        _ => return body,
    };
    cx.alloc(ExprNode { kind, ..*body })
}

/// Whether neither evaluating it nor any upcast of it can fail or have an effect.
pub(super) fn is_value(expr: Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Literal(_) | ExprKind::Lambda(..) | ExprKind::TypeLambda(..) => true,
        ExprKind::Sugar(Sugar::Trait { .. }) => true,
        ExprKind::Upcast(value) => is_value(value),
        _ => false,
    }
}
