//! Turns a merge of traits into one function that gives them all the same self.
//!
//! ```text
//! a , b , c   ⟶   let f = a in let g = b in let h = c in \self -> f self , g self , h self
//! ```
//!
//! Nested merges become one, since each level would otherwise copy self and the results again.

use fiplus_ir::core::{Expr, ExprKind, Form, Program, Sugar};

use super::{Build, without};
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("trait-merges", "turn a merge of traits into one function of self", Transform::Core(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    without(program.map(session.cx, &mut |root| expand(session, root)), Form::MergeTraits)
}

fn expand<'a>(session: &Session<'a>, expr: Expr<'a>) -> Expr<'a> {
    if !matches!(expr.kind, ExprKind::Sugar(Sugar::MergeTraits(_))) {
        return expr.map_children(session.cx, &mut |child| expand(session, child));
    }
    session.count("expanded", 1);
    let (build, mut traits) = (Build::at(session.cx, expr), Vec::new());
    collect(session, expr, &mut traits);
    build.sharing(&traits, |traits| {
        build.function_of_self(expr.ty, |this| build.merge(traits.iter().map(|each| build.apply(each, this))))
    })
}

fn collect<'a>(session: &Session<'a>, expr: Expr<'a>, traits: &mut Vec<Expr<'a>>) {
    match expr.kind {
        ExprKind::Sugar(Sugar::MergeTraits(parts)) => {
            parts.iter().for_each(|part| collect(session, part, traits))
        }
        _ => traits.push(expand(session, expr)),
    }
}
