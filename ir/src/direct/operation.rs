//! The strict operations and the failures that `direct` and `cps` share.

use crate::literal::Primitive;
use crate::omega::Con;

/// It carries whatever its operands' types do not tell of its own. One that can fail does so at its node's span.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation<'a> {
    /// `Base`, `Length`, `Element`, `Append`, `NewRef`, `Deref`, `Assign` or `SameRef`.
    Primitive(Primitive),
    Tuple,
    Select(u32),
    /// Into this alternative of the sum type.
    Inject(u32, Con<'a>),
    Pack {
        witness: Con<'a>,
        package: Con<'a>,
    },
    /// Into this recursive type.
    Roll(Con<'a>),
    Unroll,
    /// An array of the operands, which have this type.
    Array(Con<'a>),
    /// A length and a value give an array that holds the value so many times, if that is positive.
    Replicate,
    /// An array, an index and a value give `()`. It fails as `Element` does.
    Store,
    /// A tag that differs from every other, for this type of payload.
    NewTag(Con<'a>),
    /// A tag and a payload give an exception.
    Exception,
    /// The node's span, as a value.
    Site,
    /// Writes a string as a line before the result, and gives `()`.
    Print,
}

impl<'a> Operation<'a> {
    /// The same operation, with each constructor that it carries replaced.
    pub fn map_cons(self, mut f: impl FnMut(Con<'a>) -> Con<'a>) -> Self {
        use Operation::*;
        match self {
            Inject(at, sum) => Inject(at, f(sum)),
            Pack { witness, package } => Pack { witness: f(witness), package: f(package) },
            Roll(ty) => Roll(f(ty)),
            Array(ty) => Array(f(ty)),
            NewTag(ty) => NewTag(f(ty)),
            Primitive(_) | Tuple | Select(_) | Unroll | Replicate | Store | Exception | Site | Print => self,
        }
    }
}

/// Why a program ends at a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Failure {
    /// CP's `undefined` was used.
    Undefined,
    /// An object was read while it was being built.
    Unfinished,
    /// A lazy field needs its own value.
    Circular,
    /// No handler took an exception. The site is the whole program's result.
    Uncaught,
}

impl Failure {
    /// What the user is told, on every back end.
    pub fn message(self) -> &'static str {
        match self {
            Failure::Undefined => "the value of `undefined` was needed",
            Failure::Unfinished => "this object was read while it was still being built",
            Failure::Circular => "this lazy field needs its own value",
            Failure::Uncaught => "an exception was raised and not handled",
        }
    }
}
