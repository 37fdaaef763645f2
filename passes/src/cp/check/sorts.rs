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

#[derive(Default)]
pub(super) struct Sorts<'a> {
    /// Where in its alias the type being resolved stands.
    pub position: Position,
    markers: FxHashMap<Type<'a>, Sort<'a>>,
    /// Whether a type has a marker, so that a chain of signatures does not go through the earlier ones again.
    marked: FxHashMap<Type<'a>, bool>,
}

impl<'a> Sorts<'a> {
    pub fn marker(&mut self, cx: Cx<'a>, name: Name<'a>, sort: Sort<'a>) -> Type<'a> {
        let marker = cx.ty(TypeKind::Var(cx.type_var(name, cx.top())));
        self.markers.insert(marker, sort);
        marker
    }

    /// `<first>` or `<first => second>`
    pub fn argument(&self, cx: Cx<'a>, first: Type<'a>, second: Option<Type<'a>>) -> Sort<'a> {
        match second {
            Some(output) => Sort { input: cx.ty(TypeKind::And(first, output)), output },
            None => self.markers.get(&first).copied().unwrap_or(Sort { input: first, output: first }),
        }
    }

    /// Replaces the markers that `is_chosen` accepts, in a type that stands at [`Self::position`].
    pub fn place(&mut self, cx: Cx<'a>, ty: Type<'a>, is_chosen: &dyn Fn(Type<'a>) -> bool) -> Type<'a> {
        self.place_at(cx, ty, self.position, is_chosen, &mut FxHashMap::default())
    }

    fn place_at(
        &mut self,
        cx: Cx<'a>,
        ty: Type<'a>,
        at: Position,
        is_chosen: &dyn Fn(Type<'a>) -> bool,
        done: &mut FxHashMap<(Type<'a>, Position), Type<'a>>,
    ) -> Type<'a> {
        if !self.is_marked(ty) {
            return ty;
        }
        if let Some(&known) = done.get(&(ty, at)) {
            return known;
        }
        let sort = self.markers.get(&ty).copied().filter(|_| is_chosen(ty));
        let mut inside = |part, at| self.place_at(cx, part, at, is_chosen, done);
        let placed = match (sort, ty.kind) {
            (Some(sort), _) if at.is_negative => sort.input,
            (Some(sort), _) if at.in_constructor => {
                cx.ty(TypeKind::Arrow { param: sort.input, result: sort.output, is_trait: true })
            }
            (Some(sort), _) => sort.output,
            (None, TypeKind::Arrow { param, result, is_trait }) => {
                let param = inside(param, at.in_parameter());
                cx.ty(TypeKind::Arrow { param, result: inside(result, at), is_trait })
            }
            (None, TypeKind::Record { label, field }) => cx.record(label, inside(field, at.in_field(label))),
            (None, kind) => cx.ty(kind.map(|part, _| inside(part, at))),
        };
        done.insert((ty, at), placed);
        placed
    }

    fn is_marked(&mut self, ty: Type<'a>) -> bool {
        if let Some(&known) = self.marked.get(&ty) {
            return known;
        }
        let is_marked = ty.is_open
            && (self.markers.contains_key(&ty) || ty.kind.children().any(|(part, _)| self.is_marked(part)));
        self.marked.insert(ty, is_marked);
        is_marked
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Position {
    is_negative: bool,
    /// Whether the nearest enclosing field is a constructor.
    in_constructor: bool,
}

impl Position {
    pub fn in_parameter(self) -> Self {
        Position { is_negative: !self.is_negative, ..self }
    }

    pub fn in_field(self, label: Name<'_>) -> Self {
        Position { in_constructor: is_constructor(label), ..self }
    }
}

pub(super) fn is_constructor(label: Name<'_>) -> bool {
    Ident { name: label, span: Span::NONE }.is_upper()
}
