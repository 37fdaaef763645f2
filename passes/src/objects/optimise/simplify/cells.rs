//! Making and forcing cells.

use fiplus_ir::Name;
use fiplus_ir::literal::{Literal, Primitive};
use fiplus_ir::object::{Binding, Expr, ExprKind};

use super::scope::{Block, Fact, Known};
use super::{Demand, Operand, Simplifier};
use crate::objects::optimise::effects::{is_atom, is_suspension};

/// The most reads and forces to repeat in place of forcing a cell.
const LONGEST_PATH: usize = 4;

impl<'a> Simplifier<'a> {
    pub(super) fn delay(&mut self, expr: Expr<'a>, body: Expr<'a>) -> Expr<'a> {
        let body = self.open_region(body);
        match body.result.kind {
            _ if self.cell_tests.may_ask(expr) => {}
            ExprKind::Force(cell) if body.bindings.is_empty() => return cell,
            _ if only_allocates(&body) => return self.splice(body),
            _ => {}
        }
        expr.with_kind(self.cx, ExprKind::Delay(self.seal(body)))
    }

    pub(super) fn force(&mut self, expr: Expr<'a>, cell: Expr<'a>, demand: Demand<'a>) -> Expr<'a> {
        let Operand { atom: cell, is_sole } = self.operand(cell, Name::NONE, Demand::Opaque);
        let Some(var) = cell.as_var() else { return cell };
        if let Some(value) = self.scope.recall(Fact::Forced(var)) {
            return value;
        }
        let unknown = expr.with_kind(self.cx, ExprKind::Force(cell));
        let Some(&Known { value, position }) = self.known.get(&var) else { return unknown };
        let ExprKind::Delay(body) = value.kind else {
            return if is_never_cell(value) { cell } else { unknown };
        };

        let is_first_use = self.uses.of(var).count == 0 && !self.cell_tests.may_ask(value);
        let here = self.scope.position;
        let runs_once = is_first_use && is_sole && position.is_some_and(|at| at.region == here.region);
        if runs_once || is_path(body) {
            return self.copy_of(var, body, demand).unwrap_or(unknown);
        }
        // Every later use comes after this one, so the value can stand for the cell.
        if is_first_use
            && position == Some(here)
            && self.scope.cells.get(&var).is_some_and(|cell| cell.mentions <= 1)
            && let Some(result) = self.copy_of(var, body, demand)
        {
            let result = self.bind(var.name, result);
            self.scope.cells.entry(var).or_default().value = Some(result);
            return result;
        }
        unknown
    }

    pub(super) fn is_cell(&mut self, expr: Expr<'a>, operand: Expr<'a>) -> Expr<'a> {
        let operand = self.atom(operand);
        let kind = match self.value_of(operand) {
            Some(value) if matches!(value.kind, ExprKind::Delay(_)) => ExprKind::Literal(Literal::Bool(true)),
            Some(value) if is_never_cell(value) => ExprKind::Literal(Literal::Bool(false)),
            _ => ExprKind::IsCell(operand),
        };
        expr.with_kind(self.cx, kind)
    }
}

pub(super) fn only_allocates(block: &Block<'_>) -> bool {
    let values = block.bindings.iter().flat_map(Binding::definitions).map(|definition| definition.value);
    values.chain([block.result]).all(|value| {
        let is_data = matches!(value.kind, ExprKind::Object(_) | ExprKind::Inject(..) | ExprKind::Literal(_));
        is_data || is_atom(value) || is_suspension(value)
    })
}

/// Only reads and forces, which give the same every time.
fn is_path(body: Expr<'_>) -> bool {
    let (bindings, result) = body.as_block();
    let steps = bindings.iter().flat_map(Binding::definitions).map(|definition| definition.value);
    bindings.len() < LONGEST_PATH
        && steps
            .chain([result])
            .all(|step| is_atom(step) || matches!(step.kind, ExprKind::Read(..) | ExprKind::Force(_)))
}

fn is_never_cell(value: Expr<'_>) -> bool {
    use ExprKind::{Force, Inject, Lambda, Literal, Object};
    match value.kind {
        ExprKind::Primitive(primitive, _) => {
            !matches!(primitive, Primitive::Element | Primitive::Deref | Primitive::Select)
        }
        Literal(_) | Object(_) | Inject(..) | Lambda(..) | Force(_) => true,
        _ => false,
    }
}
