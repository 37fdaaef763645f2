//! Turns each method pattern into a constructor field whose trait has that one method.
//!
//! In: `surface`. Out: `surface` with no method patterns. Default patterns stay, since they need types.
//!
//! ```text
//! override [s]@(C x y).m z = e  =>  override C x y = trait [s] => { m z = e }
//! ```

use fiplus_ir::Cx;
use fiplus_ir::surface::{ExprKind, Field, FieldKind, Program, Rewrite, Sugar, Trait};

use crate::{Outcome, Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new(
    "method-patterns",
    "turn method patterns into fields that hold traits",
    Transform::Surface(run),
);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Outcome<Program<'a>> {
    Ok(program.desugar(session.cx, Sugar::MethodPatterns, &mut MethodPatterns(session.cx)))
}

struct MethodPatterns<'a>(Cx<'a>);

impl<'a> Rewrite<'a> for MethodPatterns<'a> {
    fn field(&mut self, field: Field<'a>) -> Field<'a> {
        let FieldKind::Method { this, constructor, params } = field.kind else { return field };
        let cx = self.0;
        let span = field.label.span.to(field.span);
        let method = Field { kind: FieldKind::Plain, is_override: false, span, ..field };
        let body = cx.surface_expr(ExprKind::Record(cx.list([method])), span);
        let inner = cx.alloc(Trait { this, implements: None, inherits: None, body });
        let value = cx.surface_expr(ExprKind::Trait(inner), field.span);
        Field { kind: FieldKind::Plain, label: constructor, params, value, ..field }
    }
}
