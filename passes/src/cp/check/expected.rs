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
    /// What the inherited trait provides, which a default pattern leaves alone.
    pub inherited: Type<'a>,
    pub defaults: Defaults<'a>,
}

/// What the default patterns of a body know about the rest of it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Defaults<'a> {
    /// No merge of the body has been met yet.
    Alone,
    /// They are left out, to find what the rest provides.
    Skipped,
    /// The rest provides this.
    Beside(Type<'a>),
}

impl<'a> Expected<'a> {
    pub fn nothing(cx: Cx<'a>) -> Self {
        Self::annotation(cx, cx.top())
    }

    pub fn annotation(cx: Cx<'a>, ty: Type<'a>) -> Self {
        Expected { ty, folds: false, signature: ty, inherited: cx.top(), defaults: Defaults::Alone }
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
}
