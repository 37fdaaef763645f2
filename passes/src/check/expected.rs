//! What a signature or an annotation expects of an expression. It fills in missing annotations, and is not
//! enforced: whoever pushed it compares the types afterwards.

use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Cx, Name};

#[derive(Clone, Copy)]
pub(super) struct Expected<'a> {
    /// `Top` when nothing is expected.
    pub ty: Type<'a>,
    /// Whether it comes from an `implements`, under which a `fix` type folds the expression.
    pub folds: bool,
    /// The type whose constructors a default pattern here covers.
    pub signature: Type<'a>,
    /// What the inherited trait and the rest of the body provide, which a default pattern leaves alone.
    pub provided: Type<'a>,
}

impl<'a> Expected<'a> {
    pub fn nothing(cx: Cx<'a>) -> Self {
        Self::annotation(cx, cx.top())
    }

    pub fn annotation(cx: Cx<'a>, ty: Type<'a>) -> Self {
        Expected { ty, folds: false, signature: ty, provided: cx.top() }
    }

    /// For a part of the expression, of which `ty` is expected.
    pub fn part(self, cx: Cx<'a>, ty: Option<Type<'a>>) -> Self {
        Expected { folds: self.folds, ..Self::annotation(cx, ty.unwrap_or_else(|| cx.top())) }
    }

    /// The last field with this label.
    pub fn field(self, cx: Cx<'a>, label: Name<'a>) -> Self {
        let mut records = cx.components_labelled(self.ty, label);
        if records.len() > 1 {
            // The index has each at its first place, which is not its last if it repeats.
            records = self.ty.components().into_iter().filter(|part| records.contains(part)).collect();
        }
        self.part(cx, records.last().and_then(|record| record.kind.payload()))
    }

    /// The parameter or self type, and what is expected of the body.
    pub fn function(self, cx: Cx<'a>) -> (Option<Type<'a>>, Self) {
        match self.ty.kind {
            TypeKind::Arrow { param, result, .. } => (Some(param), self.part(cx, Some(result))),
            _ => (None, self.part(cx, None)),
        }
    }

    pub fn beside(self, cx: Cx<'a>, types: impl IntoIterator<Item = Type<'a>>) -> Self {
        Expected { provided: cx.intersection([self.provided].into_iter().chain(types)), ..self }
    }
}
