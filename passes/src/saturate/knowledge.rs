//! What is known about variables, and so about which expressions can be dropped or moved.

use fiplus_ir::literal::{Literal, Operator, Primitive};
use fiplus_ir::object::{Expr, ExprKind, Program, Shape, Var};
use fiplus_ir::types::{Base, Index, Key, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::uses::Uses;

/// An expression with more nodes than this counts as impure, which keeps the question cheap.
const LARGEST_PURE: usize = 64;

#[derive(Default)]
pub(super) struct Knowledge<'a> {
    /// In the current top-level definition.
    pub uses: Uses<'a>,
    /// For a variable bound to a fresh object, a pure writer of its slots, over variables and literals.
    pub contents: FxHashMap<Var<'a>, Expr<'a>>,
    /// The variables bound to fresh objects.
    pub finished: FxHashSet<Var<'a>>,
    /// For a variable that names a slot's contents, the variable of the object.
    pub owners: FxHashMap<Var<'a>, Var<'a>>,
    /// Whether the program has something like `fix x: Int. e`.
    self_may_be_base: bool,
}

impl<'a> Knowledge<'a> {
    pub fn new(program: Program<'a>) -> Self {
        // Whether only keys of one kind may be left, once the others have vanished.
        let reduces_to = |index: Index<'a>, is_left: fn(Key<'a>) -> bool| {
            index.keys.iter().any(|&key| is_left(key))
                && index.keys.iter().all(|&key| is_left(key) || key.may_vanish())
        };
        let (mut base_self, mut variable_self, mut base_argument) = (false, false, false);
        program.body.walk(&mut |node| match (node.kind, node.shape) {
            (ExprKind::Fix(_), Shape::Object(index)) => {
                base_self |= reduces_to(index, is_base);
                variable_self |= reduces_to(index, Key::is_variable);
            }
            (ExprKind::AttributeCall(_, index), _) => base_argument |= reduces_to(index, is_base),
            (ExprKind::Continue(indices, _), _) => {
                base_argument |= indices.iter().any(|&index| reduces_to(index, is_base))
            }
            _ => {}
        });
        let self_may_be_base = base_self || variable_self && base_argument;
        Knowledge { self_may_be_base, ..Knowledge::default() }
    }

    /// Whether a value is certainly not a self that is still being built.
    pub fn is_finished(&self, value: Expr<'a>) -> bool {
        match value.kind {
            ExprKind::Fresh(_) => true,
            ExprKind::Var(var) if self.finished.contains(&var) => true,
            _ => !self.self_may_be_base && base_key(value.shape).is_some(),
        }
    }

    /// Whether an expression has no effect, cannot fail, and gives the same whenever it runs.
    pub fn is_pure(&self, expr: Expr<'a>) -> bool {
        let (mut pending, mut visited) = (vec![expr], 0);
        while let Some(node) = pending.pop() {
            visited += 1;
            if visited > LARGEST_PURE || !self.is_pure_step(node) {
                return false;
            }
            if !is_suspended(node) {
                node.for_each_child(&mut |child| pending.push(child));
            }
        }
        true
    }

    /// The same question about one node, once its operands have run.
    pub fn is_pure_step(&self, node: Expr<'a>) -> bool {
        use ExprKind::*;
        match node.kind {
            Var(_) | Literal(_) | Object(_) | Merge(_) | Fresh(_) | Inject(..) | If(..) | Block(..) => true,
            Read(source, key) => self.is_finished(source) || !key.is_eager(),
            Copy(source) | Pick(source) => {
                self.is_finished(source)
                    || node.shape.index().is_some_and(|index| !has_eager_key(index.keys.iter().copied()))
            }
            Primitive(primitive, operands) => is_total(primitive, operands),
            _ => is_suspended(node),
        }
    }
}

/// Whether taking these slots from an unfinished self may fail.
pub(super) fn has_eager_key<'a>(keys: impl IntoIterator<Item = Key<'a>>) -> bool {
    keys.into_iter().any(|key| key.is_eager() || key.is_variable())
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
        | Primitive::Undefined => true,
        _ => false,
    }
}
