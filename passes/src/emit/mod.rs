//! From `object` to `js`.
//!
//! Input: `object` without coercions, under any [`Convention`]. Output: a module whose entry function returns
//! the result as a host value. It allocates and copies just where the input says so.
//!
//! | `object` | `Destinations` | `Functional` and `Bare` |
//! | --- | --- | --- |
//! | `Object` | `z.k = v` | `{ k: v }` |
//! | `Merge` | each part writes to `z` | `{ ...a, ...b }`; under `Bare`, `Object.assign({}, a, b)` |
//! | `Copy` | `Object.assign(z, x)` | |
//! | `Lambda`, `Call` | `(x, z) => { … }`, `f(x, z)` | `(x) => …`, `f(x)` |
//!
//! At `-O1` a destination starts with a placeholder under each of its keys, where those are known.
//!
//! A cell is a `$Cell`, a union `{ tag, value }`, a reference `{ value }`, and `()` is `0`. No value is
//! `undefined` or `null`, so `??` tells when an object is missing.

mod blocks;
pub(crate) mod classes;
mod control;
pub(crate) mod count;
mod fix;
pub(crate) mod hoist;
mod keys;
pub(crate) mod local_references;
mod loops;
mod names;
pub(crate) mod nest;
mod objects;
mod primitives;
mod properties;
mod result;
pub(crate) mod spill;
mod switches;
mod top_level;
mod uses;
mod values;

use fiplus_ir::object::Convention;
use fiplus_ir::{Cx, Span, js, object};

use crate::{Form, Level, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("emit", "turn objects, cells and loops into JavaScript", Transform::Emit(run))
        .takes(&[Form::Attributes]);

fn run<'a>(session: &Session<'a>, program: object::Program<'a>) -> js::Program<'a> {
    let cx = session.cx;
    let mut emitter = Emitter {
        cx,
        convention: program.dialect.convention,
        sizes_destinations: session.options.level == Level::O1,
        uses: uses::Uses::of(program.body),
        properties: properties::Properties::of(cx, program),
        names: names::Names::new(cx),
        keys: keys::Keys::default(),
        block: blocks::OpenBlock::default(),
        innermost_loop: Vec::new(),
    };
    let body = emitter.module(program.body);
    let result_type = result::describe(js::Builder::new(cx, Span::NONE), program.result_type);
    js::Program { body, result_type, sites: cx.list(emitter.names.sites) }
}

struct Emitter<'a> {
    cx: Cx<'a>,
    convention: Convention,
    /// Whether a destination starts with its keys. The paper's starts empty.
    sizes_destinations: bool,
    uses: uses::Uses<'a>,
    properties: properties::Properties<'a>,
    names: names::Names<'a>,
    keys: keys::Keys<'a>,
    block: blocks::OpenBlock<'a>,
    /// The variables that `Continue` assigns: one for each attribute, then one for each parameter.
    innermost_loop: Vec<fiplus_ir::Name<'a>>,
}

impl<'a> Emitter<'a> {
    fn at(&self, span: Span) -> js::Builder<'a> {
        js::Builder::new(self.cx, span)
    }
}
