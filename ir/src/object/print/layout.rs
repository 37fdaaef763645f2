//! Where the printer breaks lines and adds parentheses.

use super::Printer;
use crate::object::{Arm, Expr, ExprKind};

/// An expression with more nodes than this has its operands on separate lines.
const LARGEST_LINE: usize = 10;

impl<'a> Printer<'a> {
    /// What follows `=`, `=>`, `then` or `else`.
    pub(super) fn body(&mut self, body: Expr<'a>) {
        let stays = is_short(body) || matches!(body.kind, ExprKind::Block(..));
        if stays {
            self.text(" ");
            return self.expr(body);
        }
        self.indented(|this| {
            this.line();
            this.expr(body);
            this
        });
    }

    /// What a postfix form applies to.
    pub(super) fn operand(&mut self, expr: Expr<'a>) {
        use ExprKind::*;
        match expr.kind {
            Lambda(..) | AttributeLambda(..) | If(..) | Fix(_) | Loop(_) => self.operands(expr, &[expr]),
            _ => self.expr(expr),
        }
    }

    pub(super) fn operands(&mut self, whole: Expr<'a>, operands: &[Expr<'a>]) {
        self.list(whole, ["(", ")"], operands, |this, operand| this.expr(operand));
    }

    pub(super) fn with_arms(&mut self, whole: Expr<'a>, subject: Expr<'a>, arms: &[Arm<'a>]) {
        self.operands(whole, &[subject]);
        self.list(whole, [" {", "}"], arms, |this, arm| this.arm(arm, this.state.dialect.keeps_shapes()));
    }

    pub(super) fn list<T>(
        &mut self,
        whole: Expr<'a>,
        [open, close]: [&str; 2],
        items: &[T],
        print: impl Fn(&mut Self, &T),
    ) {
        self.text(open);
        if items.len() <= 1 || is_short(whole) {
            self.commas(items, print);
        } else {
            self.indented(|this| {
                for item in items {
                    this.line();
                    print(this, item);
                    this.text(",");
                }
                this
            });
            self.line();
        }
        self.text(close);
    }

    pub(super) fn commas<T>(&mut self, items: &[T], print: impl Fn(&mut Self, &T)) {
        for (position, item) in items.iter().enumerate() {
            print(self.text(if position == 0 { "" } else { ", " }), item);
        }
    }
}

pub(super) fn is_short(expr: Expr<'_>) -> bool {
    let (mut pending, mut visited) = (vec![expr], 0);
    while let Some(node) = pending.pop() {
        visited += 1;
        if visited > LARGEST_LINE || matches!(node.kind, ExprKind::Block(..)) {
            return false;
        }
        node.for_each_child(&mut |child| pending.push(child));
    }
    true
}
