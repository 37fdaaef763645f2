//! Makes the `new` of each constructor call explicit.
//!
//! In: `surface`. Out: `surface` in which an upper-case name is a plain variable.
//!
//! ```text
//! C @T a  =>  new ($C @T a)
//! C       =>  new $C
//! ```

use fiplus_ir::Cx;
use fiplus_ir::surface::{Expr, ExprKind, Program, Rewrite, Sugar};

use crate::{Outcome, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("constructor-calls", "put the new around each constructor call", Transform::Surface(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Outcome<Program<'a>> {
    Ok(program.desugar(session.cx, Sugar::Constructors, &mut Constructors(session.cx)))
}

struct Constructors<'a>(Cx<'a>);

impl<'a> Rewrite<'a> for Constructors<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let ExprKind::Construct(name, arguments) = expr.kind else { return expr };
        self.0.surface_expr(ExprKind::New(self.0.surface_call(name, arguments, expr.span)), expr.span)
    }
}
