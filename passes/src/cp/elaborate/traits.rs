//! Turns a trait into a function of self.
//!
//! ```text
//! trait [self] => b              ⟶   \self -> b
//! trait [self] inherits p => b   ⟶   \self -> let super = p self in (super : Kept) , b
//! ```
//!
//! So p is evaluated and applied once for each object, which shares the inherited fields with `super`.

use fiplus_ir::core::{ExprKind, Form, Program, Sugar};

use super::eliminate;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("traits", "turn a trait into a function of self", Transform::Core(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    eliminate(session, program, Form::Trait, |build, expr, sugar| {
        let Sugar::Trait { this, parent, body } = sugar else { return None };
        let body = parent.map_or(body, |parent| {
            let inherited = build.upcast(build.var(parent.var), parent.kept);
            build.let_in(
                parent.var,
                build.apply(parent.value, build.var(this)),
                build.merge([inherited, body]),
            )
        });
        Some(build.typed(ExprKind::Lambda(this, build.upcast(body, build.sides(expr.ty).1)), expr.ty))
    })
}
