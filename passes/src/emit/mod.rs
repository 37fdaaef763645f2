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
//!
//! [`untype`] does the same job for `direct` and `cps`, with the parts of [`Emitter`] that take any [`Source`].

mod blocks;
mod control;
mod exports;
mod fix;
mod keys;
mod loops;
mod names;
pub(crate) mod nest;
mod objects;
mod primitives;
mod properties;
mod result;
mod switches;
mod top_level;
pub(crate) mod untype;
mod uses;
mod values;

use std::hash::Hash;

use fiplus_ir::object::Convention;
use fiplus_ir::{Cx, Name, Span, js, object};

use crate::{Form, Level, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("emit", "turn objects, cells and loops into JavaScript", Transform::Emit(run))
        .takes(&[Form::Attributes]);

fn run<'a>(session: &Session<'a>, program: object::Program<'a>) -> js::Program<'a> {
    let cx = session.cx;
    let source = Objects {
        convention: program.dialect.convention,
        sizes_destinations: session.options.level == Level::O1,
        uses: uses::Uses::of(program.body),
        properties: properties::Properties::of(cx, program),
        keys: keys::Keys::default(),
    };
    let mut emitter = Emitter::new(cx, source);
    emitter.names.site_prefix.extend(session.options.unit.iter().flat_map(|unit| [&unit.name, ":"]));
    let body = emitter.module(program.body);
    let (result_type, exported) = exports::split(program.result_type);
    let exports = emitter.exports(session, &exported);
    let result_type = result::describe(js::Builder::new(cx, Span::NONE), result_type);
    js::Program { exports, ..emitter.finish(body, result_type) }
}

/// What is kept while `object` is emitted.
struct Objects<'a> {
    convention: Convention,
    /// Whether a destination starts with its keys. The paper's starts empty.
    sizes_destinations: bool,
    uses: uses::Uses<'a>,
    properties: properties::Properties<'a>,
    keys: keys::Keys<'a>,
}

impl<'a> Source<'a> for Objects<'a> {
    type Var = object::Var<'a>;

    fn name(var: Self::Var) -> Name<'a> {
        var.name
    }

    fn mark(&self) -> usize {
        self.keys.mark()
    }

    fn release(&mut self, mark: usize) {
        self.keys.release(mark);
    }
}

/// An IR that becomes JavaScript. Names, blocks, jumps and primitives are written alike for each.
trait Source<'a> {
    type Var: Copy + Eq + Hash;

    fn name(var: Self::Var) -> Name<'a>;

    /// What to give to [`Self::release`] at the end of the block that starts now.
    fn mark(&self) -> usize {
        0
    }

    fn release(&mut self, _mark: usize) {}
}

struct Emitter<'a, S: Source<'a> = Objects<'a>> {
    cx: Cx<'a>,
    source: S,
    names: names::Names<'a, S>,
    block: blocks::OpenBlock<'a>,
    /// The variables that the next turn assigns: one for each attribute, then one for each parameter.
    innermost_loop: Vec<Name<'a>>,
}

impl<'a, S: Source<'a>> Emitter<'a, S> {
    fn new(cx: Cx<'a>, source: S) -> Self {
        let (names, block) = (names::Names::new(cx), blocks::OpenBlock::default());
        Emitter { cx, source, names, block, innermost_loop: Vec::new() }
    }

    fn at(&self, span: Span) -> js::Builder<'a> {
        js::Builder::new(self.cx, span)
    }

    fn finish(self, body: js::Block<'a>, result_type: js::Expr<'a>) -> js::Program<'a> {
        js::Program { body, result_type, sites: self.cx.list(self.names.sites), exports: &[] }
    }
}
