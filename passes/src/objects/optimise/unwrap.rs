//! `unwrap`: where every object of a class has one and the same key, the slot stands for the object. So
//! numbers, strings, functions and arrays are bare. `unwrap-records` does the same for the only field of a
//! record, once traits are composed: until then, that a trait gives a record is what gets it inlined.
//!
//! ```text
//! { int = n }    =>  n
//! x.int          =>  x
//! ```

use fiplus_ir::Cx;
use fiplus_ir::object::{Binding, Expr, ExprKind, Program, late_slots};
use fiplus_ir::types::Key;
use rustc_hash::FxHashSet;

use super::flow::{Flow, Part, Place, Places};
use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass = Pass::new(
    "unwrap",
    "keep numbers, strings, functions and arrays bare",
    Transform::Object(|session, program| run(session, program, |key| key.label().is_none())),
)
.optional()
.takes(&[Form::Bare]);

pub(crate) const RECORDS: Pass = Pass::new(
    "unwrap-records",
    "let the only field of a record stand for it too",
    Transform::Object(|session, program| run(session, program, |_| true)),
)
.optional()
.takes(&[Form::Bare]);

/// How many wrappers deep to look for a cell.
const WRAPPERS_SEARCHED: usize = 8;

fn run<'a>(session: &Session<'a>, program: Program<'a>, takes: fn(Key<'_>) -> bool) -> Program<'a> {
    let flow = Flow::of(program.body);
    let classes = |places: &[Place]| places.iter().map(|&place| flow.classes.class(place)).collect();
    // An object that holds itself must exist before its slot does.
    let mut selves = flow.selves.clone();
    program.body.walk(&mut |expr| {
        let groups = expr.as_block().0.iter().filter(|binding| matches!(binding, Binding::Rec(_)));
        for group in groups.map(Binding::definitions) {
            let late = late_slots(group);
            let waiting = group.iter().filter(|member| late.iter().any(|&(var, _)| var == member.var));
            selves.extend(waiting.map(|member| flow.place(member.value)));
        }
    });
    let (forced, selves) = (classes(&flow.forced), classes(&selves));
    let cells = flow.cells(flow.delays.iter().map(|&(_, place)| place), &[]);
    let mut unwrapper = Unwrapper { cx: session.cx, takes, flow, cells, forced, selves, unwrapped: 0 };
    let body = unwrapper.rewrite(program.body);
    session.count("objects unwrapped", unwrapper.unwrapped);
    Program { body, ..program }
}

struct Unwrapper<'a> {
    cx: Cx<'a>,
    takes: fn(Key<'_>) -> bool,
    flow: Flow<'a>,
    cells: Places,
    forced: FxHashSet<Place>,
    selves: FxHashSet<Place>,
    unwrapped: usize,
}

impl<'a> Unwrapper<'a> {
    fn rewrite(&mut self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            ExprKind::Object([only]) if self.is_unwrapped(expr) => {
                self.unwrapped += 1;
                self.rewrite(only.value)
            }
            ExprKind::Read(object, _) if self.is_unwrapped(object) => self.rewrite(object),
            _ => expr.map_children(self.cx, &mut |child| self.rewrite(child)),
        }
    }

    fn is_unwrapped(&self, object: Expr<'a>) -> bool {
        let class = self.flow.class(object);
        // Forcing the object must not force a cell inside it.
        self.only_field(class).is_some_and(|field| !(self.forced.contains(&class) && self.may_be_cell(field)))
    }

    fn only_field(&self, place: Place) -> Option<Place> {
        let mut parts = self.flow.classes.parts(place);
        let (Some((Part::Field(key), field)), None) = (parts.next(), parts.next()) else { return None };
        ((self.takes)(key)
            && !self.flow.escapes(place)
            && !self.selves.contains(&self.flow.classes.class(place)))
        .then_some(field)
    }

    /// Also once its own wrappers are gone. One that is forced is never unwrapped to a cell.
    fn may_be_cell(&self, field: Place) -> bool {
        let inside = |&place: &Place| {
            self.only_field(place).filter(|_| !self.forced.contains(&self.flow.classes.class(place)))
        };
        let mut layers = std::iter::successors(Some(field), inside).enumerate();
        layers.any(|(depth, place)| self.cells.contains(place) || depth == WRAPPERS_SEARCHED)
    }
}
