//! Operators, arrays and references.

use fiplus_ir::core;
use fiplus_ir::direct::{Binding, Expr, Operation, call_result};
use fiplus_ir::literal::{Literal, Operator, Primitive};
use fiplus_ir::omega::ConForm;
use fiplus_ir::types::{Base, Type, TypeKind};

use super::layout::function_type;
use super::{Pairs, Value};

/// The parts of a reference, in a program that has views.
const IDENTITY: u32 = 0;
const GETTER: u32 = 1;
const SETTER: u32 = 2;

impl<'a> Pairs<'_, 'a> {
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        operands: &[core::Expr<'a>],
        ty: Type<'a>,
    ) -> Value<'a> {
        use Primitive::*;
        let (b, has_views) = (self.b, self.layouts.assumed.views);
        let ty = self.sole(ty);
        let inside = |container: Type<'a>| container.kind.children().next().map_or(container, |(ty, _)| ty);
        let contents = match (primitive, operands) {
            (Undefined, _) => self.site(),
            (Array, _) => {
                let elements: Vec<_> = operands.iter().map(|each| self.operand(each, inside(ty))).collect();
                b.operation(Operation::Array(self.layouts.of(inside(ty))), &elements)
            }
            (NewRef, [contents]) => {
                let cell = b.primitive(NewRef, &[self.expr(contents, inside(ty))]);
                if has_views { self.first_view(cell, inside(ty)) } else { cell }
            }
            (Deref, [target]) => {
                let target = self.contents(target);
                let expr = if has_views { self.get(target.expr) } else { b.primitive(Deref, &[target.expr]) };
                return Value { expr, ty: inside(target.ty) };
            }
            (Assign, [target, contents]) => {
                let target = self.contents(target);
                let contents = self.operand(contents, inside(target.ty));
                if has_views {
                    self.set(target.expr, contents)
                } else {
                    b.primitive(Assign, &[target.expr, contents])
                }
            }
            (Element, [array, index]) => {
                let (array, index) = (self.contents(array), self.block(|this| this.contents(index).expr));
                return Value { expr: b.primitive(Element, &[array.expr, index]), ty: inside(array.ty) };
            }
            _ => {
                let operand = |&operand: &core::Expr<'a>| {
                    self.block(|this| match primitive {
                        SameRef if has_views => b.select(this.contents(operand).expr, IDENTITY),
                        Append => {
                            let expr = this.expr(operand, ty);
                            this.read(Value { expr, ty })
                        }
                        _ => this.contents(operand).expr,
                    })
                };
                b.primitive(primitive, &operands.iter().map(operand).collect::<Vec<_>>())
            }
        };
        Value { expr: self.hold(ty, contents), ty }
    }

    fn get(&self, view: Expr<'a>) -> Expr<'a> {
        self.b.call(self.b.select(view, GETTER), &[], &[])
    }

    fn set(&self, view: Expr<'a>, contents: Expr<'a>) -> Expr<'a> {
        self.b.call(self.b.select(view, SETTER), &[], &[contents])
    }

    fn first_view(&mut self, cell: Expr<'a>, contents: Type<'a>) -> Expr<'a> {
        let (b, cell, contents) = (self.b, self.share(cell), self.layouts.of(contents));
        let getter = self.thunk(|_| b.primitive(Primitive::Deref, &[cell]));
        let setter =
            self.function([("value", contents)], |_, [value]| b.primitive(Primitive::Assign, &[cell, value]));
        b.tuple(&[b.primitive(Primitive::NewRef, &[b.literal(Literal::Unit)]), getter, setter])
    }

    /// The same reference, with its contents seen as `outer`.
    pub(super) fn view(&mut self, view: Expr<'a>, inner: Type<'a>, outer: Type<'a>) -> Expr<'a> {
        self.met.views = true;
        if !self.layouts.assumed.views {
            let reference = self.layouts.when_read(self.cx.ty(TypeKind::Ref(outer)));
            return self.never(reference);
        }
        let (view, layout) = (self.share(view), self.layouts.of(outer));
        let getter = self.thunk(|this| this.upcast(&[Value { expr: this.get(view), ty: inner }], outer));
        let setter = self.function([("value", layout)], |this, [expr]| {
            let contents = this.upcast(&[Value { expr, ty: outer }], inner);
            this.set(view, contents)
        });
        self.b.tuple(&[self.b.select(view, IDENTITY), getter, setter])
    }

    /// A new array of what `each` makes of the elements, which have this type.
    pub(super) fn map_array(
        &mut self,
        array: Expr<'a>,
        ty: Type<'a>,
        each: impl FnOnce(&mut Self, Value<'a>) -> Expr<'a>,
    ) -> Expr<'a> {
        let from = self.layouts.of(ty);
        let each = self.function([("element", from)], |this, [expr]| each(this, Value { expr, ty }));
        let to = call_result(self.cx, each.ty, &[], &[from]).unwrap_or(from);
        self.b.call(self.map_function(), &[from, to], &[array, each])
    }

    /// `map : ∀A B. (Array A, A → B) → Array B`
    fn map_function(&mut self) -> Expr<'a> {
        self.library_function("map", |this, [from, to]| {
            let (b, cx) = (this.b, this.cx);
            let (zero, one) = (b.literal(Literal::Int(0)), b.literal(Literal::Int(1)));
            let on_ints =
                |operator, operands: [_; 2]| b.primitive(Primitive::Base(operator, Base::Int), &operands);
            let params = [("array", cx.con(ConForm::Array(from))), ("each", function_type(cx, &[from], to))];
            this.function(params, |this, [array, each]| {
                let length = this.share(b.primitive(Primitive::Length, &[array]));
                let element = |index| b.call(each, &[], &[b.primitive(Primitive::Element, &[array, index])]);
                let filled = this.block(|this| {
                    let result = this.share(b.operation(Operation::Replicate, &[length, element(zero)]));
                    let fill = cx.direct_var(cx.name("fill"), function_type(cx, &[zero.ty], result.ty));
                    let definition = this.function([("index", zero.ty)], |this, [index]| {
                        let next = this.block(|this| {
                            this.share(b.operation(Operation::Store, &[result, index, element(index)]));
                            b.call(b.var(fill), &[], &[on_ints(Operator::Add, [index, one])])
                        });
                        b.if_(on_ints(Operator::Less, [index, length]), next, result)
                    });
                    this.bindings.push(Binding::Recursive(cx.list([(fill, definition)])));
                    b.call(b.var(fill), &[], &[one])
                });
                b.if_(
                    on_ints(Operator::Equal, [length, zero]),
                    b.operation(Operation::Array(to), &[]),
                    filled,
                )
            })
        })
    }
}
