//! The terms in the e-graph: the building, copying and reading of objects, over opaque leaves.

use std::fmt;
use std::str::FromStr;

use egg::{Id, define_language};

define_language! {
    /// A *writer* stores slots in a destination, and a *value* exists. Operands run from left to right.
    pub(super) enum Node {
        // (fresh WRITER) is a value.
        "fresh" = Fresh(Id),
        // (read VALUE KEY) is the contents of a slot.
        "read" = Read([Id; 2]),
        // (known VARIABLE WRITER) is the variable, which holds what the writer stores.
        "known" = Known([Id; 2]),

        // The writers: (copy VALUE), (pick VALUE KEYS), (slot KEY CONTENTS), (merge WRITER WRITER), empty.
        "copy" = Copy(Id),
        "pick" = Pick([Id; 2]),
        "slot" = Slot([Id; 2]),
        "merge" = Merge([Id; 2]),
        "empty" = Empty,

        // On tuples: the value (select VALUE OFFSET), and the writer (store WRITER OFFSET VALUE).
        "select" = Select([Id; 2]),
        "store" = Store([Id; 3]),

        // Arithmetic on the keys of any two terms, which the analysis folds to a constant.
        "common" = Common([Id; 2]),
        "except" = Except([Id; 2]),
        "both" = Both([Id; 2]),

        Keys(ShapeId),
        Offset(Offset),
        Leaf(Leaf),
    }
}

impl Node {
    pub fn is_copy(&self) -> bool {
        matches!(self, Node::Copy(_) | Node::Pick(_))
    }
}

/// A position in the analysis's table of shapes. One key is a set of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ShapeId(pub usize);

/// A constant offset. One that is passed is a [`Leaf`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Offset(pub usize);

/// An expression that the rules cannot see into. They may drop it only if it is pure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Leaf {
    /// Counts from 0 in each term, so that terms of one form are equal.
    pub number: usize,
    pub shape: ShapeId,
    pub is_pure: bool,
}

/// Constants can be shown, but a pattern cannot spell one.
macro_rules! unspellable {
    ($constant:ty, $this:ident => $($format:tt)+) => {
        impl fmt::Display for $constant {
            fn fmt(&$this, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, $($format)+)
            }
        }
        impl FromStr for $constant {
            type Err = ();
            fn from_str(_: &str) -> Result<Self, ()> {
                Err(())
            }
        }
    };
}

unspellable!(ShapeId, self => "keys{}", self.0);
unspellable!(Offset, self => "{}", self.0);
unspellable!(Leaf, self => "leaf{}", self.number);
