//! The arenas and interning tables that own every node of one compilation.

use std::cell::{Cell, RefCell};
use std::fmt;

use rustc_hash::FxHashSet;
use typed_arena::Arena;

use crate::source::Sources;
use crate::{core, cps, direct, js, kinded, object, omega, surface, types};

/// How a [`Context`] is passed around. A pass finds it in its session.
pub type Cx<'a> = &'a Context<'a>;

/// Owns the sources, types and IR nodes of one compilation, and frees them all at once.
#[derive(Default)]
pub struct Context<'a> {
    /// Every file that a span can point into.
    #[doc(hidden)]
    pub sources: Sources,
    pub(crate) types: types::Tables<'a>,
    pub(crate) surface: surface::Arenas<'a>,
    pub(crate) core: core::Arenas<'a>,
    pub(crate) kinded: kinded::Tables<'a>,
    pub(crate) object: object::Arenas<'a>,
    pub(crate) omega: omega::Tables<'a>,
    pub(crate) direct: direct::Arenas<'a>,
    pub(crate) cps: cps::Arenas<'a>,
    pub(crate) js: js::Arenas<'a>,
    text: Arena<u8>,
    names: RefCell<FxHashSet<&'a str>>,
    last_id: Cell<u32>,
}

impl<'a> Context<'a> {
    /// Moves a node into its arena.
    pub fn alloc<T: Allocate<'a>>(&'a self, node: T) -> &'a T {
        T::arena(self).alloc(node)
    }

    /// Moves a list of nodes into their arena.
    pub fn list<T: Allocate<'a>>(&'a self, nodes: impl IntoIterator<Item = T>) -> &'a [T] {
        // Collected first, because the iterator may itself allocate in this arena.
        // Most lists are short enough to wait on the stack.
        let mut nodes = nodes.into_iter();
        let Some(first) = nodes.next() else { return &[] };
        let Some(second) = nodes.next() else { return std::slice::from_ref(self.alloc(first)) };
        let Some(third) = nodes.next() else { return T::arena(self).alloc_extend([first, second]) };
        let nodes: Vec<T> = [first, second, third].into_iter().chain(nodes).collect();
        T::arena(self).alloc_extend(nodes)
    }

    /// Interns a name, a label or the text of a string literal.
    pub fn name(&'a self, text: &str) -> Name<'a> {
        let mut names = self.names.borrow_mut();
        if let Some(known) = names.get(text) {
            return Name(known);
        }
        let stored: &str = self.text.alloc_str(text);
        names.insert(stored);
        Name(stored)
    }

    /// A number that no other node has. It gives identity and a repeatable order, and is never printed.
    pub(crate) fn next_id(&self) -> u32 {
        self.last_id.set(self.last_id.get() + 1);
        self.last_id.get()
    }
}

/// What [`Context::alloc`] and [`Context::list`] can store, such as an `Expr`, a `Case` or a `Definition`. Only
/// fiplus can implement it.
pub trait Allocate<'a>: Sized {
    #[doc(hidden)]
    fn arena(cx: Cx<'a>) -> &'a Arena<Self>;
}

/// Interned text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name<'a>(&'a str);

impl<'a> Name<'a> {
    /// The name of a temporary, which printers replace with a number.
    pub const NONE: Self = Name("");

    /// The text.
    pub fn as_str(self) -> &'a str {
        self.0
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl fmt::Debug for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Declares an IR's `Arenas`, one for each kind of node, kept in the given field of the [`Context`].
macro_rules! arenas {
    ($($owner:ident).+ { $($field:ident: $node:ty),* $(,)? }) => {
        #[derive(Default)]
        pub(crate) struct Arenas<'a> {
            $($field: typed_arena::Arena<$node>),*
        }
        arenas!(@each ($($owner).+) $($field: $node),*);
    };
    (@each $owner:tt $($field:ident: $node:ty),*) => {
        $(arenas!(@one $owner $field: $node);)*
    };
    (@one ($($owner:ident).+) $field:ident: $node:ty) => {
        #[doc(hidden)]
        impl<'a> $crate::Allocate<'a> for $node {
            fn arena(cx: $crate::Cx<'a>) -> &'a typed_arena::Arena<Self> {
                &cx.$($owner).+.$field
            }
        }
    };
}

/// Declares a `Copy` handle to a node that has an `id`. Handles are equal when they are the same node.
macro_rules! handle {
    ($(#[$doc:meta])* $handle:ident => $node:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $handle<'a>(&'a $node<'a>);

        impl<'a> std::ops::Deref for $handle<'a> {
            type Target = $node<'a>;
            #[inline]
            fn deref(&self) -> &$node<'a> {
                self.0
            }
        }
        impl PartialEq for $handle<'_> {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self.0, other.0)
            }
        }
        impl Eq for $handle<'_> {}
        impl std::hash::Hash for $handle<'_> {
            #[inline]
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                // Not the address, so that hash tables iterate alike in every run.
                self.0.id.hash(state);
            }
        }
        impl std::fmt::Debug for $handle<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}
