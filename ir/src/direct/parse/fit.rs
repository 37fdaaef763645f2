//! Gives each node its type. What never gives a value has the empty type, until its place wants another.

use super::{Parsed, Parser};
use crate::Span;
use crate::direct::typing::expect;
use crate::direct::{Builder, Expr, ExprKind, ExprNode};
use crate::omega::{Con, ConForm};

impl<'a> Parser<'a> {
    /// The node that was read from `start` to here.
    pub(super) fn node(&self, start: Span, kind: ExprKind<'a>) -> Parsed<Expr<'a>> {
        let (cx, void) = (self.cx, self.cx.con_void());
        let mut node = ExprNode { kind, ty: void, span: self.since(start) };
        loop {
            let error = match node.kind.infer(cx) {
                Ok(ty) => {
                    let ty = ty.unwrap_or(void);
                    return self
                        .within_depth(ty.facts.depth, start)
                        .map(|()| cx.alloc(ExprNode { ty, ..node }));
                }
                Err(error) => error,
            };
            let (stored, mut positions) = (cx.alloc(node), 0..);
            let mended = stored.map_children(cx, |child| match error.wanted {
                Some(wanted) if positions.next() == error.child => self.widen(child, wanted),
                _ => child,
            });
            if std::ptr::eq(mended, stored) {
                return Err(error.in_node(&node));
            }
            node = *mended;
        }
    }

    pub(super) fn fit(&self, expr: Expr<'a>, wanted: Con<'a>) -> Parsed<Expr<'a>> {
        let expr = self.widen(expr, wanted);
        expect(self.cx, 0, expr.ty, wanted).map_err(|error| error.among(&[], expr.as_block().1.span))?;
        Ok(expr)
    }

    /// The first branch, at the type of the first of them all that may give a value. The rest must then fit it.
    pub(super) fn first_branch(&self, first: Expr<'a>, rest: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
        let other = rest.into_iter().find(|branch| branch.ty != self.cx.con_void());
        other.map_or(first, |other| self.widen(first, other.ty))
    }

    fn widen(&self, expr: Expr<'a>, ty: Con<'a>) -> Expr<'a> {
        if let (ExprKind::Lambda(lambda), ConForm::Function(wanted)) = (expr.kind, self.cx.whnf(ty).form)
            && lambda.body.ty == self.cx.con_void()
            && let own = Vec::from_iter(lambda.type_params.iter().map(|&var| self.cx.con_of(var)))
            && self.cx.check_type_arguments(wanted, &own).is_ok()
        {
            let body = self.widen(lambda.body, self.cx.open(wanted.result, &own));
            let widened = Builder::new(self.cx, expr.span).lambda(lambda.type_params, lambda.params, body);
            return if widened.ty == expr.ty { expr } else { widened };
        }
        if expr.ty != self.cx.con_void() || self.cx.same_type(expr.ty, ty) {
            return expr;
        }
        let kind = match expr.kind {
            ExprKind::Fail(..) | ExprKind::Raise(_) | ExprKind::Throw(..) | ExprKind::Case(_, []) => {
                expr.kind
            }
            _ => ExprKind::Case(expr, &[]),
        };
        self.cx.alloc(ExprNode { kind, ty, span: expr.span })
    }
}
