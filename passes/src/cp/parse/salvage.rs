//! What is left of a program that has syntax errors.

use fiplus_ir::surface::Program;
use fiplus_ir::{Cx, Name, Span};
use rustc_hash::FxHashSet;

pub(crate) struct Salvage<'a> {
    /// Without the items that have errors.
    pub program: Program<'a>,
    pub unread: Unread<'a>,
}

/// The parts of a program that could not be read.
#[derive(Clone, Default)]
pub(crate) struct Unread<'a> {
    /// All of them, since an unclosed bracket or comment swallows later definitions.
    words: FxHashSet<Name<'a>>,
    pub(super) has_library: bool,
}

impl<'a> Unread<'a> {
    pub(super) fn add_words(&mut self, cx: Cx<'a>, span: Span) {
        let Some(file) = cx.sources.get(span.file) else { return };
        let text = file.text.get(span.start as usize..span.end as usize).unwrap_or_default();
        let words = text.split(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '\''));
        self.words.extend(words.map(|word| cx.name(word)));
    }

    /// If so, that the name is unknown is no error of its own.
    pub fn may_define(&self, name: Name<'a>) -> bool {
        self.has_library || self.words.contains(&name)
    }
}
