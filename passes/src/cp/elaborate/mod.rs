//! Takes the sugar that needs types out of `core`, one form at a time.
//!
//! An upcast chooses by the order of its operand's components, so every pass gives a replacement exactly the
//! type of the node that it replaces.

pub(crate) mod aliases;
mod build;
pub(crate) mod by_need;
pub(crate) mod exclusions;
pub(crate) mod exports;
pub(crate) mod lazy_fields;
pub(crate) mod named_parameters;
pub(crate) mod new;
pub(crate) mod opens;
pub(crate) mod renames;
pub(crate) mod sequences;
pub(crate) mod trait_merges;
pub(crate) mod traits;
pub(crate) mod updates;

use fiplus_ir::core::{Expr, ExprKind, Form, Program, Sugar};

use crate::Session;
use build::Build;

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
