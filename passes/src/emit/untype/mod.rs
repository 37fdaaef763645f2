//! From `direct` to `js`, by erasing types.
//!
//! Input: `direct` without `callcc`, which needs the [`trampoline`]. Output: a module like that of `emit`.
//!
//! | `direct` | `js` |
//! | --- | --- |
//! | a product | `{ a, b, c }`, or `0` if it is empty |
//! | a sum, an exception | `{ tag, value }` |
//! | a package, a rolled value | the value itself |
//! | a tag | `{}` |
//! | `raise`, a handler | `$raise(e)`, `try` |
//! | a function that calls itself last | `while (true)` |

mod control;
mod module;
mod operations;
mod printed;
pub(crate) mod trampoline;
mod values;

use fiplus_ir::direct::{Expr, ExprKind, Operation, Program, Var};
use fiplus_ir::{Name, js};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Emitter, Source};
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("untype", "erase types, and turn self tail calls into loops", Transform::Untype(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> js::Program<'a> {
    let mut source = Direct::default();
    source.survey(program.body, 0, &mut FxHashMap::default());
    let prints = source.prints;
    let mut emitter = Emitter::new(session.cx, source);
    let (definitions, entry) = emitter.module(program.body);
    emitter.finish_printed(definitions, entry, program.printed, prints)
}

/// What is kept while `direct` is emitted.
#[derive(Default)]
struct Direct<'a> {
    used: FxHashSet<Var<'a>>,
    /// The parameters that an inner function mentions.
    captured: FxHashSet<Var<'a>>,
    raises: bool,
    prints: bool,
    /// The function that a tail call from here would only send round its loop.
    looping: Option<Var<'a>>,
}

impl<'a> Source<'a> for Direct<'a> {
    type Var = Var<'a>;

    fn name(var: Var<'a>) -> Name<'a> {
        var.name
    }
}

impl<'a> Direct<'a> {
    /// `depth` counts the functions around `expr`, and `params` has that count for each parameter.
    fn survey(&mut self, expr: Expr<'a>, mut depth: usize, params: &mut FxHashMap<Var<'a>, usize>) {
        match expr.kind {
            ExprKind::Var(var) => {
                self.used.insert(var);
                self.captured.extend(params.get(&var).is_some_and(|&bound| bound < depth).then_some(var));
            }
            ExprKind::Lambda(lambda) => {
                depth += 1;
                params.extend(lambda.params.iter().map(|&param| (param, depth)));
            }
            ExprKind::Raise(_) => self.raises = true,
            ExprKind::Operation(Operation::Print, _) => self.prints = true,
            _ => {}
        }
        expr.for_each_child(|child| self.survey(child, depth, params));
    }
}
