//! `object`: functional operations on index-keyed objects, with no subtyping.
//!
//! A CP value is an object with one slot for each [`Key`] of its type. Type arguments travel as attributes
//! (Ohori, *Type-Directed Specialization of Polymorphism*): the list of the argument's keys. Every node has a
//! [`Shape`], every binder is a distinct [`Var`], and children run from left to right.

mod build;
mod dialect;
mod infer;
mod names;
mod parse;
mod print;
mod renaming;
mod shape;
mod table;
mod traverse;
mod typed;
mod verify;

pub use build::Builder;
pub use dialect::{Convention, Dialect};
pub use shape::Shape;
pub use table::{Numbered, Table};
pub use typed::{Attribute, Generic, Singleton};

use crate::literal::{Literal, Primitive};
use crate::types::{Index, Key, Type, TypeVar};
use crate::{Context, Name, Span};

#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    /// A [`ExprKind::Block`] whose bindings are the top-level definitions, or just the result if there are
    /// none. The result is a host value: see [`ExprKind::Tuple`].
    pub body: Expr<'a>,
    pub result_type: ResultType<'a>,
    pub dialect: Dialect,
}

/// The type from which a program's result is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResultType<'a> {
    /// As written.
    Cp(Type<'a>),
    /// It is closed. A record is the tuple of its fields, and a variant that of its offset and payload.
    Kinded(crate::kinded::Type<'a>),
}

handle! {
    /// A variable, distinct from every other whatever its name.
    Var => VarNode
}

#[derive(Debug)]
pub struct VarNode<'a> {
    id: u32,
    /// [`Name::NONE`] for a temporary.
    pub name: Name<'a>,
    pub shape: Shape<'a>,
}

pub type Expr<'a> = &'a ExprNode<'a>;

#[derive(Clone, Copy, Debug)]
pub struct ExprNode<'a> {
    pub kind: ExprKind<'a>,
    pub shape: Shape<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Var(Var<'a>),
    /// The contents of a base type's slot.
    Literal(Literal<'a>),
    /// Takes and gives the contents of slots, except that elements and the contents of references are objects.
    Primitive(Primitive, &'a [Expr<'a>]),

    /// An object with these slots. No key is a variable.
    Object(&'a [Slot<'a>]),
    /// The contents of one slot, unforced. If the key has vanished at run time, a stand-in that can be
    /// called, forced and copied to no effect.
    Read(Expr<'a>, Key<'a>),
    /// The slots of all the parts. Where two have one key, either may supply it.
    Merge(&'a [Expr<'a>]),
    /// Those slots of the operand that the node's shape names: an upcast that only drops components.
    Pick(Expr<'a>),
    /// An upcast that is not yet spelt out.
    Coerce {
        value: Expr<'a>,
        from: Type<'a>,
        to: Type<'a>,
    },
    /// Allocates a destination, runs a writer on it, and is that object.
    Fresh(Expr<'a>),
    /// The writer that copies every slot of a value.
    Copy(Expr<'a>),

    /// The contents of a function's slot. With several parameters it stands for the curried function, and
    /// every call passes them all.
    Lambda(&'a [Var<'a>], Expr<'a>),
    Call(Expr<'a>, &'a [Expr<'a>]),
    /// The contents of a `forall`'s slot: a function of the type argument's keys.
    AttributeLambda(TypeVar<'a>, Expr<'a>),
    AttributeCall(Expr<'a>, Index<'a>),
    /// A cell that runs the operand when it is first forced. Forcing it while it runs is an error.
    Delay(Expr<'a>),
    /// The value of a cell, or the operand itself if it is not a cell.
    Force(Expr<'a>),
    /// Whether the operand is a cell, forced or not: a `Bool` slot. It lets an upcast that may fail tell a
    /// lazy field from a strict one.
    IsCell(Expr<'a>),
    /// The contents of a union's slot.
    Inject(Side, Expr<'a>),
    /// Takes the contents of a union's slot apart: the left arm, then the right.
    Case(Expr<'a>, &'a [Arm<'a>; 2]),
    /// A new array of what the arm makes of each element.
    Map(Expr<'a>, Arm<'a>),
    /// The same reference at another type. The first arm converts what is read, the second what is written.
    View(Expr<'a>, &'a [Arm<'a>; 2]),
    /// Stops the program at the `undefined` that made the operand, the contents of a `Bot` slot.
    Fail(Expr<'a>),

    If(Expr<'a>, Expr<'a>, Expr<'a>),
    Block(&'a [Binding<'a>], Expr<'a>),
    /// Builds an object that can refer to itself. The arm's variable has a forwarder for each key, which
    /// fails at the node's span if it is used before the body has finished.
    Fix(Arm<'a>),
    Loop(&'a Loop<'a>),
    /// Starts the innermost loop again. It is in that loop's tail position, and may claim any shape.
    Continue(&'a [Index<'a>], &'a [Expr<'a>]),

    /// A host array. A result leaves the program as a host value that follows its type as written: a base
    /// value is itself, an array holds host values, a record is its field, an intersection is the tuple of
    /// its components that are not top-like, a union is the tuple of 0 or 1 and the alternative, and anything
    /// else is `()`. A program with exports gives a tuple of a cell for that and an object for each export.
    Tuple(&'a [Expr<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub struct Slot<'a> {
    pub key: Key<'a>,
    pub value: Expr<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Left,
    Right,
}

/// An expression under one binder.
#[derive(Clone, Copy, Debug)]
pub struct Arm<'a> {
    pub var: Var<'a>,
    pub body: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Definition<'a> {
    pub var: Var<'a>,
    pub value: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Binding<'a> {
    Let(Definition<'a>),
    /// Definitions that run in order and have no effects. Inside a function or a cell, each may mention any
    /// of them; elsewhere, only earlier ones, but for the [`late_slots`] of [`Convention::Bare`].
    Rec(&'a [Definition<'a>]),
    /// Computes the keys of an open index, once, from the attributes in scope.
    Attribute(Index<'a>),
}

/// Runs its body with fresh bindings each time round.
#[derive(Clone, Copy, Debug)]
pub struct Loop<'a> {
    /// Only where a tail call changes its type arguments: variables that the parameters and the body may
    /// mention, each with its first value.
    pub attributes: &'a [(TypeVar<'a>, Index<'a>)],
    /// Each with its first value, which is computed outside the loop.
    pub params: &'a [Definition<'a>],
    pub body: Expr<'a>,
}

arenas!(object {
    variables: VarNode<'a>,
    variable_lists: Var<'a>,
    expressions: ExprNode<'a>,
    lists: Expr<'a>,
    slots: Slot<'a>,
    arms: [Arm<'a>; 2],
    definitions: Definition<'a>,
    bindings: Binding<'a>,
    loops: Loop<'a>,
    singletons: Singleton<'a>,
    generics: Generic<'a>,
    loop_attributes: (TypeVar<'a>, Index<'a>),
});

#[doc(hidden)]
impl<'a> Context<'a> {
    /// Makes a new `object` variable.
    pub fn object_var(&'a self, name: Name<'a>, shape: Shape<'a>) -> Var<'a> {
        Var(self.alloc(VarNode { id: self.next_id(), name, shape }))
    }
}

impl<'a> Binding<'a> {
    pub fn definitions(&self) -> &[Definition<'a>] {
        match self {
            Binding::Let(definition) => std::slice::from_ref(definition),
            Binding::Rec(group) => group,
            Binding::Attribute(_) => &[],
        }
    }
}

/// The slots of a recursive group's objects that hold a member which does not exist yet, each with its object.
/// They are filled once the group is complete.
#[doc(hidden)]
pub fn late_slots<'a>(group: &[Definition<'a>]) -> Vec<(Var<'a>, Slot<'a>)> {
    let (mut late, mut later) = (Vec::new(), rustc_hash::FxHashSet::default());
    for member in group.iter().rev() {
        later.insert(member.var);
        if let ExprKind::Object(slots) = member.value.kind {
            let is_late = |slot: &&Slot<'a>| slot.value.as_var().is_some_and(|var| later.contains(&var));
            late.extend(slots.iter().filter(is_late).map(|&slot| (member.var, slot)));
        }
    }
    late
}

impl<'a> Definition<'a> {
    /// The definition with `{}` in those of its slots that are among the [`late_slots`].
    #[doc(hidden)]
    pub fn without(self, cx: crate::Cx<'a>, late: &[(Var<'a>, Slot<'a>)]) -> Self {
        let is_late = |key| late.iter().any(|&(var, slot)| var == self.var && slot.key == key);
        let (ExprKind::Object(slots), [_, ..]) = (self.value.kind, late) else { return self };
        let empty = Builder::new(cx, self.value.span).empty();
        let slots = cx.list(
            slots.iter().map(|&slot| if is_late(slot.key) { Slot { value: empty, ..slot } } else { slot }),
        );
        Definition { value: self.value.with_kind(cx, ExprKind::Object(slots)), ..self }
    }
}

impl<'a> ExprNode<'a> {
    /// A block's bindings and result. Any other expression is a block with no bindings.
    pub fn as_block(&'a self) -> (&'a [Binding<'a>], Expr<'a>) {
        if let ExprKind::Block(bindings, result) = self.kind { (bindings, result) } else { (&[], self) }
    }

    /// The position in a tuple that an `Int` literal stands for.
    pub fn as_offset(&self) -> Option<usize> {
        if let ExprKind::Literal(Literal::Int(offset)) = self.kind { offset.try_into().ok() } else { None }
    }

    #[inline]
    pub fn as_var(&self) -> Option<Var<'a>> {
        if let ExprKind::Var(var) = self.kind { Some(var) } else { None }
    }
}
