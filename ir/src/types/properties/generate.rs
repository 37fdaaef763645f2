//! Random types, and random relatives of a type, drawn from a tape of choices that proptest can shrink.

use crate::Cx;
use crate::types::{Base, Type, TypeKind, TypeVar};

pub(super) struct Generator<'a> {
    pub cx: Cx<'a>,
    pub variables: [TypeVar<'a>; 2],
    tape: std::vec::IntoIter<u8>,
}

impl<'a> Generator<'a> {
    pub fn new(cx: Cx<'a>, tape: Vec<u8>) -> Self {
        let number_or_record = cx.intersection([cx.base(Base::Int), cx.record(cx.name("a"), cx.bot())]);
        let variables = [cx.type_var(cx.name("P"), cx.top()), cx.type_var(cx.name("Q"), number_or_record)];
        Generator { cx, variables, tape: tape.into_iter() }
    }

    fn choose(&mut self, options: u32) -> u32 {
        u32::from(self.tape.next().unwrap_or(0)) % options
    }

    pub fn any(&mut self) -> Type<'a> {
        self.ty(3, 0)
    }

    fn ty(&mut self, depth: u32, binders: u32) -> Type<'a> {
        use TypeKind::*;
        let cx = self.cx;
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(binders) };
        let (form, name) = (self.choose(12), cx.name("X"));
        let mut part = |more| self.ty(depth, binders + more);
        cx.ty(match form {
            1 | 2 => And(part(0), part(0)),
            3 => Or(part(0), part(0)),
            4 => Record { label: cx.name("a"), field: part(0) },
            5 => Record { label: cx.name("b"), field: part(0) },
            6 | 7 => Arrow { param: part(0), result: part(0), is_trait: form == 7 },
            8 => Forall { name, constraint: part(0), body: part(1) },
            9 => Fix { name, body: part(1) },
            10 => Array(part(0)),
            11 => Ref(part(0)),
            _ => return self.leaf(binders),
        })
    }

    fn leaf(&mut self, binders: u32) -> Type<'a> {
        self.cx.ty(match self.choose(12) {
            1 | 2 => TypeKind::Base(Base::Bool),
            3 => TypeKind::Top,
            4 => TypeKind::Bot,
            choice @ (5 | 6) => TypeKind::Var(self.variables[choice as usize - 5]),
            7.. if binders > 0 => TypeKind::Bound(self.choose(binders)),
            _ => TypeKind::Base(Base::Int),
        })
    }

    /// Most often a supertype if `upward`, and a subtype if not.
    pub fn relative(&mut self, ty: Type<'a>, upward: bool) -> Type<'a> {
        use TypeKind::*;
        let cx = self.cx;
        match (self.choose(16), upward, ty.kind) {
            (1, true, _) => cx.ty(Or(self.ty(1, 0), self.relative(ty, upward))),
            (1, false, _) => cx.ty(And(self.ty(1, 0), self.relative(ty, upward))),
            (2, true, _) if ty.size < 4 => cx.top(),
            (2, false, _) if ty.size < 4 => cx.bot(),
            (3, true, And(side, _)) | (4, true, And(_, side)) => self.relative(side, upward),
            (3, false, Or(side, _)) | (4, false, Or(_, side)) => self.relative(side, upward),
            (5, _, Or(left, right)) => cx.ty(Or(right, left)),
            (5..=7, ..) if let Some((left, right)) = cx.split(ty) => cx.ty(And(right, left)),
            (.., Ref(contents)) => cx.ty(Ref(self.equivalent(contents))),
            (.., kind) => {
                let mut is_input = matches!(kind, Arrow { .. } | Forall { .. });
                cx.ty(kind.map(|child, _| self.relative(child, upward != std::mem::take(&mut is_input))))
            }
        }
    }

    /// Differs only in bound names, trait marks, top-like parts, and the order and repetition of components.
    pub fn equivalent(&mut self, ty: Type<'a>) -> Type<'a> {
        use TypeKind::*;
        let (cx, name) = (self.cx, self.cx.name("Y"));
        let inside = cx.ty(ty.kind.map(|child, _| self.equivalent(child)));
        cx.ty(match (self.choose(8), inside.kind) {
            (1, _) => And(inside, ty),
            (2, _) => And(cx.arrow(self.leaf(0), cx.top()), inside),
            (3.., _) if ty.is_top_like => Record { label: name, field: cx.top() },
            (3..=5, And(left, right)) if let And(a, b) = left.kind => And(a, cx.ty(And(b, right))),
            (3.., And(left, right)) => And(right, left),
            (3.., Arrow { param, result, is_trait }) => Arrow { param, result, is_trait: !is_trait },
            (3.., Forall { constraint, body, .. }) => Forall { name, constraint, body },
            (3.., Fix { body, .. }) => Fix { name, body },
            (_, kind) => kind,
        })
    }
}
