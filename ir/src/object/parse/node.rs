//! Gives each node that is read its shape.

use super::Parser;
use crate::literal::Primitive;
use crate::object::infer::only_continues;
use crate::object::{Arm, Expr, ExprKind, ExprNode, Loop, Shape};
use crate::syntax::Parsed;
use crate::{Cx, Diagnostic, Span};

impl<'a> Parser<'a> {
    /// The node from `start` to here. Where shapes are only hints, a missing one is `Host`, which promises nothing.
    pub(super) fn node(&mut self, kind: ExprKind<'a>, stated: Option<Shape<'a>>, start: Span) -> Expr<'a> {
        let matters =
            self.state.own.dialect.keeps_shapes() || matches!(kind, ExprKind::Pick(_) | ExprKind::Fix(_));
        let shape =
            stated.or_else(|| if matters { self.state.own.dialect.infer(self.cx, kind) } else { None });
        let node = shaped(self.cx, kind, shape.unwrap_or(Shape::Host), self.since(start));
        if matters && shape.is_none() && !only_continues(node) {
            self.state.own.shapeless.push(node);
        }
        node
    }

    pub(super) fn with_shape(&mut self, node: Expr<'a>, shape: Shape<'a>) -> Expr<'a> {
        self.state.own.shapeless.pop_if(|last| std::ptr::eq(*last, node));
        shaped(self.cx, node.kind, shape, node.span)
    }

    /// Reports the first node that has no shape, which may be why later ones have none.
    pub(super) fn require_shapes(&self) -> Parsed<()> {
        let Some(node) = self.state.own.shapeless.first() else { return Ok(()) };
        let help = match node.kind {
            _ if self.is_typed() => "write its type, as in `undefined<Int>()` or `as<Int>(f(x))`",
            ExprKind::Call(..) => {
                "a call needs a function's slot, as in `f.<Int -> Int>(x)`, and no more arguments than it takes"
            }
            ExprKind::AttributeCall(..) => {
                "this needs the slot of a `forall`, as in `f.<forall X. X -> X>[Int]`"
            }
            ExprKind::Lambda(..) | ExprKind::AttributeLambda(..) => {
                "a function takes objects, and gives one that is not empty, as in `{<Int> = 1}`"
            }
            ExprKind::Primitive(Primitive::Element | Primitive::Deref, _) => {
                "the operand must be the slot of an array or a reference, as in `a.<[Int]>`"
            }
            ExprKind::Loop(_) => "write it as `as<SHAPE>(loop …)`",
            _ => "write it after the name, as in `pick<Int>(x)` or `left<slot Int | Bool>(x)`",
        };
        Err(Box::new(
            Diagnostic::error(node.span, "the shape of this does not follow from its operands").help(help),
        ))
    }
}

/// The node, with its shape handed down to the tails that only continue a loop.
fn shaped<'a>(cx: Cx<'a>, kind: ExprKind<'a>, shape: Shape<'a>, span: Span) -> Expr<'a> {
    let tail = |tail: Expr<'a>| {
        if tail.shape != shape && only_continues(tail) {
            shaped(cx, tail.kind, shape, tail.span)
        } else {
            tail
        }
    };
    let kind = match kind {
        ExprKind::If(condition, then, otherwise) => ExprKind::If(condition, tail(then), tail(otherwise)),
        ExprKind::Block(bindings, result) => ExprKind::Block(bindings, tail(result)),
        ExprKind::Case(union, arms) => {
            ExprKind::Case(union, cx.alloc(arms.map(|arm| Arm { body: tail(arm.body), ..arm })))
        }
        ExprKind::Loop(inner) => ExprKind::Loop(cx.alloc(Loop { body: tail(inner.body), ..*inner })),
        _ => kind,
    };
    cx.alloc(ExprNode { kind, shape, span })
}
