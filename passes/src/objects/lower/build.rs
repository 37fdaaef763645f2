//! Builds `object` nodes from `core`'s types, for the passes that still have those.

use fiplus_ir::Name;
use fiplus_ir::object::{Arm, Builder, Expr, ExprKind, Shape, Slot, Var};
use fiplus_ir::types::Type;

/// Wherever a `component` is asked for, it is a type with one key or none.
pub(super) trait Typed<'a> {
    /// The shape of the values of a type.
    fn shape(self, ty: Type<'a>) -> Shape<'a>;
    fn temporary(self, ty: Type<'a>) -> Var<'a>;
    /// An arm whose variable is a temporary of this type.
    fn arm(self, ty: Type<'a>, body: impl FnOnce(Expr<'a>) -> Expr<'a>) -> Arm<'a>;
    /// A node that is the contents of a component's slot.
    fn contents(self, kind: ExprKind<'a>, component: Type<'a>) -> Expr<'a>;
    /// Reads a component's slot. A top-like component has none, and gives the empty object.
    fn get(self, object: Expr<'a>, component: Type<'a>) -> Expr<'a>;
    /// The object with only this component's slot.
    fn wrap(self, contents: Expr<'a>, component: Type<'a>) -> Expr<'a>;
    /// Takes apart the `union` component of an object.
    fn case(self, object: Expr<'a>, union: Type<'a>, arms: [Arm<'a>; 2], shape: Shape<'a>) -> Expr<'a>;
}

impl<'a> Typed<'a> for Builder<'a> {
    fn shape(self, ty: Type<'a>) -> Shape<'a> {
        Shape::Object(self.cx.index(ty))
    }

    fn temporary(self, ty: Type<'a>) -> Var<'a> {
        self.cx.object_var(Name::NONE, self.shape(ty))
    }

    fn arm(self, ty: Type<'a>, body: impl FnOnce(Expr<'a>) -> Expr<'a>) -> Arm<'a> {
        let var = self.temporary(ty);
        Arm { var, body: body(self.var(var)) }
    }

    fn contents(self, kind: ExprKind<'a>, component: Type<'a>) -> Expr<'a> {
        let index = self.cx.index(component);
        self.node(kind, index.single().map_or(Shape::Object(index), |key| Shape::contents(self.cx, key)))
    }

    fn get(self, object: Expr<'a>, component: Type<'a>) -> Expr<'a> {
        self.cx.index(component).single().map_or_else(|| self.empty(), |key| self.read(object, key))
    }

    fn wrap(self, contents: Expr<'a>, component: Type<'a>) -> Expr<'a> {
        self.object(self.cx.index(component).single().map(|key| Slot { key, value: contents }))
    }

    fn case(self, object: Expr<'a>, union: Type<'a>, arms: [Arm<'a>; 2], shape: Shape<'a>) -> Expr<'a> {
        self.node(ExprKind::Case(self.get(object, union), self.cx.alloc(arms)), shape)
    }
}

/// The components that have slots, from left to right. Of equivalent ones, only the first counts.
pub(super) fn keyed<'a>(b: Builder<'a>, mut components: Vec<Type<'a>>) -> Vec<Type<'a>> {
    let mut seen = rustc_hash::FxHashSet::default();
    components.retain(|&component| b.cx.key(component).is_some_and(|key| seen.insert(key)));
    components
}

/// A-And, P-And, M-And. Where the parts overlap, the leftmost wins; in a `Merge` the last part does.
pub(super) fn merge_overlapping<'a>(b: Builder<'a>, results: Vec<(Expr<'a>, Type<'a>)>) -> Expr<'a> {
    let mut earlier = b.cx.top();
    let are_disjoint = results.iter().all(|&(_, ty)| {
        let is_disjoint = b.cx.is_disjoint(earlier, ty);
        earlier = b.cx.intersection([earlier, ty]);
        is_disjoint
    });
    let values = results.into_iter().map(|(value, _)| value);
    if are_disjoint {
        return b.merge(values);
    }
    let mut bindings = Vec::new();
    let in_order: Vec<_> = values.map(|value| b.share(&mut bindings, value)).collect();
    b.block(bindings, b.merge(in_order.into_iter().rev()))
}

/// Stands for a node that the verifier of a pass's input rejects. `object`'s verifier rejects it too.
pub(crate) fn malformed(b: Builder<'_>) -> Expr<'_> {
    b.node(ExprKind::Fail(b.empty()), Shape::Host)
}
