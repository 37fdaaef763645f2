//! `destinations`: `object` in the functional convention to `object` in destination-passing style.
//!
//! The paper compiles each expression either into a destination that it is given (z⁻) or to an object of its
//! own (z⁺). Where an expression does one and its parent needs the other, this puts in a node:
//!
//! ```text
//! f (a , b)   =>   f(fresh (copy a , copy b))
//! ```
//!
//! So every allocation and every `Object.assign` of the output is in the IR, for the optimiser to remove.

use fiplus_ir::Cx;
use fiplus_ir::object::{Convention, Expr, ExprKind, Program};

use crate::{Form, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("destinations", "pass destinations, and make each copy a node", Transform::Object(run))
        .takes(&[Form::Functional])
        .gives(Form::Destinations);

fn run<'a>(session: &Session<'a>, mut program: Program<'a>) -> Program<'a> {
    program.body = place(session.cx, program.body, Role::Value);
    program.dialect.convention = Convention::Destinations;
    program
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// z⁻
    Writer,
    /// z⁺
    Value,
}

fn place<'a>(cx: Cx<'a>, expr: Expr<'a>, wanted: Role) -> Expr<'a> {
    use ExprKind::*;
    // The children before `first_tail` are operands, and the rest have the role `tails`.
    let (first_tail, tails) = match expr.kind {
        // J-Merge gives its parts its own destination; J-Abs, J-TAbs and J-Fix give one to their bodies.
        Merge(_) | Lambda(..) | AttributeLambda(..) | Fix(_) => (0, Role::Writer),
        If(..) | Case(..) => (1, wanted),
        Block(bindings, _) => (bindings.iter().map(|binding| binding.definitions().len()).sum(), wanted),
        Loop(inner) => (inner.params.len(), wanted),
        _ => (0, Role::Value),
    };
    let mut position = 0;
    let placed = expr.map_children(cx, &mut |child| {
        position += 1;
        place(cx, child, if position > first_tail { tails } else { Role::Value })
    });
    let writer = match expr.kind {
        If(..) | Case(..) | Block(..) | Loop(_) | Continue(..) | Fail(_) => return placed,
        Object(_) | Merge(_) | Pick(_) | Call(..) | AttributeCall(..) | Fix(_) => placed,
        // J-VarGen, and with it J-SubEqGen: an upcast between equivalent types left no node.
        _ if wanted == Role::Value && !is_projection(expr) => return placed,
        // J-Var, S-Eq, P-RcdEq
        _ => expr.with_kind(cx, Copy(placed)),
    };
    match wanted {
        Role::Writer => writer,
        // J-Gen
        Role::Value => expr.with_kind(cx, Fresh(writer)),
    }
}

/// J-Proj has only the z⁻ form. S-Rcd does not copy: it names the field, and forces the name.
fn is_projection(expr: Expr<'_>) -> bool {
    let ExprKind::Force(cell) = expr.kind else { return false };
    matches!(cell.kind, ExprKind::Read(_, key) if key.label().is_some())
}
