//! Coercions between components that have the same constructor.

use fiplus_ir::object::{Binding, Definition, Expr, ExprKind, Shape, Var};
use fiplus_ir::types::{Base, Type, TypeKind};
use rustc_hash::FxHashMap;

use super::{Coercer, Source};
use crate::objects::lower::build::Typed;

/// Functions that coerce between `fix` types, and may call each other.
#[derive(Default)]
pub(super) struct Helpers<'a> {
    by_types: FxHashMap<(Type<'a>, Type<'a>), Var<'a>>,
    definitions: Vec<Definition<'a>>,
}

impl<'a> Coercer<'_, 'a> {
    /// The contents of the target's slot. Only a target that splits has other than one source.
    pub(super) fn under_constructor(
        &mut self,
        sources: &[Source<'a>],
        target: Type<'a>,
        bindings: &mut Vec<Binding<'a>>,
    ) -> Expr<'a> {
        use TypeKind::*;
        let (b, cx) = (self.b, self.b.cx);
        let slot = |source: &Source<'a>| b.get(source.value, source.ty);
        let kind = match (target.kind, sources.first().map(|only| (only, only.ty.kind))) {
            // S-Arrow, M-Arrow
            (Arrow { param, result, .. }, _) => {
                let var = b.temporary(param);
                let calls = sources.iter().filter_map(|source| {
                    let Arrow { param: accepted, result: ty, .. } = source.ty.kind else { return None };
                    let arguments = cx.list([self.coerce(b.var(var), param, accepted)]);
                    Some(Source { value: b.node(ExprKind::Call(slot(source), arguments), b.shape(ty)), ty })
                });
                let calls: Vec<_> = calls.collect();
                ExprKind::Lambda(cx.list([var]), self.combine(&calls, result))
            }
            // S-All, M-All
            (Forall { name, constraint, body }, _) => {
                let var = cx.type_var(name, constraint);
                let argument = cx.ty(Var(var));
                let calls = sources.iter().filter_map(|source| {
                    let ty = cx.instantiate(source.ty.kind.payload()?, argument);
                    let call = ExprKind::AttributeCall(slot(source), cx.index(argument));
                    Some(Source { value: b.node(call, b.shape(ty)), ty })
                });
                let (calls, result) = (calls.collect::<Vec<_>>(), cx.instantiate(body, argument));
                ExprKind::AttributeLambda(var, self.with_helpers(|this| this.combine(&calls, result)))
            }
            // S-Rcd, M-Rcd
            (Record { field, .. }, _) => {
                let fields = sources.iter().filter_map(|source| {
                    Some(Source { value: b.share(bindings, slot(source)), ty: source.ty.kind.payload()? })
                });
                return self.when_forced(&fields.collect::<Vec<_>>(), field, self.has_plain_self);
            }
            (Fix { .. }, Some((only, _))) => {
                let (helper, index) = (self.helper(only.ty, target), cx.index(only.ty));
                let is_alone = only.value.shape == Shape::Object(index);
                let argument = if is_alone { only.value } else { b.pick(only.value, index) };
                let call = ExprKind::Call(b.var(helper), cx.list([argument]));
                return b.get(b.node(call, b.shape(target)), target);
            }
            (Array(to), Some((only, Array(from)))) => {
                ExprKind::Map(slot(only), b.arm(from, |element| self.coerce(element, from, to)))
            }
            (Ref(outer), Some((only, Ref(inner)))) => {
                let arms = [(inner, outer), (outer, inner)]
                    .map(|(from, to)| b.arm(from, |contents| self.coerce(contents, from, to)));
                ExprKind::View(slot(only), cx.alloc(arms))
            }
            // Not a subtype: the verifier rejects this.
            _ => ExprKind::Fail(b.empty()),
        };
        b.contents(kind, target)
    }

    /// Coerces fields, which may be cells, without forcing them. Delaying the coercion of a strict field shows
    /// only if it can fail, so only then is the field asked which it is.
    fn when_forced(&mut self, fields: &[Source<'a>], target: Type<'a>, may_read_self: bool) -> Expr<'a> {
        let b = self.b;
        let forced: Vec<_> =
            fields.iter().map(|field| Source { value: b.force(field.value), ..*field }).collect();
        let delayed = b.delay(self.combine(&forced, target));
        if !may_read_self && !fields.iter().any(|field| self.bots.may_hold(field.ty)) {
            return delayed;
        }
        let mut bindings = Vec::new();
        let cell = b.share(&mut bindings, delayed);
        let result = fields.iter().rev().fold(b.force(cell), |otherwise, field| {
            let is_lazy = b.contents(ExprKind::IsCell(field.value), b.cx.base(Base::Bool));
            b.node(ExprKind::If(is_lazy, cell, otherwise), cell.shape)
        });
        b.block(bindings, result)
    }

    /// The function that coerces between two `fix` types. Their unfoldings meet the same pair again.
    fn helper(&mut self, from: Type<'a>, to: Type<'a>) -> Var<'a> {
        if let Some(&known) = self.helpers.iter().find_map(|scope| scope.by_types.get(&(from, to))) {
            return known;
        }
        let (b, cx) = (self.b, self.b.cx);
        let (param, ty) = (b.temporary(from), cx.arrow(from, to));
        let var = cx.object_var(cx.name("coerce"), cx.key(ty).map_or(b.shape(ty), Shape::Slot));
        let scope = self.helpers.len() - 1;
        self.helpers[scope].by_types.insert((from, to), var);

        let mut bindings = Vec::new();
        let unfold = |ty| cx.unfold(ty).unwrap_or(ty);
        let contents = Source { value: b.share(&mut bindings, b.get(b.var(param), from)), ty: unfold(from) };
        let body = b.block(bindings, b.wrap(self.when_forced(&[contents], unfold(to), false), to));
        let value = b.contents(ExprKind::Lambda(cx.list([param]), body), ty);
        self.helpers[scope].definitions.push(Definition { var, value });
        var
    }

    /// Defines the helpers that an expression needs around it.
    pub(super) fn with_helpers(&mut self, build: impl FnOnce(&mut Self) -> Expr<'a>) -> Expr<'a> {
        self.helpers.push(Helpers::default());
        let result = build(self);
        let group = self.helpers.pop().map(|scope| scope.definitions).filter(|group| !group.is_empty());
        self.b.block(group.map(|group| Binding::Rec(self.b.cx.list(group))), result)
    }
}
