//! How often, and from where, each variable is used.

use fiplus_ir::object::{Expr, ExprKind, Var};
use fiplus_ir::types::Index;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub count: usize,
    /// Whether a function or a cell mentions it from inside.
    pub is_captured: bool,
    pub is_parameter: bool,
    /// Whether a use is in a function, a cell or a loop that the binder is outside.
    is_repeated: bool,
    bound_at: Depth,
}

impl Usage {
    /// Whether it is read at most once each time that it is bound, and from one place.
    pub fn is_single(self) -> bool {
        self.count == 1 && !self.is_repeated
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Depth {
    closures: u32,
    loops: u32,
}

#[derive(Default)]
pub(super) struct Uses<'a> {
    variables: FxHashMap<Var<'a>, Usage>,
    /// The indices that are needed as a whole list, and not only key by key.
    pub lists: FxHashSet<Index<'a>>,
}

impl<'a> Uses<'a> {
    pub fn of(expr: Expr<'a>) -> Self {
        let mut uses = Uses::default();
        uses.visit(expr, Depth::default());
        uses
    }

    pub fn get(&self, var: Var<'a>) -> Usage {
        self.variables.get(&var).copied().unwrap_or_default()
    }

    fn visit(&mut self, expr: Expr<'a>, here: Depth) {
        use ExprKind::*;
        let (inside, outside_children) = match expr.kind {
            Lambda(..) | AttributeLambda(..) | Delay(_) => (Depth { closures: here.closures + 1, ..here }, 0),
            Map(..) | View(..) => (Depth { closures: here.closures + 1, ..here }, 1),
            Loop(inner) => (Depth { loops: here.loops + 1, ..here }, inner.params.len()),
            _ => (here, 0),
        };
        match expr.kind {
            Var(var) => {
                let usage = self.variables.entry(var).or_default();
                usage.count += 1;
                usage.is_captured |= usage.bound_at.closures != here.closures;
                usage.is_repeated |= usage.bound_at != here;
            }
            AttributeCall(_, index) => self.lists.extend([index]),
            Continue(indices, _) => self.lists.extend(indices),
            Fix(_) => self.lists.extend(expr.shape.index()),
            _ => {}
        }
        let is_parameter = matches!(expr.kind, Lambda(..));
        expr.for_each_binder(&mut |var| {
            self.variables.insert(var, Usage { bound_at: inside, is_parameter, ..Usage::default() });
        });
        let mut position = 0;
        expr.for_each_child(&mut |child| {
            self.visit(child, if position < outside_children { here } else { inside });
            position += 1;
        });
    }
}
