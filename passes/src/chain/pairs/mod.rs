//! `pairs`: final `core` to `direct`. A merge is a pair, and an upcast is a function that takes pairs apart.
//!
//! ```text
//! ((1 , true) : Bool & Int)   ⟶   let p = (1, true) in (p.1, p.0)
//! ```
//!
//! Types are laid out as they are written (`layout`), which commutes with substitution. The price is that
//! equivalent types differ, and need conversions (`conversions`) as upcasts do (`upcasts`).
//!
//! Types do not show what may be lazy, so layouts depend on the whole program's [`Needs`]. The pass starts by
//! assuming none, and translates again for as long as it meets more.

mod build;
mod cells;
mod components;
mod constructors;
mod conversions;
mod dictionaries;
mod eliminations;
mod expressions;
mod helpers;
mod layout;
mod primitives;
mod result;
mod selves;
mod upcasts;

use fiplus_ir::direct::{self, Binding, Builder, Expr};
use fiplus_ir::types::{Type, TypeVar};
use fiplus_ir::{Cx, Span, core};
use rustc_hash::FxHashMap;

use crate::cp::upcasts::Bots;
use crate::{Pass, Session, Transform};
use layout::{Layouts, Needs};

pub(crate) const PASS: Pass =
    Pass::new("pairs", "turn merges into pairs, and upcasts into functions", Transform::Pairs(run));

fn run<'a>(session: &Session<'a>, program: core::Program<'a>) -> direct::Program<'a> {
    let mut assumed = Needs::default();
    loop {
        let mut pairs = Pairs::new(session, assumed, program.result.span);
        let translated = pairs.program(program);
        if pairs.is_refused || pairs.layouts.assumed.covers(&pairs.met) {
            session.count("helpers", pairs.helpers.len());
            return translated;
        }
        session.count("restarts", 1);
        assumed = pairs.met;
    }
}

struct Pairs<'s, 'a> {
    session: &'s Session<'a>,
    cx: Cx<'a>,
    /// At the span of the expression in hand.
    b: Builder<'a>,
    layouts: Layouts<'a>,
    /// What was assumed, and whatever more has turned out to be needed.
    met: Needs<'a>,
    /// Of the innermost block. They run before any expression that is still being built in it.
    bindings: Vec<Binding<'a>>,
    vars: FxHashMap<core::Var<'a>, Value<'a>>,
    dictionaries: FxHashMap<TypeVar<'a>, Expr<'a>>,
    helpers: helpers::Helpers<'a>,
    trees: components::Trees<'a>,
    bots: Bots<'a>,
    is_refused: bool,
}

/// An expression, and the type whose layout it has.
#[derive(Clone, Copy)]
struct Value<'a> {
    expr: Expr<'a>,
    ty: Type<'a>,
}

impl<'s, 'a> Pairs<'s, 'a> {
    fn new(session: &'s Session<'a>, assumed: Needs<'a>, span: Span) -> Self {
        let cx = session.cx;
        Pairs {
            session,
            cx,
            b: Builder::new(cx, span),
            met: assumed.clone(),
            layouts: Layouts::new(cx, assumed),
            bindings: Vec::new(),
            vars: FxHashMap::default(),
            dictionaries: FxHashMap::default(),
            helpers: helpers::Helpers::default(),
            trees: components::Trees::default(),
            bots: Bots::default(),
            is_refused: false,
        }
    }

    fn program(&mut self, program: core::Program<'a>) -> direct::Program<'a> {
        for definition in program.definitions {
            self.define(definition.var, definition.value);
        }
        let (result, printed) = self.result(program.result);
        let bindings = self.helpers.definitions.drain(..).chain(self.bindings.drain(..));
        direct::Program { body: self.b.block(bindings, result), printed }
    }
}
