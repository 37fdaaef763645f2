//! Type indices: the keys under which a value's components are stored (Sun, *Compiling from F_i^+ to
//! JavaScript*, "Type translation").
//!
//! Unlike the paper's, an index includes parameter types, and is sorted, without repeats and without
//! top-like parts. So two types are equivalent exactly when they have one index.
//!
//! Compiled code computes the keys of open types at run time, and must spell them as [`spell`] does.

use std::cell::RefCell;
use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use super::digest::Digest;
use super::relations::Table;
use super::{Base, Substitution, Type, TypeKind};
use crate::{Context, Name};

handle! {
    /// The set of keys of a type.
    Index => IndexNode
}

/// What an [`Index`] points to.
#[derive(Debug)]
pub struct IndexNode<'a> {
    id: u32,
    /// Sorted by name.
    pub keys: &'a [Key<'a>],
    /// The one canonical type with this index.
    pub ty: Type<'a>,
}

handle! {
    /// The index of a type that is neither an intersection nor top-like. A type variable is one key here,
    /// and stands for any number of keys at run time.
    Key => KeyNode
}

/// What a [`Key`] points to.
#[derive(Debug)]
pub struct KeyNode<'a> {
    id: u32,
    /// Canonical at every depth.
    pub ty: Type<'a>,
    /// The property name, an ASCII identifier. For an open key it only gives the order.
    pub name: Name<'a>,
}

impl<'a> Index<'a> {
    /// Whether it has this key.
    pub fn contains(self, key: Key<'a>) -> bool {
        self.keys.binary_search(&key).is_ok()
    }

    /// Whether it has every key of the other.
    pub fn includes(self, other: Index<'a>) -> bool {
        other.keys.iter().all(|&key| self.contains(key))
    }

    /// The key of an index that has exactly one.
    pub fn single(self) -> Option<Key<'a>> {
        if let [key] = self.keys { Some(*key) } else { None }
    }
}

impl<'a> Key<'a> {
    /// The label of a record's key.
    pub fn label(self) -> Option<Name<'a>> {
        if let TypeKind::Record { label, .. } = self.ty.kind { Some(label) } else { None }
    }

    /// Whether it stands for the keys of a type variable.
    pub fn is_variable(self) -> bool {
        matches!(self.ty.kind, TypeKind::Var(_))
    }

    /// Whether its slot holds a plain value that nothing can stand in for while it is being computed: a base
    /// value, an array, a reference or a union.
    pub fn is_eager(self) -> bool {
        matches!(self.ty.kind, TypeKind::Base(_) | TypeKind::Array(_) | TypeKind::Ref(_) | TypeKind::Or(..))
    }

    /// Whether some instantiation makes it top-like, as `X := Top` does to `Int -> X`.
    pub fn may_vanish(self) -> bool {
        fn vanishes(ty: Type<'_>) -> bool {
            ty.is_open
                && match ty.kind {
                    TypeKind::Var(_) => true,
                    TypeKind::And(left, right) => vanishes(right) && vanishes(left),
                    kind => kind.payload().is_some_and(vanishes),
                }
        }
        vanishes(self.ty)
    }
}

impl Ord for Key<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { (self.name, self.id).cmp(&(other.name, other.id)) }
    }
}

impl PartialOrd for Key<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Default)]
pub(super) struct Memo<'a> {
    indices: RefCell<FxHashMap<Type<'a>, Index<'a>>>,
    keys: RefCell<FxHashMap<Type<'a>, Key<'a>>>,
    /// A digest after one more child. Thousands of traits may start with the same wide self type.
    digests: Table<(Digest, Index<'a>), Digest>,
}

impl<'a> Context<'a> {
    #[doc(hidden)]
    pub fn index(&'a self, ty: Type<'a>) -> Index<'a> {
        if let Some(&known) = self.types.indices.indices.borrow().get(&ty) {
            return known;
        }
        let (mut keys, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![ty]);
        while let Some(part) = pending.pop() {
            match part.kind {
                TypeKind::And(left, right) if seen.insert(part) => pending.extend([right, left]),
                _ => keys.extend(self.key(part)),
            }
        }
        let index = self.index_of_keys(keys);
        self.types.indices.indices.borrow_mut().insert(ty, index);
        index
    }

    /// The index with exactly these keys, in any order and with any repeats.
    #[doc(hidden)]
    pub fn index_of_keys(&'a self, keys: impl IntoIterator<Item = Key<'a>>) -> Index<'a> {
        let mut keys: Vec<Key<'a>> = keys.into_iter().collect();
        keys.sort();
        keys.dedup();
        let ty = self.intersection(keys.iter().map(|key| key.ty));
        let mut indices = self.types.indices.indices.borrow_mut();
        *indices
            .entry(ty)
            .or_insert_with(|| Index(self.alloc(IndexNode { id: self.next_id(), keys: self.list(keys), ty })))
    }

    /// The key of one component; `None` for a top-like type or an intersection.
    #[doc(hidden)]
    pub fn key(&'a self, component: Type<'a>) -> Option<Key<'a>> {
        if component.is_top_like || matches!(component.kind, TypeKind::And(..)) {
            return None;
        }
        if let Some(&known) = self.types.indices.keys.borrow().get(&component) {
            return Some(known);
        }
        let ty = self.ty(match component.kind.map(|child, _| self.index(child).ty) {
            TypeKind::Arrow { param, result, .. } => TypeKind::Arrow { param, result, is_trait: false },
            TypeKind::Forall { constraint, body, .. } => {
                TypeKind::Forall { name: Name::NONE, constraint, body }
            }
            TypeKind::Fix { body, .. } => TypeKind::Fix { name: Name::NONE, body },
            kind => kind,
        });
        let name = self.name(&spell(self, ty));
        let mut keys = self.types.indices.keys.borrow_mut();
        let key =
            *keys.entry(ty).or_insert_with(|| Key(self.alloc(KeyNode { id: self.next_id(), ty, name })));
        keys.insert(component, key);
        Some(key)
    }

    #[doc(hidden)]
    pub fn base_key(&'a self, base: Base) -> Key<'a> {
        self.index(self.base(base)).keys[0]
    }

    /// Whether two types differ only in bound names, trait marks, top-like parts, and the order and
    /// repetition of an intersection's components.
    pub fn equivalent(&'a self, a: Type<'a>, b: Type<'a>) -> bool {
        a == b || self.index(a) == self.index(b)
    }

    /// Whether some instantiation may make two different keys one, as `X := Int` does to `{l: X}` and `{l: Int}`.
    #[doc(hidden)]
    pub fn may_coincide(&'a self, a: Key<'a>, b: Key<'a>) -> bool {
        let labels_differ = a.label().zip(b.label()).is_some_and(|(a, b)| a != b);
        a != b && (a.ty.is_open || b.ty.is_open) && !labels_differ && !self.is_disjoint(a.ty, b.ty)
    }

    #[doc(hidden)]
    pub fn substitute_index(&'a self, index: Index<'a>, substitution: &Substitution<'a>) -> Index<'a> {
        if index.ty.is_open { self.index(self.substitute(index.ty, substitution)) } else { index }
    }
}

#[doc(hidden)]
impl TypeKind<'_> {
    /// The readable start of a compound type's key. Only a record's ends in `_`; the others end in `$`.
    pub fn key_prefix(self) -> Option<String> {
        let constructor = match self {
            TypeKind::Record { label, .. } => {
                let letters: String =
                    label.as_str().chars().filter(|&c| c.is_ascii_alphanumeric() || c == '_').collect();
                return Some(format!("{}_", letters.trim_start_matches(|c: char| !c.is_ascii_alphabetic())));
            }
            TypeKind::Arrow { .. } => "fun$",
            TypeKind::Forall { .. } => "all$",
            TypeKind::Fix { .. } => "fix$",
            TypeKind::Or(..) => "union$",
            TypeKind::Array(_) => "array$",
            TypeKind::Ref(_) => "ref$",
            _ => return None,
        };
        Some(constructor.to_owned())
    }
}

/// A compound key is its prefix and the digest of `HEAD;KEY,KEY;KEY`: the label (or else the prefix), then the
/// sorted key names of each child.
fn spell<'a>(cx: &'a Context<'a>, ty: Type<'a>) -> String {
    let Some(prefix) = ty.kind.key_prefix() else {
        return match ty.kind {
            TypeKind::Base(base) => format!("{base:?}").to_lowercase(),
            TypeKind::Bound(depth) => format!("bound${depth}"),
            TypeKind::Var(var) => format!("var${}", var.name),
            _ => "bot".to_owned(),
        };
    };
    let head = if let TypeKind::Record { label, .. } = ty.kind { label.as_str() } else { &prefix };
    let digest = ty.kind.children().fold(Digest::START.then(head), |digest, (child, _)| {
        let index = cx.index(child);
        cx.types.indices.digests.remember((digest, index), || {
            let names: Vec<&str> = index.keys.iter().map(|key| key.name.as_str()).collect();
            digest.then(";").then(&names.join(","))
        })
    });
    prefix + &digest.finish()
}
