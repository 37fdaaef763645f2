//! Keeps the instances of a generic from repeating the work that needs none of its offsets.
//!
//! ```text
//! \i -> tuple(f(n), tuple(i, ()))  =>  let t = delay(f(n)); \i -> tuple(force(t), tuple(i, ()))
//! ```
//!
//! Otherwise a recursion through such a definition would branch once for each instance. The work goes into cells, so
//! it still runs only if it did before, and in the same order.

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::objects::optimise::effects::{contains, is_removable, is_suspension};

/// The body that is left. What was taken out of it is added to `outside`.
pub(super) fn share<'a>(
    cx: Cx<'a>,
    offsets: &[Var<'a>],
    body: Expr<'a>,
    outside: &mut Vec<Binding<'a>>,
) -> Expr<'a> {
    Sharer { cx, varying: offsets.iter().copied().collect(), cells: FxHashMap::default(), outside }.expr(body)
}

struct Sharer<'a, 'o> {
    cx: Cx<'a>,
    /// The variables that differ from instance to instance.
    varying: FxHashSet<Var<'a>>,
    /// For the other variables of the body, what gives their values outside it.
    cells: FxHashMap<Var<'a>, Expr<'a>>,
    outside: &'o mut Vec<Binding<'a>>,
}

impl<'a> Sharer<'a, '_> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            _ if is_removable(expr) => expr,
            _ if !self.varies(expr) => self.in_cell(expr),
            ExprKind::Block(bindings, result) => {
                let kept = Vec::from_iter(bindings.iter().filter_map(|&binding| self.binding(binding)));
                Builder::new(self.cx, expr.span).block(kept, self.expr(result))
            }
            _ => expr.map_children(self.cx, &mut |child| self.expr(child)),
        }
    }

    /// What stays in the binding's place.
    fn binding(&mut self, binding: Binding<'a>) -> Option<Binding<'a>> {
        let definitions = binding.definitions();
        if definitions.iter().any(|definition| self.varies(definition.value)) {
            self.varying.extend(definitions.iter().map(|definition| definition.var));
            return Some(binding.map(self.cx, &|var| var, &mut |value| self.expr(value)));
        }
        match binding {
            Binding::Let(Definition { var, value }) if !is_suspension(value) => {
                let value = self.in_cell(value);
                self.cells.insert(var, value);
                Some(Binding::Let(Definition { var, value }))
            }
            _ => {
                let moved = binding.map(self.cx, &|var| var, &mut |value| self.moved(value));
                self.outside.push(moved);
                None
            }
        }
    }

    fn varies(&self, expr: Expr<'a>) -> bool {
        contains(expr, &|node| node.as_var().is_some_and(|var| self.varying.contains(&var)))
    }

    fn in_cell(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let b = Builder::new(self.cx, expr.span);
        let cell = b.delay(self.moved(expr));
        b.force(b.share(self.outside, cell))
    }

    fn moved(&self, expr: Expr<'a>) -> Expr<'a> {
        expr.rewrite(self.cx, &mut |node| node.as_var().and_then(|var| self.cells.get(&var)).unwrap_or(&node))
    }
}
