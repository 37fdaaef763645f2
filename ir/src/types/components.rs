//! The components of an intersection, indexed by constructor and label so that no relation searches them.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Base, Type, TypeKind};
use crate::{Context, Name};

/// The outermost constructor of a component. Types with different heads are unrelated, unless one is `Any`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Head<'a> {
    Base(Base),
    Record(Name<'a>),
    Arrow,
    Forall,
    Fix,
    Array,
    Ref,
    Top,
    /// `Bot`, a variable or a union.
    Any,
}

impl<'a> Type<'a> {
    pub(super) fn head(self) -> Head<'a> {
        match self.kind {
            TypeKind::Base(base) => Head::Base(base),
            TypeKind::Record { label, .. } => Head::Record(label),
            TypeKind::Arrow { .. } => Head::Arrow,
            TypeKind::Forall { .. } => Head::Forall,
            TypeKind::Fix { .. } => Head::Fix,
            TypeKind::Array(_) => Head::Array,
            TypeKind::Ref(_) => Head::Ref,
            TypeKind::Top => Head::Top,
            TypeKind::Bot | TypeKind::Var(_) | TypeKind::Bound(_) | TypeKind::Or(..) | TypeKind::And(..) => {
                Head::Any
            }
        }
    }
}

/// The distinct components of an intersection: the first `len` of a store. `A & B` appends to the store of
/// `A` when it can, so that a chain of merges is indexed in linear time.
#[derive(Clone, Default)]
pub(super) struct Components<'a> {
    store: Rc<RefCell<Store<'a>>>,
    len: usize,
}

#[derive(Default)]
struct Store<'a> {
    leaves: Vec<Type<'a>>,
    positions: FxHashMap<Head<'a>, Vec<usize>>,
    seen: FxHashSet<Type<'a>>,
    first_top_like: Option<usize>,
    /// For a head, the intersections of the payloads of its first component, its first two, and so on.
    payloads: FxHashMap<Head<'a>, Vec<Type<'a>>>,
}

impl<'a> Components<'a> {
    pub(super) fn can_grow(&self) -> bool {
        self.len == self.store.borrow().leaves.len()
    }

    /// Adds the components of `pending`, last first.
    fn grow(self, mut pending: Vec<Type<'a>>) -> Self {
        let mut store = self.store.borrow_mut();
        while let Some(ty) = pending.pop() {
            if !store.seen.insert(ty) {
                continue;
            }
            if let TypeKind::And(left, right) = ty.kind {
                pending.extend([right, left]);
            } else {
                let position = store.leaves.len();
                store.positions.entry(ty.head()).or_default().push(position);
                store.first_top_like = store.first_top_like.or(ty.is_top_like.then_some(position));
                store.leaves.push(ty);
            }
        }
        Components { store: Rc::clone(&self.store), len: store.leaves.len() }
    }

    fn with_heads(&self, heads: &[Head<'a>]) -> Vec<Type<'a>> {
        let store = self.store.borrow();
        let lists = heads.iter().filter_map(|head| store.positions.get(head));
        let mut found: Vec<usize> =
            lists.flat_map(|list| list.iter().copied().take_while(|&position| position < self.len)).collect();
        found.sort_unstable();
        found.into_iter().map(|position| store.leaves[position]).collect()
    }
}

#[doc(hidden)]
impl<'a> Context<'a> {
    /// The components of a type from left to right, each once, top-like ones included.
    pub fn distinct_components(&'a self, ty: Type<'a>) -> Vec<Type<'a>> {
        if !matches!(ty.kind, TypeKind::And(..)) {
            return vec![ty];
        }
        let components = self.indexed(ty);
        components.store.borrow().leaves[..components.len].to_vec()
    }

    /// The record components with this label from left to right, each once, top-like ones included.
    pub fn components_labelled(&'a self, ty: Type<'a>, label: Name<'a>) -> Vec<Type<'a>> {
        self.components_headed(ty, &[Head::Record(label)])
    }

    /// The `fix` components from left to right, each once, top-like ones included.
    pub fn recursive_components(&'a self, ty: Type<'a>) -> Vec<Type<'a>> {
        self.components_headed(ty, &[Head::Fix])
    }

    /// The components of `ty` that could be a subtype of the component `other`, or overlap with it.
    pub fn components_like(&'a self, ty: Type<'a>, other: Type<'a>) -> Vec<Type<'a>> {
        match other.head() {
            Head::Any => self.distinct_components(ty),
            head => self.components_headed(ty, &[head, Head::Any]),
        }
    }

    pub(super) fn components_headed(&'a self, ty: Type<'a>, heads: &[Head<'a>]) -> Vec<Type<'a>> {
        match ty.kind {
            TypeKind::And(..) => self.indexed(ty).with_heads(heads),
            _ if heads.contains(&ty.head()) => vec![ty],
            _ => Vec::new(),
        }
    }

    /// The intersection of the payloads of the components with this head. Along a chain of merges it grows
    /// as the chain does.
    pub(super) fn joined_payloads(&'a self, ty: Type<'a>, head: Head<'a>) -> Type<'a> {
        let components = self.indexed(ty);
        let Store { leaves, positions, payloads, .. } = &mut *components.store.borrow_mut();
        let Some(positions) = positions.get(&head) else { return self.top() };
        let count = positions.partition_point(|&position| position < components.len);
        let joined = payloads.entry(head).or_default();
        for &position in &positions[joined.len().min(count)..count] {
            joined.push(
                self.intersection(joined.last().copied().into_iter().chain(leaves[position].kind.payload())),
            );
        }
        joined[..count].last().copied().unwrap_or_else(|| self.top())
    }

    pub(super) fn has_top_like_component(&'a self, ty: Type<'a>) -> bool {
        let components = self.indexed(ty);
        components.store.borrow().first_top_like.is_some_and(|position| position < components.len)
    }

    fn indexed(&'a self, ty: Type<'a>) -> Components<'a> {
        let table = &self.types.relations.components;
        table.remember(ty, || {
            let (mut prefix, mut pending) = (ty, Vec::new());
            while let TypeKind::And(left, right) = prefix.kind {
                pending.push(right);
                if let Some(known) = table.get(&left).filter(Components::can_grow) {
                    return known.grow(pending);
                }
                prefix = left;
            }
            pending.push(prefix);
            Components::default().grow(pending)
        })
    }
}
