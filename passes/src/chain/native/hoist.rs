//! `hoist`: `closure` to `hoist`. Moves every function to the top, in the order in which they begin.
//!
//! Nothing else changes, since a function mentions only itself and the names of others, and names are distinct.

use fiplus_ir::Cx;
use fiplus_ir::cps::{Arm, Binding, Block, BlockNode, End, Function, Program, Stage};

use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("hoist", "move every function to the top", Transform::Cps(Stage::Closure, Stage::Hoist, run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    let mut functions = Vec::new();
    let body = hoist(session.cx, program.body, &mut functions);
    session.count("functions", functions.len());
    Program { stage: Stage::Hoist, functions: session.cx.list(functions), body, ..program }
}

fn hoist<'a>(cx: Cx<'a>, block: Block<'a>, hoisted: &mut Vec<Function<'a>>) -> Block<'a> {
    let mut bindings = Vec::new();
    for &binding in block.bindings {
        match binding {
            Binding::Functions(functions) => {
                for &function in functions {
                    let place = hoisted.len();
                    hoisted.push(function);
                    hoisted[place].body = hoist(cx, function.body, hoisted);
                }
            }
            Binding::Join(join) => {
                bindings.push(Binding::Join(Function { body: hoist(cx, join.body, hoisted), ..join }));
            }
            _ => bindings.push(binding),
        }
    }
    let mut branch = |branch| hoist(cx, branch, hoisted);
    let end = match block.end {
        End::If(test, yes, no) => End::If(test, branch(yes), branch(no)),
        End::Case(sum, arms) => {
            End::Case(sum, cx.list(arms.iter().map(|&arm| Arm { body: branch(arm.body), ..arm })))
        }
        End::IfTag { exception, tag, arm, otherwise } => {
            let arm = Arm { body: branch(arm.body), ..arm };
            End::IfTag { exception, tag, arm, otherwise: branch(otherwise) }
        }
        End::Call { .. } | End::Jump(..) | End::Fail(..) | End::Halt(_) => block.end,
    };
    cx.alloc(BlockNode { bindings: cx.list(bindings), end, span: block.span })
}
