//! Values and the heap. A base value carries no tag: only its operator knows what its bits mean.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use fiplus_ir::types::Base;

use super::Machine;
use super::code::Function;
use super::frame::Frame;
use crate::heap::Heap;
use crate::operators::Scalar;
use crate::{Failure, Result};

/// What an expression gives.
#[derive(Clone)]
pub(super) enum Value<'c> {
    Single(Word<'c>),
    Double(f64),
}

/// Pointers are told from bits only so that the heap can be freed and substituted into.
#[derive(Clone)]
pub(super) enum Word<'c> {
    Bits(u32),
    Pointer(Pointer<'c>),
}

pub(super) type Pointer<'c> = Rc<Node<'c>>;

/// Counts the evaluations of attribute abstractions, from 1. Each makes fresh dynamic variables.
pub(super) type Generation = u64;

/// Bounds on the generations of the dynamic variables that can be reached from a value.
#[derive(Clone, Copy)]
pub(super) struct Mentions {
    oldest: Generation,
    newest: Generation,
}

/// The paper's `γ ::= c | p`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Attribute {
    Constant(usize),
    Dynamic(Generation, usize),
}

/// Replaces all the dynamic variables of one generation.
pub(super) struct Substitution {
    pub generation: Generation,
    pub arguments: Vec<Attribute>,
}

pub(super) struct Node<'c> {
    pub contents: Contents<'c>,
    mentions: Mentions,
    heap: Rc<Heap<Contents<'c>>>,
    bytes: usize,
}

pub(super) enum Contents<'c> {
    Text(String),
    /// A record or an array.
    Vector(Vec<Value<'c>>),
    /// An offset and a payload.
    Variant(Attribute, Value<'c>),
    /// `cls(A, E, λx. e)`, where the frame has as much of A and E as the function mentions.
    Closure(&'c Function<'c>, Frame<'c>),
    /// `Λ(p1, ..., pn). template`.
    Abstraction {
        generation: Generation,
        template: Value<'c>,
        recent: RefCell<Instances<'c>>,
    },
    /// `S(template)`, and its outermost node once that has been needed.
    Substituted {
        substitution: Rc<Substitution>,
        template: Pointer<'c>,
        copy: OnceCell<Pointer<'c>>,
    },
}

pub(super) type Instances<'c> = Vec<(Rc<Substitution>, Value<'c>)>;

impl Mentions {
    const NONE: Self = Mentions { oldest: Generation::MAX, newest: 0 };

    pub fn may_include(self, generation: Generation) -> bool {
        (self.oldest..=self.newest).contains(&generation)
    }
}

impl std::iter::Sum for Mentions {
    fn sum<Parts: Iterator<Item = Self>>(parts: Parts) -> Self {
        parts.fold(Self::NONE, |a, b| Mentions {
            oldest: a.oldest.min(b.oldest),
            newest: a.newest.max(b.newest),
        })
    }
}

impl Attribute {
    pub fn mentions(self) -> Mentions {
        if let Attribute::Dynamic(generation, _) = self {
            Mentions { oldest: generation, newest: generation }
        } else {
            Mentions::NONE
        }
    }

    /// An attribute that is used is never a variable: that would take a value of a type that is still being
    /// generalised, and of those only variants exist, which have one size and cannot be taken apart.
    pub fn known(self) -> Result<usize> {
        if let Attribute::Constant(number) = self { Ok(number) } else { Err(Failure::Stuck) }
    }
}

impl Word<'_> {
    pub fn mentions(&self) -> Mentions {
        if let Word::Pointer(node) = self { node.mentions } else { Mentions::NONE }
    }
}

impl<'c> From<Pointer<'c>> for Value<'c> {
    fn from(node: Pointer<'c>) -> Self {
        Value::Single(Word::Pointer(node))
    }
}

impl<'c> Value<'c> {
    pub fn bits(bits: u32) -> Self {
        Value::Single(Word::Bits(bits))
    }

    pub fn mentions(&self) -> Mentions {
        if let Value::Single(word) = self { word.mentions() } else { Mentions::NONE }
    }

    pub fn pointer(&self) -> Option<&Pointer<'c>> {
        if let Value::Single(Word::Pointer(node)) = self { Some(node) } else { None }
    }

    pub fn int(&self) -> Result<i32> {
        if let Value::Single(Word::Bits(bits)) = self { Ok(bits.cast_signed()) } else { Err(Failure::Stuck) }
    }

    pub fn scalar(&self, base: Base) -> Result<Scalar<&str>> {
        Ok(match (base, self, self.pointer().map(|node| &node.contents)) {
            (Base::Int, ..) => Scalar::Int(self.int()?),
            (Base::Bool, ..) => Scalar::Bool(self.int()? != 0),
            (Base::Unit, ..) => Scalar::Unit,
            (Base::Double, &Value::Double(x), _) => Scalar::Double(x),
            (Base::String, _, Some(Contents::Text(text))) => Scalar::String(text),
            _ => return Err(Failure::Stuck),
        })
    }
}

impl<'c> Machine<'c> {
    pub(super) fn base_value(&self, scalar: Scalar<String>) -> Value<'c> {
        match scalar {
            Scalar::Int(n) => Value::bits(n.cast_unsigned()),
            Scalar::Double(x) => Value::Double(x),
            Scalar::String(text) => self.allocate(Contents::Text(text)).into(),
            Scalar::Bool(b) => Value::bits(b.into()),
            Scalar::Unit => Value::bits(0),
        }
    }

    pub(super) fn allocate(&self, contents: Contents<'c>) -> Pointer<'c> {
        let (mentions, bytes) = match &contents {
            Contents::Text(text) => (Mentions::NONE, text.len()),
            Contents::Vector(values) => (values.iter().map(Value::mentions).sum(), size_of_val(&values[..])),
            Contents::Variant(offset, payload) => {
                ([offset.mentions(), payload.mentions()].into_iter().sum(), 0)
            }
            Contents::Closure(_, frame) => (frame.mentions(), frame.bytes()),
            Contents::Abstraction { template, .. } => (template.mentions(), 0),
            Contents::Substituted { substitution, template, .. } => {
                let arguments = substitution.arguments.iter().map(|argument| argument.mentions());
                (arguments.chain([template.mentions]).sum(), 0)
            }
        };
        let bytes = bytes + size_of::<Node>();
        self.heap.charge(bytes);
        Rc::new(Node { contents, mentions, heap: Rc::clone(&self.heap), bytes })
    }
}

impl Drop for Node<'_> {
    fn drop(&mut self) {
        self.heap.free(std::mem::replace(&mut self.contents, Contents::Text(String::new())), self.bytes);
    }
}
