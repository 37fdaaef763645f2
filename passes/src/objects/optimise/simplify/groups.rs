//! Recursive groups. Their aliases and objects are simplified first and their smallest functions next, so that the
//! larger ones can see into both.

use fiplus_ir::Name;
use fiplus_ir::object::{Binding, Builder, Definition, Expr, ExprKind, Slot, Var};
use rustc_hash::FxHashSet;

use super::cells::only_allocates;
use super::{Demand, Operand, Simplifier};
use crate::objects::optimise::effects::{is_atom, is_suspension};

impl<'a> Simplifier<'a> {
    pub(super) fn group(&mut self, group: &[Definition<'a>]) {
        let mut members = Vec::new();
        group.iter().for_each(|member| self.flatten(*member, &mut members));
        let vars: Vec<Var<'a>> = members.iter().map(|member| self.rename(member.var)).collect();
        let in_group: FxHashSet<Var<'a>> = vars.iter().copied().collect();

        let mut order: Vec<usize> = (0..members.len()).collect();
        if order.len() > 1 {
            let rank = |value: Expr<'a>| {
                if is_suspension(value) { value.size() } else { usize::from(!is_atom(value)) }
            };
            order.sort_by_cached_key(|&position| rank(members[position].value));
        }
        let outer = std::mem::take(&mut self.scope.bindings);
        let mut done = vec![Vec::new(); members.len()];
        for position in order {
            let definition =
                Definition { var: vars[position], value: self.member(members[position].value, &in_group) };
            if is_atom(definition.value) {
                self.suggest(definition.value, definition.var.name);
                self.frame.insert(members[position].var, Operand { atom: definition.value, is_sole: false });
            }
            let helpers = std::mem::take(&mut self.scope.bindings);
            done[position].extend(helpers.iter().flat_map(Binding::definitions));
            for helper in &done[position] {
                let helper: &Definition<'a> = helper;
                self.known.slot(helper.var).iter_mut().for_each(|known| known.position = None);
            }
            self.define(definition, None);
            done[position].push(definition);
        }
        self.scope.bindings = outer;
        self.scope.bindings.push(Binding::Rec(self.cx.list(done.concat())));
    }

    /// A function or a cell stays one if it would otherwise need a member that may not exist yet.
    fn member(&mut self, value: Expr<'a>, in_group: &FxHashSet<Var<'a>>) -> Expr<'a> {
        match value.kind {
            ExprKind::Lambda(..) => self.lambda(value),
            ExprKind::Delay(body) => {
                let body = self.open_region(body);
                let values = body.bindings.iter().flat_map(Binding::definitions).map(|each| each.value);
                let is_member = |expr: Expr<'a>| expr.as_var().is_some_and(|var| in_group.contains(&var));
                // What other members have put into the group may come later, too.
                let is_late = |expr: Expr<'a>| {
                    is_member(expr)
                        || expr
                            .as_var()
                            .is_some_and(|var| self.known.get(&var).is_some_and(|k| k.position.is_none()))
                };
                let mut is_early = false;
                for value in values.chain([body.result]).filter(|value| !is_suspension(value)) {
                    value.walk(&mut |expr| is_early |= is_late(expr));
                }
                if only_allocates(&body) && !is_early && !self.cell_tests.may_ask(value) {
                    return self.splice(body);
                }
                value.with_kind(self.cx, ExprKind::Delay(self.seal(body)))
            }
            _ => self.simplify(value, Demand::Opaque),
        }
    }

    /// Makes each function, cell and object inside a member a member itself.
    fn flatten(&self, Definition { var, value }: Definition<'a>, members: &mut Vec<Definition<'a>>) {
        let (bindings, value) = value.as_block();
        bindings.iter().flat_map(Binding::definitions).for_each(|inner| self.flatten(*inner, members));
        let mut member = |name: Option<Name<'a>>, operand: Expr<'a>| {
            if is_atom(operand) {
                return operand;
            }
            let var = self.cx.object_var(name.unwrap_or(Name::NONE), operand.shape);
            self.flatten(Definition { var, value: operand }, members);
            Builder::new(self.cx, operand.span).var(var)
        };
        let value = match value.kind {
            ExprKind::Block(..) => return self.flatten(Definition { var, value }, members),
            ExprKind::Object(slots) => {
                let slots =
                    slots.iter().map(|slot| Slot { value: member(slot.key.label(), slot.value), ..*slot });
                value.with_kind(self.cx, ExprKind::Object(self.cx.list(slots)))
            }
            ExprKind::Inject(..) | ExprKind::Read(..) | ExprKind::Merge(_) | ExprKind::Pick(_) => {
                value.map_children(self.cx, &mut |operand| member(None, operand))
            }
            _ => value,
        };
        members.push(Definition { var, value });
    }
}
