//! The bounds on inference. Each `let` can square the size of a type, so a short program can need any amount.

use fiplus_ir::{Diagnostic, Span};

/// The most nodes that one type may have when it is written out, and so also how deep a walk may go.
pub(super) const MAX_TYPE_SIZE: usize = 200_000;

/// The most variables of one scheme. Each may become a parameter at run time.
pub(super) const MAX_VARIABLES: usize = 10_000;

/// The steps that any program may take, and those added for each byte of its text.
const STEPS: usize = 8_000_000;
const STEPS_PER_BYTE: usize = 64;

/// A node counts as several steps, since it is kept.
const STEPS_PER_NODE: usize = 8;

#[derive(Clone, Copy)]
pub(super) enum TooLarge {
    Type,
    Scheme,
    Work,
}

impl TooLarge {
    pub fn at(self, span: Span) -> Diagnostic {
        let message = match self {
            TooLarge::Type => format!("a type here has more than {MAX_TYPE_SIZE} parts"),
            TooLarge::Scheme => format!("this type has more than {MAX_VARIABLES} variables"),
            TooLarge::Work => "the types of this program are too large to infer".to_owned(),
        };
        Diagnostic::error(span, message)
            .note("a type can double with each definition that uses another twice")
    }
}

/// The steps that are left.
pub(super) struct Budget(usize);

impl Budget {
    pub fn for_text(bytes: usize) -> Self {
        Budget(STEPS + STEPS_PER_BYTE * bytes)
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }

    pub fn allocate(&mut self) {
        self.0 = self.0.saturating_sub(STEPS_PER_NODE);
    }

    pub fn step(&mut self, depth: usize) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(1).ok_or(TooLarge::Work)?;
        if depth > MAX_TYPE_SIZE { Err(TooLarge::Type) } else { Ok(()) }
    }
}
