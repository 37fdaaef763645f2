//! What running an expression can do, as far as its text shows.

use fiplus_ir::literal::{Literal, Operator, Primitive};
use fiplus_ir::object::{Binding, Expr, ExprKind, Shape};
use fiplus_ir::types::Base;

/// A variable, a constant or the empty object: free to repeat.
pub(super) fn is_atom(expr: Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Literal(literal) => crate::constants::is_short(literal),
        ExprKind::Var(_) | ExprKind::Object([]) => true,
        _ => false,
    }
}

/// A function or a cell: making one runs none of the code inside.
pub(crate) fn is_suspension(expr: Expr<'_>) -> bool {
    matches!(expr.kind, ExprKind::Lambda(..) | ExprKind::AttributeLambda(..) | ExprKind::Delay(_))
}

/// Whether it only makes functions and data, in time that its own size bounds. It may be typed or bare.
pub(crate) fn is_value(expr: Expr<'_>) -> bool {
    use Primitive::{Array, Closure, Load, Store, Variant};
    match expr.kind {
        // A generic runs where it is bound.
        ExprKind::Lambda(_, body) if matches!(expr.shape, Shape::Generic(_)) => is_value(body),
        ExprKind::Var(_) | ExprKind::Literal(_) | ExprKind::Lambda(..) => true,
        ExprKind::Tuple(parts) | ExprKind::Primitive(Array | Closure | Load | Store | Variant, parts) => {
            parts.iter().all(|part| is_value(part))
        }
        ExprKind::Block(bindings, result) => {
            bindings.iter().flat_map(Binding::definitions).all(|each| is_value(each.value))
                && is_value(result)
        }
        _ => false,
    }
}

/// Whether the node itself, apart from its children, may fail, loop or assign.
pub(crate) fn acts(expr: Expr<'_>) -> bool {
    use ExprKind::{AttributeCall, Call, Coerce, Continue, Fail, Force, Loop};
    match expr.kind {
        ExprKind::Primitive(Primitive::Base(Operator::Divide | Operator::Remainder, Base::Int), [_, by]) => {
            !matches!(by.kind, ExprKind::Literal(Literal::Int(divisor)) if divisor != 0)
        }
        ExprKind::Primitive(primitive, _) => {
            matches!(primitive, Primitive::Element | Primitive::Assign | Primitive::Extend | Primitive::Fill)
        }
        Call(..) | AttributeCall(..) | Force(_) | Fail(_) | Loop(_) | Continue(..) | Coerce { .. } => true,
        _ => false,
    }
}

/// Whether an expression can be left out when its value is not needed.
pub(crate) fn is_removable(expr: Expr<'_>) -> bool {
    let mut removable = !acts(expr);
    if !is_suspension(expr) {
        expr.for_each_child(&mut |child| removable = removable && is_removable(child));
    }
    removable
}

/// Whether the node itself takes constant time, cannot fail, and gives the same value whenever it runs.
pub(super) fn is_cheap(expr: Expr<'_>) -> bool {
    use ExprKind::{Block, Case, If, Inject, Lambda, Object, Read, Tuple, Var};
    match expr.kind {
        // Doubling a string again and again would exceed the engine's longest.
        ExprKind::Primitive(Primitive::Base(Operator::Concat, _), operands) => {
            operands.iter().any(|operand| matches!(operand.kind, ExprKind::Literal(_)))
        }
        ExprKind::Primitive(Primitive::Base(..), _) => !acts(expr),
        ExprKind::Primitive(primitive, _) => {
            matches!(
                primitive,
                Primitive::Array | Primitive::Length | Primitive::Select | Primitive::Undefined
            )
        }
        Var(_) | ExprKind::Literal(_) | Object(_) | Read(..) | Inject(..) | Lambda(..) => true,
        If(..) | Case(..) | Block(..) | Tuple(_) => true,
        _ => false,
    }
}

/// Whether the node binds a type variable.
pub(super) fn binds_type(expr: Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::AttributeLambda(..) => true,
        ExprKind::Loop(inner) => !inner.attributes.is_empty(),
        _ => false,
    }
}

/// Whether `test` holds of any node, in or out of functions.
pub(crate) fn contains<'a>(expr: Expr<'a>, test: &dyn Fn(Expr<'a>) -> bool) -> bool {
    let mut found = test(expr);
    expr.for_each_child(&mut |child| found = found || contains(child, test));
    found
}
