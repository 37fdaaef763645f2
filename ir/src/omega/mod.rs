//! The kinds and constructors of Fω with singleton kinds (Manne, *HOT Compilation Notes*), which every IR from
//! `direct` to `alloc` shares.
//!
//! They are locally nameless and interned: a variable bound inside is a de Bruijn index, and a free one is a
//! [`ConVar`] that carries its kind. So α-equivalence is a pointer test, and no judgement needs an environment.

mod build;
mod equivalence;
mod judge;
mod kinding;
mod normalise;
mod print;
mod substitute;
#[cfg(test)]
mod tests;
mod variables;
mod walk;

pub use judge::KindError;
pub(crate) use print::CON_KEYWORDS;
pub(crate) use print::ConNames;
pub use substitute::Substitution;
pub use walk::{Change, Walk};

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use crate::Name;
use crate::types::Base;

handle! {
    /// An interned kind.
    Kind => KindNode
}

#[derive(Debug)]
pub struct KindNode<'a> {
    id: u32,
    pub form: KindForm<'a>,
    pub facts: Facts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum KindForm<'a> {
    Type,
    /// The kind of [`ConForm::Star`].
    Unit,
    /// The types that are equivalent to this one.
    Singleton(Con<'a>),
    /// The second kind is under one binder.
    Pi(Kind<'a>, Kind<'a>),
    /// The second kind is under one binder.
    Sigma(Kind<'a>, Kind<'a>),
}

handle! {
    /// An interned constructor. One of kind `Type` is a type.
    Con => ConNode
}

#[derive(Debug)]
pub struct ConNode<'a> {
    id: u32,
    pub form: ConForm<'a>,
    pub facts: Facts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ConForm<'a> {
    Var(ConVar<'a>),
    /// The variable of the nth enclosing binder, counting from 0.
    Bound(u32),
    Lambda(Kind<'a>, Con<'a>),
    Apply(Con<'a>, Con<'a>),
    Pair(Con<'a>, Con<'a>),
    First(Con<'a>),
    Second(Con<'a>),
    Star,
    Base(Base),
    /// A place in the source, at which a program can fail.
    Site,
    Exn,
    Function(Signature<'a>),
    Exists(Kind<'a>, Con<'a>),
    Product(&'a [Con<'a>]),
    /// With no alternatives, the result of a function that never returns.
    Sum(&'a [Con<'a>]),
    /// An iso-recursive type. The body is under one binder, of kind `Type`.
    Rec(Con<'a>),
    Array(Con<'a>),
    Ref(Con<'a>),
    /// The tag of the exceptions that carry this type.
    Tag(Con<'a>),
    /// A continuation that takes this type. Only in `direct`.
    Cont(Con<'a>),
}

/// Both `∀` and `→`. Each type parameter is a binder, for the later ones and for the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature<'a> {
    pub type_params: &'a [Kind<'a>],
    pub params: &'a [Con<'a>],
    pub result: Con<'a>,
}

/// What is known of a kind or constructor without a walk. Written out, one can be exponentially larger than
/// its graph, so walks must remember.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Facts {
    /// Whether it mentions a [`ConVar`].
    pub is_open: bool,
    /// Whether it has a kind other than `Type`, or a variable of one, or a form that makes or uses one.
    /// Two types that have none are equivalent only if they are the same node.
    pub(crate) is_higher: bool,
    /// How many nodes it has when written out, saturating.
    pub size: u32,
    pub(crate) depth: u32,
    /// How many enclosing binders it refers to.
    pub loose: u32,
    /// Which of the nearest of them, a bit for each. It may also have the bits of others.
    mentioned: u64,
}

handle! {
    /// A free constructor variable, distinct from every other whatever its name.
    ConVar => ConVarNode
}

#[derive(Debug)]
pub struct ConVarNode<'a> {
    id: u32,
    pub name: Name<'a>,
    pub kind: Kind<'a>,
}

#[derive(Default)]
pub(crate) struct Tables<'a> {
    arenas: Arenas<'a>,
    kinds: RefCell<FxHashMap<KindForm<'a>, Kind<'a>>>,
    cons: RefCell<FxHashMap<ConForm<'a>, Con<'a>>>,
    unrolled: RefCell<FxHashMap<Con<'a>, Con<'a>>>,
    answers: judge::Answers<'a>,
    work: Cell<u64>,
}

impl Tables<'_> {
    /// Counts a node or a step, and gives the total so far.
    fn count_work(&self) -> u64 {
        self.work.update(|work| work + 1);
        self.work.get()
    }
}

arenas!(omega.arenas {
    kinds: KindNode<'a>,
    kind_lists: Kind<'a>,
    cons: ConNode<'a>,
    con_lists: Con<'a>,
    variables: ConVarNode<'a>,
    variable_lists: ConVar<'a>,
});

/// Rewrites the parts directly inside a kind or constructor. `binders` counts those that it puts around the part.
pub trait Rewrite<'a> {
    fn kind(&mut self, kind: Kind<'a>, binders: u32) -> Kind<'a>;
    fn con(&mut self, con: Con<'a>, binders: u32) -> Con<'a>;
}

impl<'a> KindForm<'a> {
    pub fn map(self, f: &mut impl Rewrite<'a>) -> Self {
        use KindForm::*;
        match self {
            Type | Unit => self,
            Singleton(con) => Singleton(f.con(con, 0)),
            Pi(a, b) => Pi(f.kind(a, 0), f.kind(b, 1)),
            Sigma(a, b) => Sigma(f.kind(a, 0), f.kind(b, 1)),
        }
    }
}

impl<'a> ConForm<'a> {
    pub fn map(self, cx: crate::Cx<'a>, f: &mut impl Rewrite<'a>) -> Self {
        use ConForm::*;
        match self {
            Var(_) | Bound(_) | Star | Base(_) | Site | Exn => self,
            Lambda(kind, body) => Lambda(f.kind(kind, 0), f.con(body, 1)),
            Exists(kind, body) => Exists(f.kind(kind, 0), f.con(body, 1)),
            Rec(body) => Rec(f.con(body, 1)),
            Apply(a, b) => Apply(f.con(a, 0), f.con(b, 0)),
            Pair(a, b) => Pair(f.con(a, 0), f.con(b, 0)),
            First(a) => First(f.con(a, 0)),
            Second(a) => Second(f.con(a, 0)),
            Array(a) => Array(f.con(a, 0)),
            Ref(a) => Ref(f.con(a, 0)),
            Tag(a) => Tag(f.con(a, 0)),
            Cont(a) => Cont(f.con(a, 0)),
            Product(parts) => Product(map_list(cx, parts, |part, _| f.con(part, 0))),
            Sum(parts) => Sum(map_list(cx, parts, |part, _| f.con(part, 0))),
            Function(Signature { type_params, params, result }) => {
                let binders = type_params.len() as u32;
                Function(Signature {
                    type_params: map_list(cx, type_params, |kind, at| f.kind(kind, at)),
                    params: map_list(cx, params, |param, _| f.con(param, binders)),
                    result: f.con(result, binders),
                })
            }
        }
    }
}

/// The same list if no item changes.
fn map_list<'a, T: Copy + Eq + crate::Allocate<'a>>(
    cx: crate::Cx<'a>,
    items: &'a [T],
    mut f: impl FnMut(T, u32) -> T,
) -> &'a [T] {
    let mapped: Vec<T> = items.iter().zip(0..).map(|(&item, at)| f(item, at)).collect();
    if mapped == items { items } else { cx.list(mapped) }
}
