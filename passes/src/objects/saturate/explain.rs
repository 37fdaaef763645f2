//! `--explain`: what became of each copy, by its place in the source.

use std::collections::BTreeMap;

use fiplus_ir::literal::Primitive;
use fiplus_ir::object::{Expr, ExprKind};
use fiplus_ir::types::Index;
use fiplus_ir::{Cx, Span};
use indexmap::IndexSet;

/// Source text and types are cut to this many characters.
const LONGEST_QUOTE: usize = 48;

/// The names of the rules that rewrote the copies at each place.
pub(super) type Ledger = BTreeMap<Span, IndexSet<String>>;

/// A line for each copy in `before` that has gone, and for each in `after`.
pub(super) fn explain<'a>(cx: Cx<'a>, before: Expr<'a>, after: Expr<'a>, ledger: &Ledger) -> String {
    let mut places: BTreeMap<Span, [Vec<Option<Index<'a>>>; 2]> = BTreeMap::new();
    for (side, body) in [before, after].into_iter().enumerate() {
        body.walk(&mut |expr| {
            if let ExprKind::Copy(_) | ExprKind::Pick(_) = expr.kind
                && let Some(index) = expr.shape.index().filter(|index| !index.keys.is_empty())
            {
                places.entry(expr.span).or_default()[side].push(Some(index));
            } else if let ExprKind::Primitive(Primitive::Update, _) = expr.kind {
                places.entry(expr.span).or_default()[side].push(None);
            }
        });
    }

    let (mut text, mut removed, mut kept) = (String::new(), 0, 0);
    for (span, [mut gone, left]) in places {
        let place = describe(cx, span);
        // A copy that now has other keys has not gone either.
        let count = gone.len().saturating_sub(left.len());
        gone.sort_by_key(|index| left.contains(index));
        let reason = match ledger.get(&span) {
            Some(rules) => format!("by {}", Vec::from_iter(rules.iter().map(String::as_str)).join(", ")),
            None => "with code that is not used".to_owned(),
        };
        for index in &gone[..count] {
            text += &format!("{place}: removed a copy of {} {reason}\n", copied(*index));
        }
        for index in &left {
            text += &format!("{place}: kept a copy of {}\n", copied(*index));
        }
        (removed, kept) = (removed + count, kept + left.len());
    }
    text + &format!("copies: {removed} removed, {kept} kept\n")
}

/// A tuple has no keys to name it by.
fn copied(index: Option<Index<'_>>) -> String {
    index.map_or("a record".to_owned(), |index| quote(&index.ty.to_string()))
}

fn describe(cx: Cx<'_>, span: Span) -> String {
    let (Some(position), Some(file)) = (cx.sources.position(span), cx.sources.get(span.file)) else {
        return "generated code".to_owned();
    };
    format!(
        "{position}: {}",
        quote(file.text.get(span.start as usize..span.end as usize).unwrap_or_default())
    )
}

fn quote(text: &str) -> String {
    let start: String = text.chars().take_while(|&c| c != '\n').take(LONGEST_QUOTE).collect();
    format!("`{start}{}`", if start.len() < text.len() { "…" } else { "" })
}
