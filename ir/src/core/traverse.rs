//! The shared traversal of `core`, so that a pass spells out only the forms that it changes.

use super::{Case, Definition, Expr, ExprKind, ExprNode, Parameter, Parent, Program, Sugar};
use crate::Cx;
use crate::changes::Changes;

impl<'a> ExprNode<'a> {
    /// The same node around what `f` makes of each child, in evaluation order. If none changes, it is `self`.
    pub fn map_children(&'a self, cx: Cx<'a>, f: &mut dyn FnMut(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
        let mut changes = Changes::new();
        self.for_each_child(&mut |child| changes.record(child, f(child)));
        changes.replay().map_or(self, |mut f| self.rebuild(cx, &mut f))
    }

    fn rebuild(&'a self, cx: Cx<'a>, f: &mut dyn FnMut(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
        use ExprKind::*;
        let kind = match self.kind {
            Literal(_) | Var(_) => return self,
            Lambda(var, body) => Lambda(var, f(body)),
            TypeLambda(var, body) => TypeLambda(var, f(body)),
            Apply(function, argument) => Apply(f(function), f(argument)),
            TypeApply(function, argument) => TypeApply(f(function), argument),
            Record { label, value, lazy } => Record { label, value: f(value), lazy },
            Project(record, label) => Project(f(record), label),
            Merge(parts) => Merge(cx.list(parts.iter().map(|part| f(part)))),
            Upcast(value) => Upcast(f(value)),
            Let(var, value, body) => Let(var, f(value), f(body)),
            Fix(var, body) => Fix(var, f(body)),
            Fold(value) => Fold(f(value)),
            Unfold(value) => Unfold(f(value)),
            If(condition, then, otherwise) => If(f(condition), f(then), f(otherwise)),
            Switch(scrutinee, cases) => {
                Switch(f(scrutinee), cx.list(cases.iter().map(|case| Case { body: f(case.body), ..*case })))
            }
            Primitive(primitive, operands) => {
                Primitive(primitive, cx.list(operands.iter().map(|operand| f(operand))))
            }
            Sugar(sugar) => Sugar(sugar.map_children(cx, f)),
        };
        cx.alloc(ExprNode { kind, ..*self })
    }

    /// Calls `f` on each child, in evaluation order.
    pub fn for_each_child(&self, f: &mut dyn FnMut(Expr<'a>)) {
        use ExprKind::*;
        match self.kind {
            Literal(_) | Var(_) => {}
            Lambda(_, a) | TypeLambda(_, a) | TypeApply(a, _) | Record { value: a, .. } | Project(a, _) => {
                f(a)
            }
            Upcast(a) | Fix(_, a) | Fold(a) | Unfold(a) => f(a),
            Apply(a, b) | Let(_, a, b) => [a, b].into_iter().for_each(f),
            If(a, b, c) => [a, b, c].into_iter().for_each(f),
            Merge(list) | Primitive(_, list) => list.iter().copied().for_each(f),
            Switch(scrutinee, cases) => {
                f(scrutinee);
                cases.iter().for_each(|case| f(case.body));
            }
            Sugar(sugar) => sugar.for_each_child(f),
        }
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        let mut size = 1;
        self.for_each_child(&mut |child| size += child.size());
        size
    }

    /// Applies `f` to every node, children first.
    pub fn rewrite(&'a self, cx: Cx<'a>, f: &mut dyn FnMut(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
        let rebuilt = self.map_children(cx, &mut |child| child.rewrite(cx, f));
        f(rebuilt)
    }
}

impl<'a> Sugar<'a> {
    fn map_children(self, cx: Cx<'a>, f: &mut dyn FnMut(Expr<'a>) -> Expr<'a>) -> Self {
        use Sugar::*;
        match self {
            Trait { this, parent, body } => {
                let parent = parent.map(|parent| cx.alloc(Parent { value: f(parent.value), ..*parent }));
                Trait { this, parent, body: f(body) }
            }
            MergeTraits(parts) => MergeTraits(cx.list(parts.iter().map(|part| f(part)))),
            New(value) => New(f(value)),
            Rename { value, from, to } => Rename { value: f(value), from, to },
            Update { record, kept, fields } => Update { record: f(record), kept, fields: f(fields) },
            Exclude(value) => Exclude(f(value)),
            Sequence(first, second) => Sequence(f(first), f(second)),
            Parameters { record, fields, body } => {
                let fields = fields.iter().map(|old| Parameter { default: old.default.map(&mut *f), ..*old });
                Parameters { record, fields: cx.list(fields), body: f(body) }
            }
            Open { record, fields, body } => Open { record: f(record), fields, body: f(body) },
            Alias(var, path, body) => Alias(var, f(path), f(body)),
        }
    }

    fn for_each_child(self, f: &mut dyn FnMut(Expr<'a>)) {
        use Sugar::*;
        match self {
            Trait { parent, body, .. } => {
                parent.map(|parent| parent.value).into_iter().chain([body]).for_each(f)
            }
            MergeTraits(parts) => parts.iter().copied().for_each(f),
            New(a) | Rename { value: a, .. } | Exclude(a) => f(a),
            Update { record: a, fields: b, .. }
            | Open { record: a, body: b, .. }
            | Sequence(a, b)
            | Alias(_, a, b) => [a, b].into_iter().for_each(f),
            Parameters { fields, body, .. } => {
                fields.iter().filter_map(|field| field.default).chain([body]).for_each(f)
            }
        }
    }
}

impl<'a> Program<'a> {
    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.definitions.iter().map(|definition| definition.value.size()).sum::<usize>() + self.result.size()
    }

    /// Applies `f` to each definition's value and then to the result.
    pub fn map(mut self, cx: Cx<'a>, f: &mut dyn FnMut(Expr<'a>) -> Expr<'a>) -> Self {
        self.definitions =
            cx.list(self.definitions.iter().map(|old| Definition { value: f(old.value), ..*old }));
        self.result = f(self.result);
        self
    }

    /// Applies `f` to every node, children first.
    pub fn rewrite(self, cx: Cx<'a>, f: &mut dyn FnMut(Expr<'a>) -> Expr<'a>) -> Self {
        self.map(cx, &mut |root| root.rewrite(cx, f))
    }
}
