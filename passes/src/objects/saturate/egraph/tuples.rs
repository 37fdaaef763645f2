//! Tuples and their updates, as lists of stores: an offset and a value each.

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Builder, Expr, ExprKind, Shape};

type Store<'a> = [Expr<'a>; 2];

/// The tuple that is copied first, if any, and the stores.
pub(super) fn stores<'a>(build: Builder<'a>, expr: Expr<'a>) -> (Option<Expr<'a>>, Vec<Store<'a>>) {
    match expr.kind {
        ExprKind::Primitive(Primitive::Update, [tuple, changes @ ..]) => {
            (Some(tuple), changes.as_chunks().0.to_vec())
        }
        ExprKind::Tuple(items) => (
            None,
            items.iter().enumerate().map(|(offset, &item)| [build.offset_literal(offset), item]).collect(),
        ),
        _ => (Some(expr), Vec::new()),
    }
}

pub(super) fn update<'a>(build: Builder<'a>, tuple: Expr<'a>, stores: &[Store<'a>]) -> Expr<'a> {
    let operands = build.cx.list([tuple].into_iter().chain(stores.concat()));
    build.node(ExprKind::Primitive(Primitive::Update, operands), Shape::Host)
}

/// A new tuple. Its values still run in the order of the stores, and so do those that are overwritten.
pub(super) fn literal<'a>(build: Builder<'a>, stores: &[Store<'a>]) -> Expr<'a> {
    let is_in_order =
        stores.iter().enumerate().all(|(position, [offset, _])| offset.as_offset() == Some(position));
    let (mut bindings, mut items, mut rest) = (Vec::new(), Vec::new(), stores);
    while let [[offset, value], later @ ..] = rest
        && let Some(offset) = offset.as_offset().filter(|&offset| offset <= items.len())
    {
        let value = if is_in_order { value } else { build.share(&mut bindings, value) };
        match items.get_mut(offset) {
            Some(item) => *item = value,
            None => items.push(value),
        }
        rest = later;
    }
    let tuple = build.node(ExprKind::Tuple(build.cx.list(items)), Shape::Host);
    build.block(bindings, if rest.is_empty() { tuple } else { update(build, tuple, rest) })
}
