//! The rules that tell one stage of `object` from another.

#[cfg(doc)]
use super::{Binding, ExprKind, Shape};
#[cfg(doc)]
use crate::literal::Primitive;

/// Which rules a program follows at its point in the schedule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dialect {
    /// [`ExprKind::Coerce`] may remain.
    pub coercions: bool,
    /// A recursive function may still be a [`ExprKind::Fix`].
    pub fixes: bool,
    /// A function's tail calls to itself are not yet loops.
    pub tail_calls: bool,
    /// A read that may meet an unfinished self is not yet checked.
    pub early_reads: bool,
    /// Though the convention is bare, each object still has just the keys of its shape.
    pub exact_shapes: bool,
    /// Every use of an open key or index is in the scope of a [`Binding::Attribute`] that computes it.
    pub attributes: bool,
    pub convention: Convention,
}

/// How objects are represented and returned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Convention {
    /// An expression gives an object with exactly the keys of its shape.
    #[default]
    Functional,
    /// Each expression of an object shape is a *writer*, which stores its slots in a destination, or a
    /// *value*, which gives an object that exists.
    ///
    /// The writers are `Object`, `Merge`, `Pick`, `Call`, `AttributeCall`, `Fix` and `Copy`. The body of a
    /// `Lambda`, `AttributeLambda` or `Fix`, a part of a `Merge` and the operand of `Fresh` must be writers;
    /// every other operand must be a value. `Block`, `If`, `Case` and `Loop` hand the requirement on to their
    /// tails, and `Continue` and `Fail` meet both.
    Destinations,
    /// As `Functional`, for a whole program from which the optimiser has taken wrappers, so that any value may
    /// stand bare where an object did. Shapes are only hints, except those of `Fix` and `Pick` nodes. An object
    /// may have extra keys, `Force` takes any value, and a self's forwarders are cells or functions.
    Bare,
    /// Ohori's Λ^impl, in which there are no objects. Every shape is a [`Shape::Value`], but for these:
    ///
    /// - An *attribute* is an `Int` literal or a variable, of a [`Shape::Attribute`].
    /// - A *generic* is the value of a `Let`: a `Lambda` over attributes, of a [`Shape::Generic`]. Its body runs
    ///   once, where it is bound. Its variable takes one word, and is used only in a `Call` with attributes.
    ///
    /// Any other `Lambda` has one parameter and is inside a [`Primitive::Closure`], the value of any other `Let` is
    /// a [`Primitive::Store`], and any other variable is inside a [`Primitive::Load`]. A `Rec` binds one `Closure`.
    /// A record is a `Tuple` in the order of its labels. The other forms are `Literal`, `Call` with one argument,
    /// `If`, `Block`, and the primitives `Select`, `Update`, `Variant`, `Switch` and those of `kinded`.
    Typed,
}
