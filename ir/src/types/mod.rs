//! CP's types, interned so that equality is a pointer test, and the relations between them.
//!
//! Types are locally nameless: a variable bound inside the type is a de Bruijn index, and a free one is a
//! [`TypeVar`] that carries its own constraint. So no relation needs an environment.

mod components;
#[allow(missing_docs, reason = "not in the stable API")]
mod difference;
mod digest;
mod disjoint;
mod fields;
mod index;
#[allow(missing_docs, reason = "not in the stable API")]
mod mismatch;
mod plain;
mod print;
#[cfg(test)]
mod properties;
mod relations;
mod split;
mod substitute;
mod subtype;
#[allow(missing_docs, reason = "not in the stable API")]
mod switch;

use std::cell::RefCell;

use rustc_hash::FxHashMap;

pub use difference::NoDifference;
pub use digest::digest;
pub use disjoint::Overlap;
pub use fields::Holder;
pub use index::{Index, IndexNode, Key, KeyNode};
pub use mismatch::{Mismatch, Step};
#[doc(hidden)]
pub use plain::{EXPORTING, NotPlain};
pub use print::{SourceNames, TypeNames};
pub use substitute::Substitution;
pub use switch::SwitchPlan;

use crate::{Context, Name};

/// The label of a thunk under `--eval need`. No program can write it, and the printed result leaves it out.
pub const THUNK: &str = "$thunk";

handle! {
    /// An interned type, as written: `A & B` and `B & A` are different types that are [equivalent](Context::equivalent).
    Type => TypeNode
}

/// What a [`Type`] points to.
#[derive(Debug)]
pub struct TypeNode<'a> {
    id: u32,
    /// Its outermost constructor.
    pub kind: TypeKind<'a>,
    /// Whether it is equivalent to `Top`, as `Int -> Top` is.
    pub is_top_like: bool,
    /// Whether it mentions a [`TypeVar`].
    pub is_open: bool,
    /// How many nodes it has when written out, saturating.
    #[doc(hidden)]
    pub size: u32,
    /// How many nodes its longest branch has.
    #[doc(hidden)]
    pub depth: u32,
    /// How many [`Type::components`] it has, saturating.
    #[doc(hidden)]
    pub width: u32,
    /// How many enclosing binders it refers to.
    loose: u32,
}

/// The constructors of types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind<'a> {
    /// `Int`, `String` and the like.
    Base(Base),
    /// The supertype of all.
    Top,
    /// The subtype of all.
    Bot,
    /// A free variable.
    Var(TypeVar<'a>),
    /// The variable of the nth enclosing `forall` or `fix`, counting from 0.
    Bound(u32),
    /// `param -> result`
    Arrow {
        /// What it takes.
        param: Type<'a>,
        /// What it gives.
        result: Type<'a>,
        /// Whether it is written `Trait<param => result>`.
        is_trait: bool,
    },
    /// `forall (name * constraint). body`. The variable is bound in the body only.
    Forall {
        /// As the source has it.
        name: Name<'a>,
        /// An argument must be disjoint from this.
        constraint: Type<'a>,
        /// Where the variable is `Bound(0)`.
        body: Type<'a>,
    },
    /// `fix name. body`, an iso-recursive type.
    Fix {
        /// As the source has it.
        name: Name<'a>,
        /// Where the whole type is `Bound(0)`.
        body: Type<'a>,
    },
    /// `{label: field}`. A record of several fields is an intersection of these.
    Record {
        /// The field's name.
        label: Name<'a>,
        /// The field's type.
        field: Type<'a>,
    },
    /// `A & B`
    And(Type<'a>, Type<'a>),
    /// `A | B`
    Or(Type<'a>, Type<'a>),
    /// `[A]`
    Array(Type<'a>),
    /// `Ref A`
    Ref(Type<'a>),
}

/// The types of literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Base {
    /// 32 bits, signed.
    Int,
    /// IEEE 754 binary64.
    Double,
    /// Text.
    String,
    /// `true` or `false`.
    Bool,
    /// `()`
    Unit,
}

handle! {
    /// A free type variable, distinct from every other whatever its name.
    TypeVar => TypeVarNode
}

/// What a [`TypeVar`] points to.
#[derive(Debug)]
pub struct TypeVarNode<'a> {
    id: u32,
    /// As the source has it.
    pub name: Name<'a>,
    /// The variable ranges over the types that are disjoint from this one.
    pub constraint: Type<'a>,
}

#[doc(hidden)]
impl<'a> TypeKind<'a> {
    /// The types directly inside, each with the number of binders that this type puts around it.
    pub fn children(self) -> impl Iterator<Item = (Type<'a>, u32)> {
        use TypeKind::*;
        let children = match self {
            Base(_) | Top | Bot | Var(_) | Bound(_) => [None, None],
            Arrow { param: a, result: b, .. } | And(a, b) | Or(a, b) => [Some((a, 0)), Some((b, 0))],
            Forall { constraint, body, .. } => [Some((constraint, 0)), Some((body, 1))],
            Fix { body, .. } => [Some((body, 1)), None],
            Record { field: a, .. } | Array(a) | Ref(a) => [Some((a, 0)), None],
        };
        children.into_iter().flatten()
    }

    /// The same constructor around what `f` makes of each of [`Self::children`].
    pub fn map(self, mut f: impl FnMut(Type<'a>, u32) -> Type<'a>) -> Self {
        use TypeKind::*;
        match self {
            Base(_) | Top | Bot | Var(_) | Bound(_) => self,
            Arrow { param, result, is_trait } => Arrow { param: f(param, 0), result: f(result, 0), is_trait },
            Forall { name, constraint, body } => {
                Forall { name, constraint: f(constraint, 0), body: f(body, 1) }
            }
            Fix { name, body } => Fix { name, body: f(body, 1) },
            Record { label, field } => Record { label, field: f(field, 0) },
            And(a, b) => And(f(a, 0), f(b, 0)),
            Or(a, b) => Or(f(a, 0), f(b, 0)),
            Array(element) => Array(f(element, 0)),
            Ref(contents) => Ref(f(contents, 0)),
        }
    }

    /// The result, body or field: the part that decides whether a type is top-like and whether it splits.
    pub fn payload(self) -> Option<Type<'a>> {
        use TypeKind::*;
        match self {
            Arrow { result: a, .. }
            | Forall { body: a, .. }
            | Fix { body: a, .. }
            | Record { field: a, .. } => Some(a),
            _ => None,
        }
    }
}

impl<'a> Type<'a> {
    /// The leaves of an intersection from left to right, top-like and repeated ones included.
    pub fn components(self) -> Vec<Type<'a>> {
        let (mut leaves, mut pending) = (Vec::new(), vec![self]);
        while let Some(ty) = pending.pop() {
            match ty.kind {
                TypeKind::And(left, right) => pending.extend([right, left]),
                _ => leaves.push(ty),
            }
        }
        leaves
    }
}

arenas!(types.arenas {
    types: TypeNode<'a>,
    type_lists: Type<'a>,
    variables: TypeVarNode<'a>,
    keys: KeyNode<'a>,
    key_lists: Key<'a>,
    indices: IndexNode<'a>,
    index_lists: Index<'a>,
});

#[derive(Default)]
pub(crate) struct Tables<'a> {
    arenas: Arenas<'a>,
    interned: RefCell<FxHashMap<TypeKind<'a>, Type<'a>>>,
    indices: index::Memo<'a>,
    relations: relations::Memo<'a>,
}

impl<'a> Context<'a> {
    /// Interns a type.
    pub fn ty(&'a self, kind: TypeKind<'a>) -> Type<'a> {
        *self.types.interned.borrow_mut().entry(kind).or_insert_with(|| {
            let is_top_like = match kind {
                TypeKind::Top => true,
                TypeKind::And(left, right) => left.is_top_like && right.is_top_like,
                _ => kind.payload().is_some_and(|payload| payload.is_top_like),
            };
            let is_open = matches!(kind, TypeKind::Var(_)) || kind.children().any(|(child, _)| child.is_open);
            let size = kind.children().fold(1, |size: u32, (child, _)| size.saturating_add(child.size));
            let depth = 1 + kind.children().map(|(child, _)| child.depth).max().unwrap_or(0);
            let width = if let TypeKind::And(left, right) = kind {
                left.width.saturating_add(right.width)
            } else {
                1
            };
            let loose = match kind {
                TypeKind::Bound(depth) => depth + 1,
                _ => kind
                    .children()
                    .map(|(child, binders)| child.loose.saturating_sub(binders))
                    .max()
                    .unwrap_or(0),
            };
            Type(self.alloc(TypeNode {
                id: self.next_id(),
                kind,
                is_top_like,
                is_open,
                size,
                depth,
                width,
                loose,
            }))
        })
    }

    /// Makes a new type variable.
    pub fn type_var(&'a self, name: Name<'a>, constraint: Type<'a>) -> TypeVar<'a> {
        TypeVar(self.alloc(TypeVarNode { id: self.next_id(), name, constraint }))
    }

    /// `Top`
    pub fn top(&'a self) -> Type<'a> {
        self.ty(TypeKind::Top)
    }

    /// `Bot`
    pub fn bot(&'a self) -> Type<'a> {
        self.ty(TypeKind::Bot)
    }

    /// A base type.
    pub fn base(&'a self, base: Base) -> Type<'a> {
        self.ty(TypeKind::Base(base))
    }

    /// `param -> result`
    pub fn arrow(&'a self, param: Type<'a>, result: Type<'a>) -> Type<'a> {
        self.ty(TypeKind::Arrow { param, result, is_trait: false })
    }

    /// `{label: field}`
    pub fn record(&'a self, label: Name<'a>, field: Type<'a>) -> Type<'a> {
        self.ty(TypeKind::Record { label, field })
    }

    /// The intersection of the types, grouped to the left, without any that is `Top` itself.
    pub fn intersection(&'a self, types: impl IntoIterator<Item = Type<'a>>) -> Type<'a> {
        let parts = types.into_iter().filter(|ty| ty.kind != TypeKind::Top);
        parts.reduce(|left, right| self.ty(TypeKind::And(left, right))).unwrap_or_else(|| self.top())
    }
}
