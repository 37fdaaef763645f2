//! Upcasts. They make the choices of [`crate::cp::upcasts`], and read, call and fail just as the evaluator's do.

use fiplus_ir::direct::{Expr, Failure};
use fiplus_ir::object::Side;
use fiplus_ir::types::{Type, TypeKind};

use super::components::{Piece, Sources};
use super::{Pairs, Value};
use crate::cp::upcasts::{Injection, injection, suppliers};

impl<'a> Pairs<'_, 'a> {
    /// There are several sources under a function or record that draws on several. They run in order.
    pub(super) fn upcast(&mut self, sources: &[Value<'a>], target: Type<'a>) -> Expr<'a> {
        match *sources {
            [only] if only.ty == target => only.expr,
            [only] if self.cx.equivalent(only.ty, target) => self.convert(only, target),
            [only] if matches!(only.ty.kind, TypeKind::Or(..)) && !target.is_top_like => {
                self.coercion("either", sources, target, |this, union, target| {
                    let held = this.read(union[0]);
                    let sides: Vec<_> = union[0].ty.kind.children().map(|(side, _)| side).collect();
                    this.case(held, |this, at, expr| this.upcast(&[Value { expr, ty: sides[at] }], target))
                })
            }
            _ => self.rearrange("upcast", sources, target, Self::supply),
        }
    }

    /// Makes one component of a target.
    fn supply(&mut self, sources: &mut Sources<'_, 'a>, target: Type<'a>) -> Piece<'a> {
        let (b, cx, types) = (self.b, self.cx, sources.values.iter().map(|source| source.ty));
        if let Some(Injection { position, side, alternative }) = injection(cx, types.clone(), target) {
            let source = position.map_or(Value { expr: b.tuple(&[]), ty: cx.top() }, |at| sources.values[at]);
            let held = self.upcast(&[source], alternative);
            let contents = b.inject(u32::from(side == Side::Right), self.layouts.when_read(target), held);
            return Piece::Made(self.hold(target, contents));
        }
        let suppliers = if self.is_refused { None } else { suppliers(cx, types, target) };
        let suppliers = suppliers.unwrap_or_else(|| {
            self.refuse_upcast();
            Vec::new()
        });
        if let [only] = suppliers[..]
            && cx.equivalent(only.component, target)
        {
            let kept = self.keep(sources, only.position, target);
            if !cx.key(target).is_some_and(|key| key.is_eager()) || !self.layouts.is_delayed(target) {
                return kept;
            }
            // To take a base value, array, reference or union is to read it, which an unfinished self forbids.
            let expr = self.spell(sources, kept);
            let contents = self.read(Value { expr, ty: target });
            return Piece::Made(self.hold(target, contents));
        }
        let mut drawn = Vec::new();
        for supplier in suppliers {
            let (ty, portion) = (supplier.component, supplier.portion);
            let piece = if ty.is_top_like {
                Piece::Made(self.inhabitant(ty))
            } else {
                self.keep(sources, supplier.position, ty)
            };
            let source = Value { expr: self.spell(sources, piece), ty };
            let value = match ty.kind {
                TypeKind::Bot => Value { expr: self.undefined(source, portion), ty: portion },
                TypeKind::Or(..) => Value { expr: self.upcast(&[source], portion), ty: portion },
                _ => source,
            };
            drawn.push(self.shared(value));
        }
        Piece::Made(match drawn[..] {
            [only] if only.ty == target => only.expr,
            _ => self.coercion("wrap", &drawn, target, Self::under_constructor),
        })
    }

    /// `undefined` fails as late as the component allows.
    fn undefined(&mut self, bottom: Value<'a>, target: Type<'a>) -> Expr<'a> {
        let bottom = self.shared(bottom);
        let fail = |this: &mut Self, ty| {
            let site = this.read(bottom);
            this.b.fail(Failure::Undefined, site, this.layouts.of(ty))
        };
        match (target.kind, self.inside(target)) {
            (TypeKind::Arrow { .. } | TypeKind::Forall { .. }, _) => {
                self.abstraction(target, |this, _, result| fail(this, result))
            }
            (_, Some(inside)) => self.delay(target, None, |this| fail(this, inside)),
            _ => fail(self, target),
        }
    }
}
