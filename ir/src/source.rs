//! Source files and positions in them.

use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;

/// Names one file of the [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

/// A range of bytes in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[warn(missing_docs)]
pub struct Span {
    #[doc(hidden)]
    pub file: FileId,
    /// The first byte.
    pub start: u32,
    /// Just past the last byte.
    pub end: u32,
}

#[warn(missing_docs)]
impl Span {
    /// The span of code that comes from no file.
    pub const NONE: Span = Span { file: FileId(u32::MAX), start: 0, end: 0 };

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }
}

/// A decoded file, with `\n` as its only line end.
#[derive(Debug)]
pub struct File {
    /// The path as messages show it.
    pub path: String,
    pub text: String,
    line_starts: Vec<u32>,
}

/// A place as people name it. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    pub path: String,
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path, self.line, self.column)
    }
}

/// Every file of one compilation.
#[derive(Default)]
pub struct Sources(RefCell<Vec<Arc<File>>>);

impl Sources {
    pub fn add(&self, path: String, text: String) -> FileId {
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        let mut files = self.0.borrow_mut();
        files.push(Arc::new(File { path, text, line_starts }));
        FileId(files.len() as u32 - 1)
    }

    /// `None` for the file of [`Span::NONE`].
    pub fn get(&self, file: FileId) -> Option<Arc<File>> {
        self.0.borrow().get(file.0 as usize).cloned()
    }

    /// In the order in which they were added.
    pub fn files(&self) -> Vec<Arc<File>> {
        self.0.borrow().clone()
    }

    /// Where a span starts.
    pub fn position(&self, span: Span) -> Option<Position> {
        let file = self.get(span.file)?;
        let line = file.line_starts.partition_point(|&start| start <= span.start);
        let before = file.text.get(file.line_starts[line - 1] as usize..span.start as usize)?;
        Some(Position { path: file.path.clone(), line, column: before.chars().count() + 1 })
    }
}
