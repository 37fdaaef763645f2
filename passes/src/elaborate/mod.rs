//! Takes the sugar that needs types out of `core`, one form at a time.
//!
//! An upcast chooses by the order of its operand's components, so every pass gives a replacement exactly the
//! type of the node that it replaces.

mod aliases;
mod build;
mod exclusions;
mod lazy_fields;
mod named_parameters;
mod new;
mod opens;
mod renames;
mod sequences;
mod trait_merges;
mod traits;
mod updates;

use fiplus_ir::core::{Expr, ExprKind, Form, Program, Sugar};

use crate::{Pass, Session};
use build::Build;

pub(crate) const PASSES: &[Pass] = &[
    // First, while a record that is a trait's body can be told from one that merely ends up there.
    lazy_fields::PASS,
    // These two make aliases. After the third, reading a variable has no effect.
    named_parameters::PASS,
    opens::PASS,
    aliases::PASS,
    sequences::PASS,
    exclusions::PASS,
    updates::PASS,
    renames::PASS,
    trait_merges::PASS,
    traits::PASS,
    new::PASS,
];

/// Removes a form, innermost first. `expand` is given the node and its sugar, and answers `None` for the
/// other forms.
fn eliminate<'a>(
    session: &Session<'a>,
    program: Program<'a>,
    form: Form,
    mut expand: impl FnMut(Build<'a>, Expr<'a>, Sugar<'a>) -> Option<Expr<'a>>,
) -> Program<'a> {
    let program = program.rewrite(session.cx, &mut |expr| {
        let ExprKind::Sugar(sugar) = expr.kind else { return expr };
        let build = Build::at(session.cx, expr);
        expand(build, expr, sugar).map_or(expr, |expansion| {
            session.count("expanded", 1);
            build.upcast(expansion, expr.ty)
        })
    });
    without(program, form)
}

/// Tells the verifier that a form is gone.
fn without(mut program: Program<'_>, form: Form) -> Program<'_> {
    program.sugar = program.sugar.without(form);
    program
}
