//! Puts a reservation at the start of each function that allocates, for its hungriest path.
//!
//! A function has no loop inside, so one is enough, and only the parameters are live there.

use std::iter::once;

use fiplus_ir::Cx;
use fiplus_ir::cps::{Binding, Block, BlockNode, End};
use fiplus_ir::direct::{Operation, Var};
use fiplus_ir::literal::{Operator, Primitive};
use fiplus_ir::types::Base;
use rustc_hash::FxHashMap;

pub(super) fn with_reservation<'a>(cx: Cx<'a>, params: &'a [Var<'a>], body: Block<'a>) -> Block<'a> {
    let Some(words) = need(body, &mut FxHashMap::default()) else { return body };
    let bindings = once(Binding::Reserve { words, live: params }).chain(body.bindings.iter().copied());
    cx.alloc(BlockNode { bindings: cx.list(bindings), ..*body })
}

/// A number of words. It is `None` for code that leaves the heap alone, and zero for code that only makes values
/// whose size is not known.
type Need = Option<u32>;

fn need<'a>(block: Block<'a>, joins: &mut FxHashMap<Var<'a>, Need>) -> Need {
    let mut needs = Vec::new();
    for &binding in block.bindings {
        match binding {
            Binding::Join(join) => {
                let words = need(join.body, joins);
                joins.insert(join.var, words);
            }
            Binding::Object { fields, .. } => needs.push(1 + fields.len() as u32),
            Binding::Let { operation, .. } if grows_the_heap(operation) => needs.push(0),
            _ => {}
        }
    }
    let mut rest = match block.end {
        End::Jump(join, _) => joins.get(&join).copied().flatten(),
        _ => None,
    };
    block.end.for_each_block(|branch| rest = rest.max(need(branch, joins)));
    needs.into_iter().chain(rest).reduce(u32::saturating_add)
}

/// Whether it may make a string or an array of any size. It finds its own room, and leaves collecting to the
/// next reservation. Reading a string may flatten it.
fn grows_the_heap(operation: Operation<'_>) -> bool {
    matches!(
        operation,
        Operation::Replicate
            | Operation::Print
            | Operation::Primitive(
                Primitive::Append | Primitive::Base(Operator::ToString, _) | Primitive::Base(_, Base::String)
            )
    )
}
