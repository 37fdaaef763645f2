//! Lays out the module: definitions that need no running at its top level, the rest in the entry function.

use fiplus_ir::direct::{Binding, Expr, ExprKind, Failure, Operation, Var};
use fiplus_ir::js::{self, StmtKind};
use rustc_hash::FxHashSet;

use super::Direct;
use super::control::caught;
use super::operations::fail;
use crate::emit::Emitter;
use crate::emit::control::Target;
use crate::emit::values::{Evaluated, Expressions};

impl<'a> Emitter<'a, Direct<'a>> {
    /// The module's definitions, and the body of its entry function.
    pub(super) fn module(&mut self, body: Expr<'a>) -> (Vec<js::Stmt<'a>>, js::Block<'a>) {
        let (bindings, result) = body.as_block();
        let variables: Vec<Var<'a>> = bindings.iter().flat_map(definitions).map(|(var, _)| var).collect();
        self.names.bind_top_level(&variables);
        let top_level: FxHashSet<Var<'a>> = variables.into_iter().collect();
        let mentions = |expr: Expr<'a>| {
            let mut found = Vec::new();
            expr.for_each_expr(&mut |node| match node.kind {
                ExprKind::Var(var) if top_level.contains(&var) => found.push(var),
                _ => {}
            });
            found
        };

        let (mut module, mut entry, mut in_entry) = (Vec::new(), Vec::new(), FxHashSet::default());
        for group in bindings.iter().map(definitions) {
            let mut needs_running = false;
            for &(var, value) in &group {
                let mentioned = mentions(value);
                needs_running |= !is_plain(value) || mentioned.iter().any(|var| in_entry.contains(var));
                self.names.enter(Some(var), &mentioned);
                self.top_level_definition(var, value);
            }
            if needs_running {
                in_entry.extend(group.iter().map(|&(var, _)| var));
            }
            if needs_running { &mut entry } else { &mut module }.extend(self.take_statements());
        }

        self.names.enter(None, &mentions(result));
        self.deliver(result, Target::RETURN);
        entry.extend(self.take_statements());
        let mut entry = self.cx.list(entry);
        if self.source.raises {
            let js = self.at(result.span);
            let handler = [caught(js), fail(js, Failure::Uncaught, self.names.site(result.span))];
            let handler = self.cx.list(handler.map(|step| js.stmt(StmtKind::Expr(step))));
            entry = self.cx.list([js.stmt(StmtKind::Try(entry, handler))]);
        }
        (module, entry)
    }

    fn top_level_definition(&mut self, var: Var<'a>, value: Expr<'a>) {
        let name = self.names.of(var);
        if let ExprKind::Lambda(lambda) = value.kind {
            let function = self.function(lambda, Some(var));
            self.push(value.span, StmtKind::Function(name, function));
        } else if let Evaluated::Inline(inline) = Direct::evaluate(self, value, &mut |_| name) {
            self.push(value.span, StmtKind::Const(name, inline));
        }
    }
}

fn definitions<'a>(binding: &Binding<'a>) -> Vec<(Var<'a>, Expr<'a>)> {
    match *binding {
        Binding::Let(var, value) | Binding::Unpack(_, var, value) => vec![(var, value)],
        Binding::Recursive(group) => group.to_vec(),
    }
}

/// Whether it has no effect, cannot fail, and holds no state that a second run could see.
fn is_plain(expr: Expr<'_>) -> bool {
    use Operation::*;
    match expr.kind {
        ExprKind::Var(_) | ExprKind::Literal(_) | ExprKind::Lambda(_) => true,
        ExprKind::Operation(
            Tuple | Select(_) | Inject(..) | Pack { .. } | Roll(_) | Unroll | NewTag(_) | Site,
            operands,
        ) => operands.iter().all(|operand| is_plain(operand)),
        _ => false,
    }
}
