//! `dead-fields`: drops the slots that nothing reads, or that only the code of other such slots reads. An
//! interpretation that the program never asks for costs nothing.

use fiplus_ir::Cx;
use fiplus_ir::object::{Builder, Expr, ExprKind, Program, Shape, Slot};
use fiplus_ir::types::Key;

use super::effects::{acts, is_removable, is_suspension};
use super::flow::{Flow, Part, Place, Places};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("dead-fields", "drop the slots that nothing reads", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare]);

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let flow = Flow::of(program.body);
    let result = flow.place(program.body);
    let mut needs: Vec<(Place, Place)> = flow.classes.moves.iter().map(|&(from, to)| (to, from)).collect();
    find_needs(&flow, program.body, result, &mut needs);
    let live = flow.classes.reach([&flow.exposed[..], &[result]].concat(), needs.into_iter());
    let mut pruner = Pruner { cx: session.cx, flow, live, dropped: 0 };
    let body = pruner.rewrite(program.body);
    session.count("slots dropped", pruner.dropped);
    Program { body, ..program }
}

/// Records what each value is computed from, and that the function or cell `region` needs its effects.
/// Gives whether the expression has any.
fn find_needs<'a>(flow: &Flow<'a>, expr: Expr<'a>, region: Place, needs: &mut Vec<(Place, Place)>) -> bool {
    let here = flow.place(expr);
    let suspends = is_suspension(expr);
    // The values of slots and of definitions are needed only through the places that they move to.
    let needs_children = !matches!(expr.kind, ExprKind::Object(_) | ExprKind::Block(..));
    let mut has_effects = acts(expr);
    expr.for_each_child(&mut |child| {
        has_effects |= find_needs(flow, child, if suspends { here } else { region }, needs) && !suspends;
        needs.extend(needs_children.then_some((here, flow.place(child))));
    });
    needs.extend(has_effects.then_some((region, here)));
    has_effects
}

struct Pruner<'a> {
    cx: Cx<'a>,
    flow: Flow<'a>,
    live: Places,
    dropped: usize,
}

impl<'a> Pruner<'a> {
    fn rewrite(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let build = Builder::new(self.cx, expr.span);
        match expr.kind {
            _ if !self.live.contains(self.flow.place(expr)) => build.empty(),
            ExprKind::Object(slots) if !slots.iter().all(|slot| self.is_read(expr, slot.key)) => {
                let mut kept = Vec::new();
                for slot in slots {
                    if self.is_read(expr, slot.key) || !is_removable(slot.value) {
                        kept.push(Slot { key: slot.key, value: self.rewrite(slot.value) });
                    }
                }
                self.dropped += slots.len() - kept.len();
                expr.with_kind(self.cx, ExprKind::Object(self.cx.list(kept)))
            }
            ExprKind::Fix(_) if let Shape::Object(index) = expr.shape => {
                let keys =
                    self.cx.index_of_keys(index.keys.iter().copied().filter(|&key| self.is_read(expr, key)));
                build.node(
                    expr.map_children(self.cx, &mut |body| self.rewrite(body)).kind,
                    Shape::Object(keys),
                )
            }
            _ => expr.map_children(self.cx, &mut |child| self.rewrite(child)),
        }
    }

    fn is_read(&self, object: Expr<'a>, key: Key<'a>) -> bool {
        let field = self.flow.classes.find_part(self.flow.place(object), Part::Field(key));
        field.is_some_and(|field| self.live.contains(field))
    }
}
