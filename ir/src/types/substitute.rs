//! Opening and closing binders, and replacing type variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Type, TypeKind, TypeVar};
use crate::{Context, Name};

/// What to put in place of each variable. The replacements have no loose de Bruijn indices.
pub type Substitution<'a> = FxHashMap<TypeVar<'a>, Type<'a>>;

impl<'a> Context<'a> {
    /// `forall (X * C). body`, where `body` mentions `var` and C is its constraint.
    pub fn forall(&'a self, var: TypeVar<'a>, body: Type<'a>) -> Type<'a> {
        self.ty(TypeKind::Forall { name: var.name, constraint: var.constraint, body: self.close(var, body) })
    }

    /// `fix X. body`, where `body` mentions `var`.
    pub fn fix(&'a self, var: TypeVar<'a>, body: Type<'a>) -> Type<'a> {
        self.ty(TypeKind::Fix { name: var.name, body: self.close(var, body) })
    }

    /// The body of a `forall` or `fix` with `argument` in place of the bound variable.
    pub fn instantiate(&'a self, body: Type<'a>, argument: Type<'a>) -> Type<'a> {
        self.replace(body, &|ty, depth| match ty.kind {
            _ if ty.loose <= depth => Some(ty),
            TypeKind::Bound(_) => Some(argument),
            _ => None,
        })
    }

    /// The unfolding of a `fix` type, or `None` for any other.
    pub fn unfold(&'a self, ty: Type<'a>) -> Option<Type<'a>> {
        let TypeKind::Fix { body, .. } = ty.kind else { return None };
        Some(self.types.relations.unfoldings.remember(ty, || self.instantiate(body, ty)))
    }

    /// Replaces variables all at once. The constraints of the variables that stay are not changed.
    #[doc(hidden)]
    pub fn substitute(&'a self, ty: Type<'a>, substitution: &Substitution<'a>) -> Type<'a> {
        self.replace(ty, &|ty, _| match ty.kind {
            _ if !ty.is_open => Some(ty),
            TypeKind::Var(var) => substitution.get(&var).copied(),
            _ => None,
        })
    }

    pub(super) fn close(&'a self, var: TypeVar<'a>, body: Type<'a>) -> Type<'a> {
        self.replace(body, &|ty, depth| match ty.kind {
            _ if !ty.is_open => Some(ty),
            TypeKind::Var(found) if found == var => Some(self.ty(TypeKind::Bound(depth))),
            _ => None,
        })
    }

    /// Rebuilds a type from the top down. `rule` sees each part with the number of binders around it, and
    /// gives `None` to go inside. A shared part is visited once.
    fn replace(&'a self, ty: Type<'a>, rule: &dyn Fn(Type<'a>, u32) -> Option<Type<'a>>) -> Type<'a> {
        self.replace_under(ty, 0, rule, &mut FxHashMap::default())
    }

    fn replace_under(
        &'a self,
        ty: Type<'a>,
        depth: u32,
        rule: &dyn Fn(Type<'a>, u32) -> Option<Type<'a>>,
        done: &mut FxHashMap<(Type<'a>, u32), Type<'a>>,
    ) -> Type<'a> {
        if let Some(result) = rule(ty, depth).or_else(|| done.get(&(ty, depth)).copied()) {
            return result;
        }
        let result =
            self.ty(ty.kind.map(|child, binders| self.replace_under(child, depth + binders, rule, done)));
        done.insert((ty, depth), result);
        result
    }
}

impl<'a> Type<'a> {
    /// Each free variable once, from left to right.
    pub fn free_variables(self) -> Vec<TypeVar<'a>> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![self]);
        while let Some(ty) = pending.pop() {
            if !ty.is_open || !seen.insert(ty) {
                continue;
            }
            if let TypeKind::Var(var) = ty.kind {
                found.push(var);
            }
            let first_child = pending.len();
            pending.extend(ty.kind.children().map(|(child, _)| child));
            pending[first_child..].reverse();
        }
        found
    }

    /// Whether the two differ in nothing but the names of bound variables, which printing does not keep.
    #[doc(hidden)]
    pub fn is_renaming_of(self, other: Type<'a>) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(self, other)]);
        while let Some((left, right)) = pending.pop() {
            if left == right || !seen.insert((left, right)) {
                continue;
            }
            let constructor = |ty: Type<'a>| match ty.kind.map(|_, _| self) {
                TypeKind::Forall { constraint, body, .. } => {
                    TypeKind::Forall { name: Name::NONE, constraint, body }
                }
                TypeKind::Fix { body, .. } => TypeKind::Fix { name: Name::NONE, body },
                kind => kind,
            };
            if constructor(left) != constructor(right) {
                return false;
            }
            pending.extend(left.kind.children().zip(right.kind.children()).map(|((a, _), (b, _))| (a, b)));
        }
        true
    }

    /// Whether it mentions a variable of a `forall` or `fix` that it is inside of.
    pub(crate) fn has_loose_variables(self) -> bool {
        self.loose > 0
    }
}
