//! Spells documents out as calls of the constructors `Comp`, `Str` and `Endl` that are in scope.
//!
//! In: `surface`. Out: `surface` with no documents.
//!
//! ```text
//! ``               =>  Str ""
//! `p q r`          =>  Comp (Comp p q) r       for pieces p, q and r, where
//! text             =>  Str "text"
//! \\               =>  Endl
//! \(e)             =>  Str (toString e)
//! \name@T(e)[doc]  =>  name @T e `doc`
//! ```

use fiplus_ir::literal::{Literal, Operator};
use fiplus_ir::surface::{Argument, Expr, ExprKind, Ident, Piece, PieceKind, Program, Rewrite, Sugar, Unary};
use fiplus_ir::{Cx, Span};

use crate::{Outcome, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("documents", "turn documents into calls of Comp, Str and Endl", Transform::Surface(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Outcome<Program<'a>> {
    Ok(program.desugar(session.cx, Sugar::Documents, &mut Documents(session.cx)))
}

struct Documents<'a>(Cx<'a>);

impl<'a> Rewrite<'a> for Documents<'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let ExprKind::Document(pieces) = expr.kind else { return expr };
        let compose = |left: Expr<'a>, right: Expr<'a>| {
            self.construct("Comp", &[left, right], left.span.to(right.span))
        };
        let composed = pieces.iter().map(|&piece| self.piece(piece)).reduce(compose);
        composed
            .unwrap_or_else(|| self.piece(Piece { kind: PieceKind::Text(self.0.name("")), span: expr.span }))
    }
}

impl<'a> Documents<'a> {
    fn piece(&self, Piece { kind, span }: Piece<'a>) -> Expr<'a> {
        let cx = self.0;
        let string = |kind| self.construct("Str", &[cx.surface_expr(kind, span)], span);
        match kind {
            PieceKind::Text(text) => string(ExprKind::Literal(Literal::String(text))),
            PieceKind::LineBreak => self.construct("Endl", &[], span),
            PieceKind::Interpolation(value) => {
                string(ExprKind::Unary(Unary::Base(Operator::ToString), value))
            }
            PieceKind::Command(name, arguments) if name.is_upper() => {
                cx.surface_expr(ExprKind::Construct(name, arguments), span)
            }
            PieceKind::Command(name, arguments) => cx.surface_call(name, arguments, span),
        }
    }

    fn construct(&self, constructor: &str, arguments: &[Expr<'a>], span: Span) -> Expr<'a> {
        let cx = self.0;
        let arguments = cx.list(arguments.iter().copied().map(Argument::Term));
        cx.surface_expr(ExprKind::Construct(Ident { name: cx.name(constructor), span }, arguments), span)
    }
}
