//! The shared traversal of `object`, so that a pass spells out only the forms that it changes.

use super::{Arm, Binding, Definition, Expr, ExprKind, ExprNode, Program, Slot, Var};
use crate::Cx;
use crate::changes::Changes;

type Mapper<'f, 'a> = &'f mut dyn FnMut(Expr<'a>) -> Expr<'a>;

impl<'a> ExprNode<'a> {
    /// The same shape and span on another form.
    pub fn with_kind(&self, cx: Cx<'a>, kind: ExprKind<'a>) -> Expr<'a> {
        cx.alloc(ExprNode { kind, ..*self })
    }

    /// The same node around what `f` makes of each child, in evaluation order. If none changes, it is `self`.
    pub fn map_children(&'a self, cx: Cx<'a>, f: Mapper<'_, 'a>) -> Expr<'a> {
        let mut changes = Changes::new();
        self.for_each_child(&mut |child| changes.record(child, f(child)));
        changes.replay().map_or(self, |mut f| self.with_kind(cx, self.kind.map(cx, &|var| var, &mut f)))
    }

    /// Calls `f` on each child, in evaluation order.
    pub fn for_each_child(&self, f: &mut dyn FnMut(Expr<'a>)) {
        use ExprKind::*;
        match self.kind {
            Var(_) | Literal(_) => {}
            Read(a, _) | Pick(a) | Coerce { value: a, .. } | Fresh(a) | Copy(a) => f(a),
            Lambda(_, a) | AttributeLambda(_, a) | AttributeCall(a, _) | Delay(a) | Force(a) => f(a),
            IsCell(a) | Inject(_, a) | Fail(a) | Fix(Arm { body: a, .. }) => f(a),
            Primitive(_, list) | Merge(list) | Continue(_, list) | Tuple(list) => {
                list.iter().copied().for_each(f)
            }
            Object(slots) => slots.iter().for_each(|slot| f(slot.value)),
            Call(function, arguments) => [function].iter().chain(arguments).copied().for_each(f),
            Case(a, [b, c]) | View(a, [b, c]) => [a, b.body, c.body].into_iter().for_each(f),
            Map(array, arm) => [array, arm.body].into_iter().for_each(f),
            If(a, b, c) => [a, b, c].into_iter().for_each(f),
            Block(bindings, result) => {
                bindings.iter().flat_map(Binding::definitions).for_each(|definition| f(definition.value));
                f(result);
            }
            Loop(inner) => inner.params.iter().map(|param| param.value).chain([inner.body]).for_each(f),
        }
    }

    /// Calls `f` on each variable that this node itself binds.
    pub fn for_each_binder(&self, f: &mut dyn FnMut(Var<'a>)) {
        use ExprKind::*;
        match self.kind {
            Lambda(params, _) => params.iter().copied().for_each(f),
            Case(_, arms) | View(_, arms) => arms.iter().for_each(|arm| f(arm.var)),
            Map(_, arm) | Fix(arm) => f(arm.var),
            Block(bindings, _) => bindings.iter().flat_map(Binding::definitions).for_each(|each| f(each.var)),
            Loop(inner) => inner.params.iter().for_each(|param| f(param.var)),
            _ => {}
        }
    }

    /// Calls `f` on every node, parents first.
    pub fn walk(&'a self, f: &mut dyn FnMut(Expr<'a>)) {
        f(self);
        self.for_each_child(&mut |child| child.walk(f));
    }

    /// Applies `f` to every node, children first.
    pub fn rewrite(&'a self, cx: Cx<'a>, f: Mapper<'_, 'a>) -> Expr<'a> {
        let rebuilt = self.map_children(cx, &mut |child| child.rewrite(cx, f));
        f(rebuilt)
    }

    /// The number of nodes.
    pub fn size(&'a self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }
}

impl<'a> ExprKind<'a> {
    /// The same form with `binder` applied to the variables that it binds and `f` to its children.
    pub fn map(self, cx: Cx<'a>, binder: &dyn Fn(Var<'a>) -> Var<'a>, f: Mapper<'_, 'a>) -> Self {
        use ExprKind::*;
        let all = |list: &[Expr<'a>], f: Mapper<'_, 'a>| cx.list(list.iter().map(|each| f(each)));
        let arm = |arm: Arm<'a>, f: Mapper<'_, 'a>| Arm { var: binder(arm.var), body: f(arm.body) };
        match self {
            Var(_) | Literal(_) => self,
            Primitive(primitive, operands) => Primitive(primitive, all(operands, f)),
            Object(slots) => {
                Object(cx.list(slots.iter().map(|slot| Slot { key: slot.key, value: f(slot.value) })))
            }
            Read(object, key) => Read(f(object), key),
            Merge(parts) => Merge(all(parts, f)),
            Pick(object) => Pick(f(object)),
            Coerce { value, from, to } => Coerce { value: f(value), from, to },
            Fresh(writer) => Fresh(f(writer)),
            Copy(value) => Copy(f(value)),
            Lambda(params, body) => Lambda(cx.list(params.iter().map(|&param| binder(param))), f(body)),
            Call(function, arguments) => Call(f(function), all(arguments, f)),
            AttributeLambda(var, body) => AttributeLambda(var, f(body)),
            AttributeCall(function, index) => AttributeCall(f(function), index),
            Delay(value) => Delay(f(value)),
            Force(cell) => Force(f(cell)),
            IsCell(field) => IsCell(f(field)),
            Inject(side, value) => Inject(side, f(value)),
            Case(union, arms) => Case(f(union), cx.alloc(arms.map(|each| arm(each, f)))),
            Map(array, each) => Map(f(array), arm(each, f)),
            View(reference, arms) => View(f(reference), cx.alloc(arms.map(|each| arm(each, f)))),
            Fail(bottom) => Fail(f(bottom)),
            If(condition, then, otherwise) => If(f(condition), f(then), f(otherwise)),
            Block(bindings, result) => {
                let bindings = cx.list(bindings.iter().map(|binding| binding.map(cx, binder, f)));
                Block(bindings, f(result))
            }
            Fix(each) => Fix(arm(each, f)),
            Loop(inner) => {
                let params = cx.list(inner.params.iter().map(|param| param.map(binder, f)));
                Loop(cx.alloc(super::Loop { attributes: inner.attributes, params, body: f(inner.body) }))
            }
            Continue(attributes, arguments) => Continue(attributes, all(arguments, f)),
            Tuple(items) => Tuple(all(items, f)),
        }
    }
}

impl<'a> Definition<'a> {
    fn map(self, binder: &dyn Fn(Var<'a>) -> Var<'a>, f: Mapper<'_, 'a>) -> Self {
        Definition { var: binder(self.var), value: f(self.value) }
    }
}

impl<'a> Binding<'a> {
    /// Whether the two bind the same variables to the very same nodes.
    pub fn is(&self, other: &Self) -> bool {
        let same = |a: &Definition<'a>, b: &Definition<'a>| a.var == b.var && std::ptr::eq(a.value, b.value);
        match (self, other) {
            (Binding::Let(a), Binding::Let(b)) => same(a, b),
            (Binding::Rec(a), Binding::Rec(b)) => {
                a.len() == b.len() && a.iter().zip(*b).all(|(a, b)| same(a, b))
            }
            (Binding::Attribute(a), Binding::Attribute(b)) => a == b,
            _ => false,
        }
    }

    /// The same binding with `binder` applied to its variables and `f` to their values.
    pub fn map(self, cx: Cx<'a>, binder: &dyn Fn(Var<'a>) -> Var<'a>, f: Mapper<'_, 'a>) -> Self {
        match self {
            Binding::Let(definition) => Binding::Let(definition.map(binder, f)),
            Binding::Rec(group) => Binding::Rec(cx.list(group.iter().map(|each| each.map(binder, f)))),
            Binding::Attribute(_) => self,
        }
    }
}

impl<'a> Program<'a> {
    /// Applies `f` to every node, children first.
    pub fn rewrite(self, cx: Cx<'a>, f: Mapper<'_, 'a>) -> Self {
        Program { body: self.body.rewrite(cx, f), ..self }
    }
}
