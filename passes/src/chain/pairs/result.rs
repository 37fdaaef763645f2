//! The program's result is finished before it is shown: whatever prints is forced, from left to right.

use fiplus_ir::direct::{Arm, Expr, Failure, Printed};
use fiplus_ir::types::{THUNK, Type, TypeKind};
use fiplus_ir::{Name, core};

use super::{Pairs, Value};
use crate::cp::is_printable;

/// A finished value, and how it is shown.
type Finished<'a> = (Expr<'a>, Printed<'a>);

impl<'a> Pairs<'_, 'a> {
    pub(super) fn result(&mut self, result: core::Expr<'a>) -> Finished<'a> {
        let value = Value { expr: self.expr(result, result.ty), ty: result.ty };
        self.is_refused |= !is_printable(self.session, result.ty, result.span);
        if self.is_refused { self.opaque("") } else { self.finish(value) }
    }

    fn finish(&mut self, value: Value<'a>) -> Finished<'a> {
        let value = self.shared(value);
        self.finish_part(value, value.ty)
    }

    /// `part` is the whole type, or some of its components.
    fn finish_part(&mut self, whole: Value<'a>, part: Type<'a>) -> Finished<'a> {
        let (b, cx) = (self.b, self.cx);
        let read = |this: &mut Self| {
            let component = this.component(whole, part);
            let expr = this.convert(component, part);
            this.read(Value { expr, ty: part })
        };
        match part.kind {
            _ if part.is_top_like => self.opaque("{}"),
            TypeKind::And(shown, other) | TypeKind::And(other, shown) if other.is_top_like => {
                self.finish_part(whole, shown)
            }
            TypeKind::And(left, right) => {
                let [(left, first), (right, second)] = [left, right].map(|half| {
                    let (finished, printed) = self.finish_part(whole, half);
                    (self.share(finished), printed)
                });
                (b.tuple(&[left, right]), Printed::Merge(cx.alloc(first), cx.alloc(second)))
            }
            TypeKind::Base(base) => (read(self), Printed::Base(base)),
            TypeKind::Record { label, field } => {
                let expr = read(self);
                let (finished, printed) = self.finish(Value { expr, ty: field });
                (
                    finished,
                    if label.as_str() == THUNK { printed } else { Printed::Field(label, cx.alloc(printed)) },
                )
            }
            TypeKind::Array(element) => {
                let (array, mut printed) = (read(self), Printed::Tuple(&[]));
                let finished = self.map_array(array, element, |this, element| {
                    let finished;
                    (finished, printed) = this.finish(element);
                    finished
                });
                (finished, Printed::Array(cx.alloc(printed)))
            }
            TypeKind::Or(left, right) => {
                let union = read(self);
                let sides = [left, right].map(|ty| {
                    let (var, mut printed) = (cx.direct_var(Name::NONE, self.layouts.of(ty)), None);
                    let body =
                        self.block(|this| printed.insert(this.finish(Value { expr: b.var(var), ty })).0);
                    (Arm { var, body }, printed.map(|(_, printed)| printed))
                });
                let sum = cx.con_sum(sides.iter().map(|(arm, _)| arm.body.ty));
                let arms =
                    [0, 1].map(|at| Arm { body: b.inject(at as u32, sum, sides[at].0.body), ..sides[at].0 });
                (b.case(union, &arms), Printed::Union(cx.list(sides.iter().filter_map(|side| side.1))))
            }
            TypeKind::Bot => {
                (b.fail(Failure::Undefined, read(self), cx.con_product([])), self.opaque("undefined").1)
            }
            TypeKind::Arrow { is_trait: true, .. } => self.opaque("<trait>"),
            TypeKind::Ref(_) => self.opaque("<ref>"),
            TypeKind::Fix { .. } => self.opaque("<object>"),
            _ => self.opaque("<function>"),
        }
    }

    fn opaque(&self, text: &str) -> Finished<'a> {
        (self.b.tuple(&[]), Printed::Opaque(self.cx.name(text)))
    }
}
