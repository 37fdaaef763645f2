//! Puts each temporary that is used once back where it is used, if nothing runs in between.

use fiplus_ir::direct::{Binding, Expr, ExprKind, Var};
use fiplus_ir::{Cx, Name};
use rustc_hash::FxHashMap;

use super::strict_children;

/// An expression grows no higher than this, so that a long block does not become a deep one.
const HIGHEST: usize = 24;

pub(super) fn nest<'a>(
    cx: Cx<'a>,
    bindings: impl Iterator<Item = Binding<'a>>,
    result: Expr<'a>,
    uses: &FxHashMap<Var<'a>, usize>,
) -> (Vec<Binding<'a>>, Expr<'a>) {
    let mut nester = Nester { cx, uses, earlier: Vec::new() };
    for binding in bindings {
        let mut height = 0;
        let binding = binding.map_values(cx, |value| nester.absorb(value, &mut height));
        nester.earlier.push((binding, height));
    }
    let result = match (result.kind, nester.earlier.last()) {
        // Whatever its name and height, since it may be a tail call.
        (ExprKind::Var(var), Some(&(Binding::Let(last, value), _))) if var == last => {
            nester.earlier.pop();
            value
        }
        _ => nester.absorb(result, &mut 0),
    };
    (nester.earlier.into_iter().map(|(binding, _)| binding).collect(), result)
}

struct Nester<'a, 'u> {
    cx: Cx<'a>,
    uses: &'u FxHashMap<Var<'a>, usize>,
    /// The bindings so far, each with how many levels have been put into its value.
    earlier: Vec<(Binding<'a>, usize)>,
}

impl<'a> Nester<'a, '_> {
    /// Takes the last bindings into the operands, from the right. Only atoms are passed over.
    fn absorb(&mut self, expr: Expr<'a>, height: &mut usize) -> Expr<'a> {
        let mut operands = Vec::new();
        expr.for_each_child(|child| operands.push(child));
        operands.truncate(strict_children(expr));
        if !operands.iter().all(|operand| matches!(operand.kind, ExprKind::Var(_) | ExprKind::Literal(_))) {
            return expr;
        }
        for operand in operands.iter_mut().rev() {
            if let (ExprKind::Var(var), Some(&(Binding::Let(last, value), below))) =
                (operand.kind, self.earlier.last())
                && var == last
                && var.name == Name::NONE
                && self.uses[&var] == 1
                && below < HIGHEST
            {
                self.earlier.pop();
                (*operand, *height) = (value, (below + 1).max(*height));
            }
        }
        let mut operands = operands.into_iter();
        expr.map_children(self.cx, |child| operands.next().unwrap_or(child))
    }
}
