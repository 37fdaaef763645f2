//! Application and projection, which go to every component that takes part: the paper's A- and P-rules.

use fiplus_ir::Name;
use fiplus_ir::object::{Builder, Expr, ExprKind};
use fiplus_ir::types::{Index, Type, TypeKind};

use super::{discard, upcast};
use crate::objects::lower::build::{Typed, keyed, merge_overlapping};

pub(super) fn apply<'a>(
    b: Builder<'a>,
    function: Expr<'a>,
    function_type: Type<'a>,
    argument: Expr<'a>,
    argument_type: Type<'a>,
) -> Expr<'a> {
    let components = b.cx.distinct_components(function_type);
    distribute(b, [function, argument], components, |[function, argument], component| {
        // A-Arrow
        let TypeKind::Arrow { param, result, .. } = component.kind else { return None };
        let arguments = b.cx.list([upcast(b, argument, argument_type, param)]);
        Some((b.node(ExprKind::Call(b.get(function, component), arguments), b.shape(result)), result))
    })
}

pub(super) fn instantiate<'a>(
    b: Builder<'a>,
    function: Expr<'a>,
    function_type: Type<'a>,
    argument: Type<'a>,
    keys: Index<'a>,
) -> Expr<'a> {
    distribute(b, [function], b.cx.distinct_components(function_type), |[function], component| {
        // A-All
        let TypeKind::Forall { body, .. } = component.kind else { return None };
        let result = b.cx.instantiate(body, argument);
        let call = ExprKind::AttributeCall(b.get(function, component), keys);
        Some((b.node(call, b.shape(result)), result))
    })
}

pub(super) fn project<'a>(b: Builder<'a>, record: Expr<'a>, ty: Type<'a>, label: Name<'a>) -> Expr<'a> {
    // P-RcdNeq leaves out the other labels.
    distribute(b, [record], b.cx.components_labelled(ty, label), |[record], component| {
        // P-RcdEq
        Some((b.force(b.get(record, component)), component.kind.payload()?))
    })
}

/// Runs the operands once, and merges what `each` makes of them for each component.
fn distribute<'a, const N: usize>(
    b: Builder<'a>,
    mut operands: [Expr<'a>; N],
    components: Vec<Type<'a>>,
    each: impl Fn([Expr<'a>; N], Type<'a>) -> Option<(Expr<'a>, Type<'a>)>,
) -> Expr<'a> {
    let (components, mut bindings) = (keyed(b, components), Vec::new());
    match components.len() {
        // A-Top, P-Top
        0 => return discard(b, operands),
        1 => {}
        _ => operands = operands.map(|operand| b.share(&mut bindings, operand)),
    }
    let results = components.into_iter().filter_map(|component| each(operands, component)).collect();
    b.block(bindings, merge_overlapping(b, results))
}
