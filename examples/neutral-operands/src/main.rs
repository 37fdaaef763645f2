//! Drops the operations that change nothing.
//!
//! In and out: final `core`. On `Int`, `x + 0`, `x - 0`, `x * 1` and `x / 1` become `x`, as does `x ++ ""`.
//! `Double` is left alone, since `-0.0 + 0.0` is not `-0.0`.

use fiplus::ir::core::{Expr, ExprKind, Program};
use fiplus::ir::literal::{Literal, Operator, Primitive};
use fiplus::passes::{Pass, Session, schedule};

const PASS: Pass = Pass::on_core("neutral-operands", "drop + 0, * 1 and their like", run).optional();

fn main() -> std::process::ExitCode {
    fiplus::main(|options| PASS.after("new", schedule(options)))
}

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Program<'a> {
    program.rewrite(session.cx, &mut |expr| match other_operand(expr) {
        Some(operand) if operand.ty == expr.ty => {
            session.count("dropped", 1);
            operand
        }
        _ => expr,
    })
}

/// The operand that is left, if the other is neutral.
fn other_operand(expr: Expr<'_>) -> Option<Expr<'_>> {
    let ExprKind::Primitive(Primitive::Base(operator, _), &[left, right]) = expr.kind else { return None };
    let either_side = matches!(operator, Operator::Add | Operator::Multiply | Operator::Concat);
    if is_neutral(operator, right) {
        Some(left)
    } else {
        (either_side && is_neutral(operator, left)).then_some(right)
    }
}

fn is_neutral(operator: Operator, operand: Expr<'_>) -> bool {
    let ExprKind::Literal(literal) = operand.kind else { return false };
    match (operator, literal) {
        (Operator::Add | Operator::Subtract, Literal::Int(0)) => true,
        (Operator::Multiply | Operator::Divide, Literal::Int(1)) => true,
        (Operator::Concat, Literal::String(text)) => text.as_str().is_empty(),
        _ => false,
    }
}
