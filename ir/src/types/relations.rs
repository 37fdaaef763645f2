//! Subtyping, disjointness and difference.

use std::marker::PhantomData;

#[derive(Default)]
pub(super) struct Memo<'a>(PhantomData<&'a ()>);
