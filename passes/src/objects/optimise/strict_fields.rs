//! `strict-fields`: runs a lazy field at once when that is cheap and cannot fail, and drops the force of
//! whatever then never holds a cell.
//!
//! ```text
//! { size = delay (force a.size + force b.size) }    =>  { size = a.size + b.size }
//! ```
//!
//! Forcing is cheap only where there is no cell, so the pass assumes that every candidate becomes strict and
//! then follows the cells that remain.

use fiplus_ir::Cx;
use fiplus_ir::literal::Literal;
use fiplus_ir::object::{Binding, Builder, Expr, ExprKind, Program};
use rustc_hash::FxHashSet;

use super::cell_tests::CellTests;
use super::effects::{is_atom, is_cheap, is_suspension};
use super::flow::{Flow, Place, Places};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("strict-fields", "run cheap lazy fields at once", Transform::Object(run))
        .optional()
        .takes(&[Form::Bare]);

/// The most operations to run in case they are needed. Making a cell costs about as much.
const MOST_WORK: usize = 40;

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let flow = Flow::of(program.body);
    let tests = CellTests::of(program.body);
    let mut lazy = FxHashSet::default();
    find_recursive(&flow, program.body, false, &mut lazy);
    let mut waits_for = Vec::new();
    for &(delay, place) in &flow.delays {
        let mut trial = Trial { flow: &flow, work: 0, forced: Vec::new() };
        let ExprKind::Delay(body) = delay.kind else { continue };
        if !trial.is_cheap(body) || tests.may_ask(delay) {
            lazy.insert(place);
        }
        waits_for.extend(trial.forced.into_iter().map(|operand| (operand, place)));
    }
    let cells = flow.cells(lazy.into_iter(), &waits_for);
    let made_strict = flow.delays.iter().filter(|&&(_, place)| !cells.contains(place));
    session.count("fields made strict", made_strict.count());
    Program { body: rewrite(session.cx, &flow, &cells, program.body), ..program }
}

/// The cells that a recursive group makes, which may mention members that do not exist yet.
fn find_recursive<'a>(flow: &Flow<'a>, expr: Expr<'a>, in_group: bool, found: &mut FxHashSet<Place>) {
    if in_group && matches!(expr.kind, ExprKind::Delay(_)) {
        found.insert(flow.place(expr));
    }
    let ExprKind::Block(bindings, result) = expr.kind else {
        return expr.for_each_child(&mut |child| {
            find_recursive(flow, child, in_group && !is_suspension(expr), found)
        });
    };
    for binding in bindings {
        let in_group = in_group || matches!(binding, Binding::Rec(_));
        binding.definitions().iter().for_each(|member| find_recursive(flow, member.value, in_group, found));
    }
    find_recursive(flow, result, in_group, found);
}

struct Trial<'f, 'a> {
    flow: &'f Flow<'a>,
    work: usize,
    forced: Vec<Place>,
}

impl<'a> Trial<'_, 'a> {
    /// Provided that nothing in `forced` is a cell.
    fn is_cheap(&mut self, expr: Expr<'a>) -> bool {
        self.work += usize::from(!is_atom(expr));
        let mut cheap = match expr.kind {
            _ if self.work > MOST_WORK => false,
            ExprKind::Force(operand) => {
                self.forced.push(self.flow.place(operand));
                true
            }
            ExprKind::Delay(_) => true,
            _ => is_cheap(expr),
        };
        if !is_suspension(expr) {
            expr.for_each_child(&mut |child| cheap = cheap && self.is_cheap(child));
        }
        cheap
    }
}

fn rewrite<'a>(cx: Cx<'a>, flow: &Flow<'a>, cells: &Places, expr: Expr<'a>) -> Expr<'a> {
    let is_plain = |expr| !cells.contains(flow.place(expr));
    match expr.kind {
        ExprKind::Delay(body) if is_plain(expr) => rewrite(cx, flow, cells, body),
        ExprKind::Force(operand) if is_plain(operand) => rewrite(cx, flow, cells, operand),
        ExprKind::IsCell(operand) if is_plain(operand) && is_atom(operand) => {
            Builder::new(cx, expr.span).literal(Literal::Bool(false))
        }
        _ => expr.map_children(cx, &mut |child| rewrite(cx, flow, cells, child)),
    }
}
