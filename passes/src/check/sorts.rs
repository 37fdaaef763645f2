//! Sorts. While the body of `type Sig<S> = …` is resolved, S is a marker; then each marker is replaced
//! according to its position.

use fiplus_ir::surface::Ident;
use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Cx, Name, Span};
use rustc_hash::FxHashMap;

/// The two types that a sort stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Sort<'a> {
    pub input: Type<'a>,
    pub output: Type<'a>,
}

/// What each marker stands for.
#[derive(Default)]
pub(super) struct Sorts<'a>(FxHashMap<Type<'a>, Sort<'a>>);

impl<'a> Sorts<'a> {
    pub fn marker(&mut self, cx: Cx<'a>, name: Name<'a>, sort: Sort<'a>) -> Type<'a> {
        let marker = cx.ty(TypeKind::Var(cx.type_var(name, cx.top())));
        self.0.insert(marker, sort);
        marker
    }

    /// `<first>` or `<first => second>`
    pub fn argument(&self, cx: Cx<'a>, first: Type<'a>, second: Option<Type<'a>>) -> Sort<'a> {
        match second {
            Some(output) => Sort { input: cx.ty(TypeKind::And(first, output)), output },
            None => self.0.get(&first).copied().unwrap_or(Sort { input: first, output: first }),
        }
    }

    /// Replaces these markers.
    pub fn place(&self, cx: Cx<'a>, ty: Type<'a>, markers: &[Type<'a>]) -> Type<'a> {
        if markers.is_empty() {
            return ty;
        }
        let sorts = markers.iter().filter_map(|&marker| Some((marker, *self.0.get(&marker)?))).collect();
        Sorts(sorts).place_all(cx, ty)
    }

    /// Replaces every marker.
    pub fn place_all(&self, cx: Cx<'a>, ty: Type<'a>) -> Type<'a> {
        self.place_at(
            cx,
            ty,
            Position { is_negative: false, in_constructor: false },
            &mut FxHashMap::default(),
        )
    }

    fn place_at(
        &self,
        cx: Cx<'a>,
        ty: Type<'a>,
        at: Position,
        done: &mut FxHashMap<(Type<'a>, Position), Type<'a>>,
    ) -> Type<'a> {
        if !ty.is_open {
            return ty;
        }
        if let Some(&known) = done.get(&(ty, at)) {
            return known;
        }
        let mut inside = |part, at| self.place_at(cx, part, at, done);
        let placed = match (self.0.get(&ty), ty.kind) {
            (Some(sort), _) if at.is_negative => sort.input,
            (Some(sort), _) if at.in_constructor => {
                cx.ty(TypeKind::Arrow { param: sort.input, result: sort.output, is_trait: true })
            }
            (Some(sort), _) => sort.output,
            (None, TypeKind::Arrow { param, result, is_trait }) => {
                let param = inside(param, Position { is_negative: !at.is_negative, ..at });
                cx.ty(TypeKind::Arrow { param, result: inside(result, at), is_trait })
            }
            (None, TypeKind::Record { label, field }) => {
                cx.record(label, inside(field, Position { in_constructor: is_constructor(label), ..at }))
            }
            (None, kind) => cx.ty(kind.map(|part, _| inside(part, at))),
        };
        done.insert((ty, at), placed);
        placed
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    is_negative: bool,
    /// Whether the nearest enclosing field is a constructor.
    in_constructor: bool,
}

pub(super) fn is_constructor(label: Name<'_>) -> bool {
    Ident { name: label, span: Span::NONE }.is_upper()
}
