//! The limit on a program's result, which both back ends have.

use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Diagnostic, Span};

use crate::Session;

/// There is code for each printed part of the result's type, and aliases can make them exponentially many.
const MAX_PRINTED_PARTS: usize = 200_000;

/// Refuses the program if not.
pub(crate) fn is_printable<'a>(session: &Session<'a>, ty: Type<'a>, span: Span) -> bool {
    let is_small = printed_parts(ty).nth(MAX_PRINTED_PARTS).is_none();
    if !is_small {
        let why = format!("written out, its type has more than {MAX_PRINTED_PARTS} parts");
        session.refuse(Diagnostic::error(span, "the program's result is too large to print").label(why));
    }
    is_small
}

fn printed_parts(ty: Type<'_>) -> impl Iterator<Item = Type<'_>> {
    use TypeKind::*;
    let mut pending = vec![ty];
    std::iter::from_fn(move || {
        let part = pending.pop()?;
        if !part.is_top_like && matches!(part.kind, Record { .. } | Array(_) | And(..) | Or(..)) {
            pending.extend(part.kind.children().map(|(child, _)| child));
        }
        Some(part)
    })
}
