//! `fix`. Around a function it is a recursive definition. Otherwise self is a tree of forwarders, which can be
//! passed and upcast at once, and read when the object is finished:
//!
//! ```text
//! fix self: {a: Int} & (Int -> Int). e
//!   ⟶   let knot = ref none in
//!       let object = λ(). case !knot of none → fail | some o → o in
//!       let self = (lazy force object().0, λx. object().1 x) in
//!       let o = e in knot := some o; o
//! ```

use fiplus_ir::core::{self, ExprKind};
use fiplus_ir::direct::{Binding, Expr, Failure};
use fiplus_ir::literal::Primitive;
use fiplus_ir::types::{Type, TypeKind};

use super::{Pairs, Value};

/// How far into an intersection one helper goes. Each forwarder spells out its path from there.
const DEEPEST_PATH: u32 = 6;

impl<'a> Pairs<'_, 'a> {
    pub(super) fn fix(&mut self, var: core::Var<'a>, body: core::Expr<'a>) -> Value<'a> {
        let (b, cx, inner) = (self.b, self.cx, self.without_conversions(body));
        if matches!(inner.kind, ExprKind::Lambda(..) | ExprKind::TypeLambda(..)) && !var.ty.is_top_like {
            let ty = self.sole(var.ty);
            let function = cx.direct_var(var.name, self.layouts.of(ty));
            let value = Value { expr: b.var(function), ty };
            self.vars.insert(var, value);
            let definition = (function, self.operand(inner, ty));
            self.bindings.push(Binding::Recursive(cx.list([definition])));
            return value;
        }
        let (site, layout) = (self.site(), self.layouts.of(var.ty));
        let state = cx.con_sum([cx.con_product([]), layout]);
        let knot =
            self.named(cx.name("knot"), b.primitive(Primitive::NewRef, &[b.inject(0, state, b.tuple(&[]))]));
        let object = self.thunk(|this| {
            let unfinished = b.fail(Failure::Unfinished, site, layout);
            this.case(b.primitive(Primitive::Deref, &[knot]), |_, at, object| [unfinished, object][at])
        });
        let object = self.named(cx.name("object"), object);
        let this = self.forwarder(var.ty, site, object);
        self.bind(var, this);
        let finished = self.expr(body, var.ty);
        let finished = self.share(finished);
        self.share(b.primitive(Primitive::Assign, &[knot, b.inject(1, state, finished)]));
        Value { expr: finished, ty: var.ty }
    }

    /// A value that stands for what the function `object` will give.
    pub(super) fn forwarder(&mut self, ty: Type<'a>, site: Expr<'a>, object: Expr<'a>) -> Expr<'a> {
        self.helper("forward", &[], &[site, object], ty, |this, _, params, ty| {
            this.forward(Value { expr: this.b.call(params[1], &[], &[]), ty }, params[0], 0)
        })
    }

    /// The value's expression binds nothing, and is run again by each forwarder that needs it.
    fn forward(&mut self, value: Value<'a>, site: Expr<'a>, depth: u32) -> Expr<'a> {
        let b = self.b;
        match value.ty.kind {
            _ if value.ty.is_top_like => self.inhabitant(value.ty),
            TypeKind::And(..) if depth == DEEPEST_PATH => {
                self.forwarder(value.ty, site, b.lambda(&[], &[], value.expr))
            }
            TypeKind::And(left, right) => {
                b.tuple(&[(0, left), (1, right)].map(|(at, ty)| {
                    self.forward(Value { expr: b.select(value.expr, at), ty }, site, depth + 1)
                }))
            }
            TypeKind::Var(var) => self.forwarder_of_variable(var, site, b.lambda(&[], &[], value.expr)),
            TypeKind::Arrow { .. } | TypeKind::Forall { .. } => {
                self.abstraction(value.ty, |this, argument, _| this.call(value, argument).expr)
            }
            _ => self.delay(value.ty, Some(site), |this| this.read(value)),
        }
    }
}
