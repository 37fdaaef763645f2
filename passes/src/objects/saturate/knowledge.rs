//! What is known about variables, and so about which expressions can be dropped or moved.

use fiplus_ir::literal::{Literal, Operator, Primitive};
use fiplus_ir::object::{Expr, ExprKind, Shape, Var};
use fiplus_ir::types::{Base, Key, TypeKind};
use rustc_hash::FxHashMap;

use crate::objects::uses::Uses;

/// An expression with more nodes than this counts as impure, which keeps the question cheap.
const LARGEST_PURE: usize = 64;

#[derive(Default)]
pub(super) struct Knowledge<'a> {
    /// In the current top-level definition.
    pub uses: Uses<'a>,
    /// For a variable bound to a fresh object, a pure writer of its slots, over variables and literals.
    pub contents: FxHashMap<Var<'a>, Expr<'a>>,
    /// For a variable that names a slot's contents, the variable of the object.
    pub owners: FxHashMap<Var<'a>, Var<'a>>,
}

/// Whether an expression has no effect, cannot fail, and gives the same whenever it runs.
pub(super) fn is_pure(expr: Expr<'_>) -> bool {
    let (mut pending, mut visited) = (vec![expr], 0);
    while let Some(node) = pending.pop() {
        visited += 1;
        if visited > LARGEST_PURE || !is_pure_step(node) {
            return false;
        }
        if !is_suspended(node) {
            node.for_each_child(&mut |child| pending.push(child));
        }
    }
    true
}

/// The same question about one node, once its operands have run.
pub(super) fn is_pure_step(node: Expr<'_>) -> bool {
    use ExprKind::*;
    match node.kind {
        Var(_) | Literal(_) | Object(_) | Merge(_) | Fresh(_) | Inject(..) | If(..) | Block(..) => true,
        Read(..) | Copy(_) | Pick(_) | Tuple(_) => true,
        Primitive(primitive, operands) => is_total(primitive, operands),
        _ => is_suspended(node),
    }
}

/// The key of an object that is just a box around a base value.
pub(super) fn base_key(shape: Shape<'_>) -> Option<Key<'_>> {
    if let Shape::Object(index) = shape { index.single().filter(|&key| is_base(key)) } else { None }
}

/// Whether a node's operand runs later, if at all.
pub(super) fn is_suspended(node: Expr<'_>) -> bool {
    matches!(node.kind, ExprKind::Lambda(..) | ExprKind::AttributeLambda(..) | ExprKind::Delay(_))
}

fn is_base(key: Key<'_>) -> bool {
    matches!(key.ty.kind, TypeKind::Base(_))
}

fn is_total(primitive: Primitive, operands: &[Expr<'_>]) -> bool {
    match primitive {
        Primitive::Base(Operator::Divide | Operator::Remainder, Base::Int) => {
            matches!(operands, [_, divisor] if matches!(divisor.kind, ExprKind::Literal(Literal::Int(n)) if n != 0))
        }
        Primitive::Base(..)
        | Primitive::Array
        | Primitive::Length
        | Primitive::Append
        | Primitive::Select
        | Primitive::Update
        | Primitive::Undefined => true,
        _ => false,
    }
}
