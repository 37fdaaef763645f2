//! The type of `direct` that holds the values of each type of `core`.
//!
//! ```text
//! A & B    A × B          A -> B           A → B
//! A | B    A + B          forall X. A      ∀X. () → A
//! Top      ()             fix X. A         μX. A
//! Bot      Site           {l: A}           A
//! ```
//!
//! A program pays for more only where it [`Needs`] it.

use fiplus_ir::omega::{Con, ConForm, ConVar, Signature};
use fiplus_ir::types::{Base, Type, TypeKind, TypeVar};
use fiplus_ir::{Cx, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::slot_type;

#[derive(Clone, Default)]
pub(super) struct Needs<'a> {
    /// The [`head`]s of the components that may be cells: those of lazy fields, and of selves.
    pub delayed: FxHashSet<Type<'a>>,
    /// Some reference is seen at another type, so each is an identity, a getter and a setter.
    pub views: bool,
    /// Some self has a type variable as a component, so dictionaries make forwarders.
    pub forwarders: bool,
    /// Some type argument is top-like.
    pub top_like_arguments: bool,
    /// Some cell is forced unless a type argument is top-like.
    pub top_like_tests: bool,
}

impl Needs<'_> {
    /// Whether a dictionary goes with each type argument.
    pub fn dictionaries(&self) -> bool {
        self.forwarders || (self.top_like_arguments && self.top_like_tests)
    }

    /// Whether these give the same layouts as `more`, which includes them.
    pub fn covers(&self, more: &Self) -> bool {
        let summary =
            |needs: &Self| (needs.delayed.len(), needs.views, needs.forwarders, needs.dictionaries());
        summary(self) == summary(more)
    }
}

/// A component's constructor and label, which no substitution changes.
pub(super) fn head<'a>(cx: Cx<'a>, component: Type<'a>) -> Type<'a> {
    match component.kind.map(|_, _| cx.top()) {
        TypeKind::Fix { body, .. } => cx.ty(TypeKind::Fix { name: Name::NONE, body }),
        kind => cx.ty(kind),
    }
}

pub(super) struct Layouts<'a> {
    cx: Cx<'a>,
    pub assumed: Needs<'a>,
    variables: FxHashMap<TypeVar<'a>, ConVar<'a>>,
    layouts: FxHashMap<Type<'a>, Con<'a>>,
    outlines: FxHashMap<Type<'a>, Type<'a>>,
}

impl<'a> Layouts<'a> {
    pub fn new(cx: Cx<'a>, assumed: Needs<'a>) -> Self {
        let (variables, layouts, outlines) = Default::default();
        Layouts { cx, assumed, variables, layouts, outlines }
    }

    pub fn of(&mut self, ty: Type<'a>) -> Con<'a> {
        if let Some(&known) = self.layouts.get(&ty) {
            return known;
        }
        let (cx, contents) = (self.cx, self.contents(ty));
        let slot = if self.is_delayed(ty) { slot_type(cx, contents) } else { contents };
        let layout = if matches!(ty.kind, TypeKind::Fix { .. }) { cx.con(ConForm::Rec(slot)) } else { slot };
        self.layouts.insert(ty, layout);
        layout
    }

    /// What a component gives when it is read.
    pub fn when_read(&mut self, ty: Type<'a>) -> Con<'a> {
        match self.cx.unfold(ty) {
            Some(unfolding) => self.of(unfolding),
            None => self.contents(ty),
        }
    }

    /// The binders of the two languages correspond, so de Bruijn indices stay as they are.
    fn contents(&mut self, ty: Type<'a>) -> Con<'a> {
        let cx = self.cx;
        match ty.kind {
            TypeKind::Base(base) => cx.con_base(base),
            TypeKind::Top => cx.con_product([]),
            TypeKind::Bot => cx.con(ConForm::Site),
            TypeKind::Var(var) => cx.con_of(self.variable(var)),
            TypeKind::Bound(index) => cx.con(ConForm::Bound(index)),
            TypeKind::Arrow { param, result, .. } => function_type(cx, &[self.of(param)], self.of(result)),
            TypeKind::Forall { body, .. } => {
                let dictionary =
                    self.assumed.dictionaries().then(|| self.dictionary(cx.con(ConForm::Bound(0))));
                let (type_params, params) = (cx.list([cx.type_kind()]), cx.list(dictionary));
                cx.con(ConForm::Function(Signature { type_params, params, result: self.of(body) }))
            }
            TypeKind::Fix { body: inside, .. } | TypeKind::Record { field: inside, .. } => self.of(inside),
            TypeKind::And(left, right) => cx.con_product([self.of(left), self.of(right)]),
            TypeKind::Or(left, right) => cx.con_sum([self.of(left), self.of(right)]),
            TypeKind::Array(element) => cx.con(ConForm::Array(self.of(element))),
            TypeKind::Ref(contents) if self.assumed.views => {
                let (contents, unit) = (self.of(contents), cx.con_base(Base::Unit));
                let (getter, setter) =
                    (function_type(cx, &[], contents), function_type(cx, &[contents], unit));
                cx.con_product([cx.con(ConForm::Ref(unit)), getter, setter])
            }
            TypeKind::Ref(contents) => cx.con(ConForm::Ref(self.of(contents))),
        }
    }

    /// The one value of a top-like type, or else what makes a forwarder: see `dictionaries`.
    pub fn dictionary(&self, layout: Con<'a>) -> Con<'a> {
        let cx = self.cx;
        let maker = function_type(cx, &[cx.con(ConForm::Site), function_type(cx, &[], layout)], layout);
        cx.con_sum([layout, if self.assumed.forwarders { maker } else { cx.con_product([]) }])
    }

    pub fn variable(&mut self, var: TypeVar<'a>) -> ConVar<'a> {
        *self.variables.entry(var).or_insert_with(|| self.cx.con_var(var.name, self.cx.type_kind()))
    }

    pub fn is_delayed(&self, component: Type<'a>) -> bool {
        self.assumed.delayed.contains(&head(self.cx, component))
    }

    /// Whether a value of one type is a value of the other as it is. One layout is not enough, since that has no
    /// labels.
    pub fn agree(&mut self, a: Type<'a>, b: Type<'a>) -> bool {
        a == b || self.outline(a) == self.outline(b)
    }

    /// A type without its bound names, constraints and trait marks.
    fn outline(&mut self, ty: Type<'a>) -> Type<'a> {
        if let Some(&known) = self.outlines.get(&ty) {
            return known;
        }
        let (cx, name) = (self.cx, Name::NONE);
        let outline = cx.ty(match ty.kind.map(|child, _| self.outline(child)) {
            TypeKind::Arrow { param, result, .. } => TypeKind::Arrow { param, result, is_trait: false },
            TypeKind::Forall { body, .. } => TypeKind::Forall { name, constraint: cx.top(), body },
            TypeKind::Fix { body, .. } => TypeKind::Fix { name, body },
            kind => kind,
        });
        self.outlines.insert(ty, outline);
        outline
    }
}

pub(super) fn function_type<'a>(cx: Cx<'a>, params: &[Con<'a>], result: Con<'a>) -> Con<'a> {
    cx.con(ConForm::Function(Signature { type_params: &[], params: cx.list(params.iter().copied()), result }))
}
