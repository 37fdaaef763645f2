//! Removes the pure definitions that are no longer used, and puts a definition with one use in its place
//! when nothing can tell the difference.

use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Var};
use fiplus_ir::{Cx, Name};
use rustc_hash::FxHashMap;

use super::knowledge::{Knowledge, is_pure, is_pure_step, is_suspended};
use crate::objects::uses::Uses;

/// Definitions are put back no deeper than this, so that a long chain of them does not become a deep nest.
const DEEPEST_USE: usize = 8;
const LONGEST_CHAIN: usize = 8;

pub(super) fn tidy<'a>(cx: Cx<'a>, knowledge: &mut Knowledge<'a>, expr: Expr<'a>) -> Expr<'a> {
    knowledge.uses = Uses::count(expr);
    Tidy { cx, knowledge, chains: FxHashMap::default() }.expr(expr)
}

struct Tidy<'k, 'a> {
    cx: Cx<'a>,
    knowledge: &'k mut Knowledge<'a>,
    /// How many definitions have been nested, one in another, inside each variable's.
    chains: FxHashMap<Var<'a>, usize>,
}

impl<'a> Tidy<'_, 'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let ExprKind::Block(bindings, result) = expr.kind else {
            return expr.map_children(self.cx, &mut |child| self.expr(child));
        };
        // Backwards, so that a definition is judged after all its users.
        let result = self.expr(result);
        let live: Vec<_> = bindings.iter().rev().filter_map(|binding| self.binding(binding)).collect();
        let mut kept = Vec::new();
        for binding in live.into_iter().rev() {
            let binding = match binding {
                Binding::Let(Definition { var, value }) => {
                    let (value, chain) = self.absorb(&mut kept, value);
                    self.chains.insert(var, chain);
                    Binding::Let(Definition { var, value })
                }
                _ => binding,
            };
            kept.push(binding);
        }
        let (result, _) = self.absorb(&mut kept, result);
        Builder::new(self.cx, expr.span).block(kept, result)
    }

    fn binding(&mut self, binding: &Binding<'a>) -> Option<Binding<'a>> {
        let cx = self.cx;
        match *binding {
            Binding::Let(Definition { var, value })
                if self.knowledge.uses.of(var).total == 0 && is_pure(value) =>
            {
                self.knowledge.uses.forget(value);
                None
            }
            Binding::Let(each) => Some(Binding::Let(Definition { value: self.expr(each.value), ..each })),
            Binding::Rec(group) => Some(Binding::Rec(
                cx.list(group.iter().map(|each| Definition { value: self.expr(each.value), ..*each })),
            )),
            Binding::Attribute(_) => Some(*binding),
        }
    }

    /// Moves the last definitions into the expression that follows them, as long as they still run in order.
    fn absorb(&self, kept: &mut Vec<Binding<'a>>, user: Expr<'a>) -> (Expr<'a>, usize) {
        let mut first_uses = Vec::new();
        Self::first_uses(user, 0, &mut first_uses);
        let (mut moved, mut chain) = (FxHashMap::default(), 0);
        while let Some(&Binding::Let(Definition { var, value })) = kept.last()
            && self.can_move(var)
            && let Some(position) = first_uses.iter().rposition(|&used| used == var)
        {
            first_uses.truncate(position);
            moved.insert(var, value);
            chain = chain.max(self.chain(var) + 1);
            kept.pop();
        }
        (if moved.is_empty() { user } else { self.substitute(user, 0, &moved) }, chain)
    }

    /// A name from the source stays, unless it costs a copy or its object still has the name.
    fn can_move(&self, var: Var<'a>) -> bool {
        let Knowledge { uses, owners, .. } = &*self.knowledge;
        let count = uses.of(var);
        let is_expendable = var.name == Name::NONE
            || count.copies == 1
            || owners.get(&var).is_some_and(|&owner| uses.of(owner).total > 0);
        count.total == 1 && is_expendable && self.chain(var) < LONGEST_CHAIN
    }

    fn chain(&self, var: Var<'a>) -> usize {
        self.chains.get(&var).copied().unwrap_or(0)
    }

    /// Lists the variables that are used, in order, before any effect or branch. Tells whether there is none.
    fn first_uses(expr: Expr<'a>, depth: usize, found: &mut Vec<Var<'a>>) -> bool {
        use ExprKind::*;
        match expr.kind {
            Var(var) => found.push(var),
            _ if is_suspended(expr) => {}
            _ if depth == DEEPEST_USE => return false,
            Block(..) | Fix(_) | Loop(_) => return false,
            If(first, ..) | Case(first, _) | Map(first, _) | View(first, _) => {
                Self::first_uses(first, depth + 1, found);
                return false;
            }
            _ => {
                let mut all_pure = true;
                expr.for_each_child(&mut |child| {
                    all_pure = all_pure && Self::first_uses(child, depth + 1, found)
                });
                return all_pure && is_pure_step(expr);
            }
        }
        true
    }

    fn substitute(&self, expr: Expr<'a>, depth: usize, moved: &FxHashMap<Var<'a>, Expr<'a>>) -> Expr<'a> {
        match expr.kind {
            ExprKind::Var(var) => moved.get(&var).copied().unwrap_or(expr),
            _ if depth == DEEPEST_USE || is_suspended(expr) => expr,
            _ => expr.map_children(self.cx, &mut |child| self.substitute(child, depth + 1, moved)),
        }
    }
}
