//! The types, kinds and schemes of Λ^ml. Types are interned, so equal types are one node.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use crate::types::Base;
use crate::{Context, Name};

handle! {
    /// A monotype. Written out it can be exponentially larger than its graph, so walks must remember.
    Type => TypeNode
}

#[derive(Debug)]
pub struct TypeNode<'a> {
    id: u32,
    pub kind: TypeKind<'a>,
    /// Whether it mentions no variable.
    pub closed: bool,
    /// How many nodes it has when written out, up to `u32::MAX`.
    pub size: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind<'a> {
    Base(Base),
    Var(TypeVar<'a>),
    Function(Type<'a>, Type<'a>),
    Array(Type<'a>),
    /// Also a tuple, whose labels are `1`, `2`, ...
    Record(Row<'a>),
    Variant(Row<'a>),
}

handle! {
    /// A type variable, distinct from every other.
    TypeVar => TypeVarNode
}

#[derive(Debug)]
pub struct TypeVarNode<'a> {
    id: u32,
    /// It mentions only variables that are bound before this one.
    pub kind: Kind<'a>,
}

/// The set of types that a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind<'a> {
    /// The paper's `U`.
    Any,
    /// Records with at least these fields.
    Record(Row<'a>),
    /// Variants with at least these tags.
    Variant(Row<'a>),
}

/// `∀ variables. body`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scheme<'a> {
    pub variables: &'a [TypeVar<'a>],
    pub body: Type<'a>,
}

/// A field of a record, or a tag of a variant with its payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field<'a> {
    pub label: Name<'a>,
    pub ty: Type<'a>,
}

/// Fields in [`label_order`], no label twice. A field's position is its offset at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Row<'a>(&'a [Field<'a>]);

/// Numbers first, by value, and then names.
pub fn label_order(left: Name<'_>, right: Name<'_>) -> Ordering {
    let digits = |label: Name<'_>| match label.as_str().as_bytes() {
        text @ [b'0'..=b'9', ..] => text.len(),
        _ => usize::MAX,
    };
    digits(left).cmp(&digits(right)).then_with(|| left.as_str().cmp(right.as_str()))
}

impl<'a> Row<'a> {
    pub fn fields(self) -> &'a [Field<'a>] {
        self.0
    }

    pub fn offset(self, label: Name<'a>) -> Option<usize> {
        self.0.binary_search_by(|field| label_order(field.label, label)).ok()
    }

    pub fn get(self, label: Name<'a>) -> Option<Type<'a>> {
        Some(self.0.get(self.offset(label)?)?.ty)
    }

    /// Whether the labels are `1` to `n`, with `n` at least 2.
    pub fn is_tuple(self) -> bool {
        self.0.len() > 1
            && self.0.iter().zip(1usize..).all(|(field, n)| field.label.as_str().parse() == Ok(n))
    }
}

impl<'a> Kind<'a> {
    /// The fields or tags that it asks for.
    pub fn fields(self) -> &'a [Field<'a>] {
        match self {
            Kind::Any => &[],
            Kind::Record(row) | Kind::Variant(row) => row.0,
        }
    }
}

impl<'a> From<Type<'a>> for Scheme<'a> {
    fn from(body: Type<'a>) -> Self {
        Scheme { variables: &[], body }
    }
}

impl<'a> TypeKind<'a> {
    /// The types directly inside. A variable has none, whatever its kind.
    pub fn children(self) -> impl Iterator<Item = Type<'a>> {
        let (pair, fields): ([Option<Type<'a>>; 2], &[Field<'a>]) = match self {
            TypeKind::Base(_) | TypeKind::Var(_) => ([None, None], &[]),
            TypeKind::Function(from, to) => ([Some(from), Some(to)], &[]),
            TypeKind::Array(element) => ([Some(element), None], &[]),
            TypeKind::Record(row) | TypeKind::Variant(row) => ([None, None], row.0),
        };
        pair.into_iter().flatten().chain(fields.iter().map(|field| field.ty))
    }
}

impl<'a> Type<'a> {
    /// The most that is known of it as a kind: its own fields or tags, or a variable's kind.
    pub fn best_kind(self) -> Kind<'a> {
        match self.kind {
            TypeKind::Var(var) => var.kind,
            TypeKind::Record(row) => Kind::Record(row),
            TypeKind::Variant(row) => Kind::Variant(row),
            TypeKind::Base(_) | TypeKind::Function(..) | TypeKind::Array(_) => Kind::Any,
        }
    }

    /// The kinding judgement `self :: kind`.
    pub(crate) fn has_kind(self, kind: Kind<'a>) -> bool {
        match (self.best_kind(), kind) {
            (_, Kind::Any) => true,
            (Kind::Record(has), Kind::Record(wanted)) | (Kind::Variant(has), Kind::Variant(wanted)) => {
                wanted.0.iter().all(|field| has.get(field.label) == Some(field.ty))
            }
            _ => false,
        }
    }

    /// The type of a field of a record, or of a variable of a record kind.
    pub fn field(self, label: Name<'a>) -> Option<Type<'a>> {
        if let Kind::Record(row) = self.best_kind() { row.get(label) } else { None }
    }

    /// The type that a tag carries in a variant, or in a variable of a variant kind.
    pub fn payload(self, tag: Name<'a>) -> Option<Type<'a>> {
        if let Kind::Variant(row) = self.best_kind() { row.get(tag) } else { None }
    }

    /// The variables that it mentions, itself or through their kinds (the paper's `EFTV`).
    /// Each comes after those of its kind.
    pub fn free_variables(self) -> Vec<TypeVar<'a>> {
        fn collect<'a>(ty: Type<'a>, seen: &mut FxHashSet<Type<'a>>, found: &mut Vec<TypeVar<'a>>) {
            if ty.closed || !seen.insert(ty) {
                return;
            }
            ty.kind.children().for_each(|child| collect(child, seen, found));
            if let TypeKind::Var(var) = ty.kind {
                var.kind.fields().iter().for_each(|field| collect(field.ty, seen, found));
                found.push(var);
            }
        }
        let mut found = Vec::new();
        collect(self, &mut FxHashSet::default(), &mut found);
        found
    }
}

#[doc(hidden)]
impl<'a> Context<'a> {
    /// Interns a `kinded` type.
    pub fn kinded_type(&'a self, kind: TypeKind<'a>) -> Type<'a> {
        *self.kinded.types.borrow_mut().entry(kind).or_insert_with(|| {
            let closed = !matches!(kind, TypeKind::Var(_)) && kind.children().all(|child| child.closed);
            let size = kind.children().fold(1u32, |size, child| size.saturating_add(child.size));
            Type(self.alloc(TypeNode { id: self.next_id(), kind, closed, size }))
        })
    }

    pub fn kinded_base(&'a self, base: Base) -> Type<'a> {
        self.kinded_type(TypeKind::Base(base))
    }

    pub fn kinded_function(&'a self, from: Type<'a>, to: Type<'a>) -> Type<'a> {
        self.kinded_type(TypeKind::Function(from, to))
    }

    pub(crate) fn kinded_tuple(&'a self, parts: impl IntoIterator<Item = Type<'a>>) -> Type<'a> {
        let fields =
            parts.into_iter().zip(1usize..).map(|(ty, n)| Field { label: self.name(&n.to_string()), ty });
        self.kinded_type(TypeKind::Record(self.kinded_row(fields)))
    }

    /// Sorts the fields. Of two with one label, the first stays.
    pub fn kinded_row(&'a self, fields: impl IntoIterator<Item = Field<'a>>) -> Row<'a> {
        let mut fields: Vec<_> = fields.into_iter().collect();
        fields.sort_by(|left, right| label_order(left.label, right.label));
        fields.dedup_by_key(|field| field.label);
        Row(self.list(fields))
    }

    /// Makes a new type variable.
    pub fn kinded_type_var(&'a self, kind: Kind<'a>) -> TypeVar<'a> {
        TypeVar(self.alloc(TypeVarNode { id: self.next_id(), kind }))
    }

    /// The type that a vacuous variable of this kind becomes: `Int`, or exactly the fields or tags asked for.
    pub fn kinded_canonical(&'a self, kind: Kind<'a>) -> Type<'a> {
        self.kinded_type(match kind {
            Kind::Any => TypeKind::Base(Base::Int),
            Kind::Record(row) => TypeKind::Record(row),
            Kind::Variant(row) => TypeKind::Variant(row),
        })
    }
}
