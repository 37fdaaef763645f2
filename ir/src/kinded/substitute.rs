//! Substitution of types for type variables.

use rustc_hash::FxHashMap;

use super::{Field, Kind, Row, Scheme, Type, TypeKind, TypeVar};
use crate::Cx;

/// A simultaneous substitution. It remembers its results, so it visits each node of a type's graph once.
pub struct Substitution<'a> {
    cx: Cx<'a>,
    results: FxHashMap<Type<'a>, Type<'a>>,
}

impl<'a> Substitution<'a> {
    pub fn new(cx: Cx<'a>, variables: &[TypeVar<'a>], types: &[Type<'a>]) -> Self {
        let variables = variables.iter().map(|&var| cx.kinded_type(TypeKind::Var(var)));
        Substitution { cx, results: variables.zip(types.iter().copied()).collect() }
    }

    /// Adds a variable that no type substituted so far has mentioned.
    pub fn insert(&mut self, var: TypeVar<'a>, ty: Type<'a>) {
        self.results.insert(self.cx.kinded_type(TypeKind::Var(var)), ty);
    }

    pub fn apply(&mut self, ty: Type<'a>) -> Type<'a> {
        if ty.closed {
            return ty;
        }
        if let Some(&known) = self.results.get(&ty) {
            return known;
        }
        let kind = match ty.kind {
            TypeKind::Base(_) | TypeKind::Var(_) => return ty,
            TypeKind::Function(from, to) => TypeKind::Function(self.apply(from), self.apply(to)),
            TypeKind::Array(element) => TypeKind::Array(self.apply(element)),
            TypeKind::Record(row) => TypeKind::Record(self.row(row)),
            TypeKind::Variant(row) => TypeKind::Variant(self.row(row)),
        };
        let result = self.cx.kinded_type(kind);
        self.results.insert(ty, result);
        result
    }

    pub fn kind(&mut self, kind: Kind<'a>) -> Kind<'a> {
        match kind {
            Kind::Any => Kind::Any,
            Kind::Record(row) => Kind::Record(self.row(row)),
            Kind::Variant(row) => Kind::Variant(self.row(row)),
        }
    }

    fn row(&mut self, row: Row<'a>) -> Row<'a> {
        let cx = self.cx;
        cx.kinded_row(row.fields().iter().map(|field| Field { ty: self.apply(field.ty), ..*field }))
    }
}

impl<'a> Scheme<'a> {
    /// The body with `arguments` for the variables. It does not check their number or their kinds.
    pub fn instantiate(self, cx: Cx<'a>, arguments: &[Type<'a>]) -> Type<'a> {
        if self.variables.is_empty() {
            return self.body;
        }
        Substitution::new(cx, self.variables, arguments).apply(self.body)
    }

    /// Whether types of the right kinds for its variables make it `ty`.
    pub(super) fn has_instance(self, ty: Type<'a>) -> bool {
        is_instance(self.body, ty, &mut FxHashMap::default())
    }
}

/// `matched` holds what each part of the pattern has met so far.
fn is_instance<'a>(pattern: Type<'a>, ty: Type<'a>, matched: &mut FxHashMap<Type<'a>, Type<'a>>) -> bool {
    if pattern.closed {
        return pattern == ty;
    }
    if let Some(earlier) = matched.insert(pattern, ty) {
        return earlier == ty;
    }
    let is_exact = !matches!(pattern.kind, TypeKind::Var(_));
    match (pattern.best_kind(), ty.best_kind()) {
        (Kind::Record(wanted), Kind::Record(has)) | (Kind::Variant(wanted), Kind::Variant(has)) => {
            (!is_exact || wanted.fields().len() == has.fields().len())
                && wanted.fields().iter().all(|field| {
                    has.get(field.label).is_some_and(|found| is_instance(field.ty, found, matched))
                })
        }
        (Kind::Any, _) if !is_exact => true,
        (Kind::Any, Kind::Any) => {
            std::mem::discriminant(&pattern.kind) == std::mem::discriminant(&ty.kind)
                && pattern.kind.children().zip(ty.kind.children()).all(|(a, b)| is_instance(a, b, matched))
        }
        _ => false,
    }
}
