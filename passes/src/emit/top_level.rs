//! Lays out the module: definitions that need no running at its top level, the rest in the entry function.

use fiplus_ir::js::{self, StmtKind};
use fiplus_ir::object::{Binding, Definition, Expr, ExprKind, Var, late_slots};
use rustc_hash::FxHashSet;

use super::Emitter;
use super::control::Target;
use super::values::Evaluated;

impl<'a> Emitter<'a> {
    pub(super) fn module(&mut self, body: Expr<'a>) -> js::Block<'a> {
        let (bindings, result) = body.as_block();
        let variables: Vec<Var<'a>> =
            bindings.iter().flat_map(Binding::definitions).map(|each| each.var).collect();
        self.names.bind_top_level(&variables);
        let top_level: FxHashSet<Var<'a>> = variables.into_iter().collect();
        let mentions = |expr: Expr<'a>| {
            let mut found = Vec::new();
            expr.walk(&mut |node| found.extend(node.as_var().filter(|var| top_level.contains(var))));
            found
        };

        let (mut module, mut entry, mut in_entry) = (Vec::new(), Vec::new(), FxHashSet::default());
        for group in bindings.iter().map(Binding::definitions) {
            let (mut needs_running, late) = (false, late_slots(group));
            for &definition in group {
                let mentioned = mentions(definition.value);
                needs_running |=
                    !is_plain(definition.value) || mentioned.iter().any(|var| in_entry.contains(var));
                self.names.enter(Some(definition.var), &mentioned);
                self.top_level_definition(definition.without(self.cx, &late));
            }
            self.fill_late(&late);
            if needs_running {
                in_entry.extend(group.iter().map(|definition| definition.var));
            }
            if needs_running { &mut entry } else { &mut module }.extend(self.take_statements());
        }

        self.names.enter(None, &mentions(result));
        self.deliver(result, Target::RETURN);
        entry.extend(self.take_statements());
        let function = js::Function { params: &[], body: self.cx.list(entry) };
        module.push(self.at(body.span).stmt(StmtKind::Function(self.cx.name(js::Program::ENTRY), function)));
        self.cx.list(module)
    }

    fn top_level_definition(&mut self, Definition { var, value }: Definition<'a>) {
        let name = self.names.of(var);
        if let Evaluated::Inline(inline) = self.evaluate(value, &mut |_| name) {
            let kind = match inline.kind {
                js::ExprKind::Arrow(function) => StmtKind::Function(name, function),
                _ => StmtKind::Const(name, inline),
            };
            self.push(value.span, kind);
        }
    }
}

/// Whether it has no effect, cannot fail, and holds no state that a second run could see.
fn is_plain(expr: Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Var(_) | ExprKind::Literal(_) | ExprKind::Lambda(..) | ExprKind::AttributeLambda(..) => {
            true
        }
        ExprKind::Object(slots) => slots.iter().all(|slot| is_plain(slot.value)),
        ExprKind::Tuple(items) => items.iter().all(|item| is_plain(item)),
        ExprKind::Fresh(inner) | ExprKind::Inject(_, inner) => is_plain(inner),
        _ => false,
    }
}
