//! The choices that an upcast makes. They depend on its types alone, so `coercions` and `pairs` share them.

mod by_label;
mod suppliers;

use fiplus_ir::object::Side;
use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Cx, Diagnostic, Span};
use rustc_hash::FxHashMap;

pub(crate) use suppliers::suppliers;

/// The most pairs of types that one upcast may convert between. Aliases can make them exponentially many.
pub(crate) const MAX_CONVERSIONS: usize = 100_000;

pub(crate) fn too_large(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this upcast is too large")
        .label("written out, its types differ in too many parts")
}

pub(crate) struct Injection<'a> {
    /// Of the source. `None` if `{}` will do.
    pub position: Option<usize>,
    pub side: Side,
    pub alternative: Type<'a>,
}

/// To a union, the leftmost source that fits goes to the leftmost side that it fits.
pub(crate) fn injection<'a>(
    cx: Cx<'a>,
    sources: impl Iterator<Item = Type<'a>>,
    target: Type<'a>,
) -> Option<Injection<'a>> {
    let TypeKind::Or(left, right) = target.kind else { return None };
    let (position, source) = sources.enumerate().find(|&(_, ty)| cx.is_subtype(ty, target)).unzip();
    let source = source.unwrap_or_else(|| cx.top());
    if matches!(source.kind, TypeKind::Bot | TypeKind::Or(..)) {
        return None;
    }
    let sides = [(Side::Left, left), (Side::Right, right)];
    let (side, alternative) = sides.into_iter().find(|&(_, ty)| cx.is_subtype(source, ty))?;
    Some(Injection { position, side, alternative })
}

#[derive(Default)]
pub(crate) struct Bots<'a>(FxHashMap<Type<'a>, bool>);

impl<'a> Bots<'a> {
    /// Whether a value of this type may hold `undefined` where an upcast meets it at once.
    pub fn may_hold(&mut self, ty: Type<'a>) -> bool {
        if let Some(&known) = self.0.get(&ty) {
            return known;
        }
        let holds = match ty.kind {
            TypeKind::Bot => true,
            TypeKind::Arrow { .. } | TypeKind::Forall { .. } | TypeKind::Ref(_) => false,
            kind => kind.children().any(|(child, _)| self.may_hold(child)),
        };
        self.0.insert(ty, holds);
        holds
    }
}
