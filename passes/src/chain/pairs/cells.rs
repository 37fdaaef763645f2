//! Making and reading components, which may be lazy. One that may is a slot: its contents, or a cell for them.
//!
//! ```text
//! Slot A  = A + Ref (State A)
//! State A = done: A + waiting: Site × (() → A) + running: Site + derived: (() → A)
//! ```
//!
//! A derived cell only converts what other cells hold, and leaves it to them to notice a cycle.

use fiplus_ir::Cx;
use fiplus_ir::direct::{Expr, Failure, Operation};
use fiplus_ir::literal::{Literal, Primitive};
use fiplus_ir::omega::{Con, ConForm};
use fiplus_ir::types::{Type, TypeKind};

use super::layout::{function_type, head};
use super::{Pairs, Value};

const READY: usize = 0;
const CELL: usize = 1;

const DONE: usize = 0;
const WAITING: usize = 1;
const RUNNING: usize = 2;
const DERIVED: usize = 3;

pub(super) fn slot_type<'a>(cx: Cx<'a>, contents: Con<'a>) -> Con<'a> {
    cx.con_sum([contents, cx.con(ConForm::Ref(state_type(cx, contents)))])
}

fn state_type<'a>(cx: Cx<'a>, contents: Con<'a>) -> Con<'a> {
    let (site, thunk) = (cx.con(ConForm::Site), function_type(cx, &[], contents));
    cx.con_sum([contents, cx.con_product([site, thunk]), site, thunk])
}

impl<'a> Pairs<'_, 'a> {
    /// The component that has these contents.
    pub(super) fn hold(&mut self, component: Type<'a>, contents: Expr<'a>) -> Expr<'a> {
        if !self.layouts.is_delayed(component) {
            return self.roll(component, contents);
        }
        self.roll(component, self.b.inject(READY as u32, slot_type(self.cx, contents.ty), contents))
    }

    /// The component whose contents are computed when it is first read. With no site, the cell is derived.
    pub(super) fn delay(
        &mut self,
        component: Type<'a>,
        site: Option<Expr<'a>>,
        compute: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> Expr<'a> {
        let (b, thunk) = (self.b, self.thunk(compute));
        if !self.layouts.is_delayed(component) {
            self.met.delayed.insert(head(b.cx, component));
            let layout = self.layouts.of(component);
            return self.never(layout);
        }
        let contents = self.layouts.when_read(component);
        let (state, payload) = site.map_or((DERIVED, thunk), |site| (WAITING, b.tuple(&[site, thunk])));
        let cell =
            b.primitive(Primitive::NewRef, &[b.inject(state as u32, state_type(b.cx, contents), payload)]);
        self.roll(component, b.inject(CELL as u32, slot_type(b.cx, contents), cell))
    }

    /// The contents of a component, computed if need be.
    pub(super) fn read(&mut self, component: Value<'a>) -> Expr<'a> {
        let slot = self.unroll(component);
        if !self.layouts.is_delayed(component.ty) {
            return slot;
        }
        self.case(slot, |this, at, held| {
            if at == READY {
                return held;
            }
            let contents = this.layouts.when_read(component.ty);
            let force = this.force_function();
            let forced = this.b.call(force, &[contents], &[held]);
            match this.inside(component.ty) {
                Some(inside) => this.unless_top_like(inside, forced),
                None => forced,
            }
        })
    }

    /// The type of a record's field, or of what a `fold` holds.
    pub(super) fn inside(&self, component: Type<'a>) -> Option<Type<'a>> {
        match component.kind {
            TypeKind::Record { field, .. } => Some(field),
            _ => self.cx.unfold(component),
        }
    }

    /// A component whose contents come from those of the sources. It waits if any of them is a cell.
    pub(super) fn derive(
        &mut self,
        component: Type<'a>,
        sources: &[Value<'a>],
        compute: impl Fn(&mut Self, &[Expr<'a>]) -> Expr<'a>,
    ) -> Expr<'a> {
        let contents = |this: &mut Self| {
            let read = sources.iter().map(|&source| {
                let contents = this.read(source);
                this.share(contents)
            });
            let read: Vec<_> = read.collect();
            compute(this, &read)
        };
        let later = |this: &mut Self| this.delay(component, None, contents);
        // A folded value may be cyclic, and only an `undefined` inside it could show that its upcast waits.
        if sources
            .iter()
            .any(|each| matches!(each.ty.kind, TypeKind::Fix { .. }) && !self.bots.may_hold(each.ty))
        {
            return later(self);
        }
        let now = |this: &mut Self| {
            let contents = contents(this);
            this.hold(component, contents)
        };
        match self.any_is_cell(sources) {
            Some(waits) => self.b.if_(waits, self.block(later), self.block(now)),
            None => now(self),
        }
    }

    /// `None` if none can be.
    fn any_is_cell(&mut self, components: &[Value<'a>]) -> Option<Expr<'a>> {
        let (b, mut found) = (self.b, None);
        for &component in components {
            if self.layouts.is_delayed(component.ty) {
                let earlier = found.map_or(b.literal(Literal::Bool(false)), |found| self.share(found));
                let answer = |at| if at == CELL { b.literal(Literal::Bool(true)) } else { earlier };
                found = Some(self.case(self.unroll(component), |_, at, _| answer(at)));
            }
        }
        found
    }

    fn roll(&mut self, component: Type<'a>, slot: Expr<'a>) -> Expr<'a> {
        match component.kind {
            TypeKind::Fix { .. } => self.b.operation(Operation::Roll(self.layouts.of(component)), &[slot]),
            _ => slot,
        }
    }

    fn unroll(&self, component: Value<'a>) -> Expr<'a> {
        match component.ty.kind {
            TypeKind::Fix { .. } => self.b.operation(Operation::Unroll, &[component.expr]),
            _ => component.expr,
        }
    }

    /// `force : ∀A. Ref (State A) → A`
    fn force_function(&mut self) -> Expr<'a> {
        self.library_function("force", |this, [contents]| {
            let (b, state) = (this.b, state_type(this.cx, contents));
            this.function([("cell", b.cx.con(ConForm::Ref(state)))], |this, [cell]| {
                let set = |at, payload| {
                    b.primitive(Primitive::Assign, &[cell, b.inject(at as u32, state, payload)])
                };
                this.case(b.primitive(Primitive::Deref, &[cell]), |this, at, held| {
                    let thunk = match at {
                        DONE => return held,
                        RUNNING => return b.fail(Failure::Circular, held, contents),
                        WAITING => {
                            this.share(set(RUNNING, b.select(held, 0)));
                            b.select(held, 1)
                        }
                        _ => held,
                    };
                    let value = this.share(b.call(thunk, &[], &[]));
                    this.share(set(DONE, value));
                    value
                })
            })
        })
    }
}
