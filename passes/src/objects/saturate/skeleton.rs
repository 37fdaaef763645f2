//! Walks the effects and binders, which stay in place, and hands each tree between them to the e-graph.

use fiplus_ir::literal::{Literal, Primitive};
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Shape, Var};
use fiplus_ir::{Cx, Name};
use rustc_hash::FxHashMap;

use super::egraph::{Saturator, is_object_operation, is_seen_in_slot, is_stores};
use super::knowledge::{Knowledge, base_key};
use super::sink::sink;
use crate::Session;

pub(super) struct Skeleton<'r, 's, 'a> {
    pub cx: Cx<'a>,
    pub session: &'s Session<'a>,
    pub saturator: &'r mut Saturator<'s, 'a>,
    pub knowledge: &'r mut Knowledge<'a>,
    /// What stands for each variable whose definition has been removed.
    pub replacements: FxHashMap<Var<'a>, Expr<'a>>,
}

impl<'a> Skeleton<'_, '_, 'a> {
    pub fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        if let Some(sunk) = sink(self.cx, expr) {
            return self.expr(sunk);
        }
        match expr.kind {
            ExprKind::Var(var) => self.replacements.get(&var).copied().unwrap_or(expr),
            ExprKind::Block(bindings, result) => self.block(expr, bindings, result),
            ExprKind::Loop(inner) if let Some(unboxed) = self.unbox_loop(expr, inner) => self.expr(unboxed),
            _ if is_object_operation(expr) => {
                let tree = self.leaves(expr);
                self.saturator.improve(tree, self.knowledge)
            }
            _ => {
                let expr = expr.map_children(self.cx, &mut |child| self.expr(child));
                self.cancel(expr).unwrap_or(expr)
            }
        }
    }

    /// Simplifies what a tree of object operations stands on.
    fn leaves(&mut self, tree: Expr<'a>) -> Expr<'a> {
        let is_seen =
            if matches!(tree.kind, ExprKind::Object(_)) { is_seen_in_slot } else { is_object_operation };
        // Of a selection or an update, only the tuple is part of the tree.
        let mut seen = 0..if matches!(tree.kind, ExprKind::Primitive(..)) { 1 } else { usize::MAX };
        tree.map_children(self.cx, &mut |child| match (seen.next(), sink(self.cx, child)) {
            (_, Some(sunk)) => self.expr(sunk),
            (Some(_), None) if is_seen(child) => self.leaves(child),
            _ => self.expr(child),
        })
    }

    /// Removes a cell that saves no work, and a cell or function that is used as soon as it is made, as in a
    /// chain of coercions.
    fn cancel(&self, expr: Expr<'a>) -> Option<Expr<'a>> {
        let build = Builder::new(self.cx, expr.span);
        let (name, result) = match expr.kind {
            ExprKind::Force(value) if matches!(value.shape, Shape::Object(_)) => ("rule force-strict", value),
            ExprKind::Force(cell) if let ExprKind::Delay(value) = cell.kind => ("rule force-delay", value),
            ExprKind::Delay(value) if is_base_constant(value) => ("rule delay-constant", value),
            ExprKind::Map(array, _) if matches!(array.kind, ExprKind::Primitive(Primitive::Array, [])) => {
                ("rule map-empty", expr.with_kind(self.cx, array.kind))
            }
            ExprKind::Call(function, arguments) => {
                let (bindings, function) = function.as_block();
                let ExprKind::Lambda(params, body) = function.kind else { return None };
                let lets = params
                    .iter()
                    .zip(arguments)
                    .map(|(&var, &value)| Binding::Let(Definition { var, value }));
                ("rule call-lambda", build.block(bindings.iter().copied().chain(lets), body))
            }
            _ => return None,
        };
        self.session.count(name, 1);
        Some(result)
    }

    fn block(&mut self, block: Expr<'a>, bindings: &[Binding<'a>], result: Expr<'a>) -> Expr<'a> {
        let mut kept = Vec::new();
        for binding in bindings {
            match *binding {
                Binding::Let(Definition { var, value }) => {
                    let value = self.expr(value);
                    self.define(&mut kept, var, value);
                }
                Binding::Rec(group) => kept
                    .push(Binding::Rec(self.cx.list(
                        group.iter().map(|each| Definition { value: self.expr(each.value), ..*each }),
                    ))),
                Binding::Attribute(_) => kept.push(*binding),
            }
        }
        let result = self.expr(result);
        Builder::new(self.cx, block.span).block(kept, result)
    }

    /// Binds a variable to a simplified value, and learns what it can.
    pub fn define(&mut self, kept: &mut Vec<Binding<'a>>, var: Var<'a>, value: Expr<'a>) {
        let (bindings, value) = value.as_block();
        kept.extend(bindings);
        let uses = self.knowledge.uses.of(var);
        let is_wrapper_called_once = matches!(value.kind, ExprKind::Lambda(..))
            && var.name == Name::NONE
            && (uses.total, uses.calls) == (1, 1);
        if is_atom(value) || is_wrapper_called_once {
            self.replacements.insert(var, value);
            return;
        }
        let value = self.box_once(var, value).unwrap_or(value);
        let value = if let ExprKind::Fresh(writer) = value.kind {
            value.with_kind(self.cx, ExprKind::Fresh(self.split(kept, var, writer)))
        } else if is_stores(value) {
            self.split(kept, var, value)
        } else {
            value
        };
        kept.push(Binding::Let(Definition { var, value }));
    }
}

/// Whether an expression can be repeated at no cost in time or in text.
pub(super) fn is_atom(expr: Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Literal(literal) => !matches!(literal, Literal::String(_)),
        kind => matches!(kind, ExprKind::Var(_)),
    }
}

/// Whether it is a base value that takes no computing.
fn is_base_constant(value: Expr<'_>) -> bool {
    base_key(value.shape).is_some()
        && match value.kind {
            ExprKind::Fresh(writer) => matches!(writer.kind, ExprKind::Object([slot]) if is_atom(slot.value)),
            _ => is_atom(value),
        }
}
