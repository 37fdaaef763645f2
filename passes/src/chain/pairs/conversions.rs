//! Conversions between equivalent types, which no program can notice: they read nothing, and cannot fail.
//! Also the one value of each top-like type.

use fiplus_ir::direct::Expr;
use fiplus_ir::types::{Type, TypeKind};

use super::components::{Piece, Sources};
use super::{Pairs, Value};

/// The most components of a value that is put together in place, and not by a helper.
const WIDEST_INLINE: u32 = 3;

impl<'a> Pairs<'_, 'a> {
    /// The value has a component that is equivalent to each of the target's.
    pub(super) fn convert(&mut self, value: Value<'a>, target: Type<'a>) -> Expr<'a> {
        if self.layouts.agree(value.ty, target) {
            return value.expr;
        }
        self.rearrange("convert", &[value], target, |this, sources, target| this.keep(sources, 0, target))
    }

    /// Runs the sources, and has `make` give each component of the target from them.
    pub(super) fn rearrange(
        &mut self,
        name: &'static str,
        sources: &[Value<'a>],
        target: Type<'a>,
        make: fn(&mut Self, &mut Sources<'_, 'a>, Type<'a>) -> Piece<'a>,
    ) -> Expr<'a> {
        let sources: Vec<_> = sources.iter().map(|&source| self.shared(source)).collect();
        match target.width {
            _ if target.is_top_like => self.inhabitant(target),
            ..=WIDEST_INLINE => self.assemble(&sources, target, make),
            _ => self.coercion(name, &sources, target, |this, sources, target| {
                this.assemble(sources, target, make)
            }),
        }
    }

    pub(super) fn convert_component(&mut self, value: Value<'a>, target: Type<'a>) -> Expr<'a> {
        self.coercion("reorder", &[value], target, |this, sources, target| {
            let source = sources[0];
            if target.kind.payload().is_some() {
                return this.under_constructor(sources, target);
            }
            this.derive(target, sources, |this, contents| match (source.ty.kind, target.kind) {
                (TypeKind::Or(a, b), TypeKind::Or(c, d)) => this.case(contents[0], |this, at, expr| {
                    let (ty, side) = [(a, c), (b, d)][at];
                    let converted = this.convert(Value { expr, ty }, side);
                    this.b.inject(at as u32, this.layouts.when_read(target), converted)
                }),
                _ => this.container(contents[0], source.ty, target),
            })
        })
    }

    /// The value of a type that is top-like, or that the type arguments have been found to make so.
    pub(super) fn inhabitant(&mut self, ty: Type<'a>) -> Expr<'a> {
        match ty.kind {
            TypeKind::Top => self.b.tuple(&[]),
            TypeKind::Var(var) => self.inhabitant_of_variable(var),
            _ => self.coercion("trivial", &[], ty, |this, _, ty| match (ty.kind, this.inside(ty)) {
                (TypeKind::And(left, right), _) => {
                    let halves = [left, right].map(|half| this.inhabitant(half));
                    this.b.tuple(&halves)
                }
                (_, Some(inside)) => {
                    let contents = this.inhabitant(inside);
                    this.hold(ty, contents)
                }
                _ => this.abstraction(ty, |this, _, result| this.inhabitant(result)),
            }),
        }
    }
}
