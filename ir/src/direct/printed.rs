//! How a result is shown, which its type no longer tells.

use crate::Name;
use crate::types::Base;

/// A description of a finished value: showing it runs none of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Printed<'a> {
    Base(Base),
    /// A value of any type, shown as this text: `{}`, `<function>`.
    Opaque(Name<'a>),
    Array(&'a Printed<'a>),
    /// The value itself, as `{ label = value }`.
    Field(Name<'a>, &'a Printed<'a>),
    /// A pair, as `(a , b)`.
    Merge(&'a Printed<'a>, &'a Printed<'a>),
    /// A product, as `(a, b, c)`.
    Tuple(&'a [Printed<'a>]),
    /// A sum, as the alternative that it holds.
    Union(&'a [Printed<'a>]),
}
