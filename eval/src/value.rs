//! Values: merges of parts, and computations that wait to give one.

use std::cell::RefCell;
use std::rc::Rc;

use fiplus_ir::Span;
use fiplus_ir::core::Expr;
use fiplus_ir::types::{Key, Type};
use rustc_hash::FxHashMap;

use crate::casts::Site;
use crate::heap::Heap;
use crate::scope::{Scope, Types};
use crate::{Error, Evaluator, Failure, Result};

/// Each part under the tag of its closed type. Equivalent types have one tag, and top-like types have none.
pub(crate) type Parts<'a> = FxHashMap<Key<'a>, Part<'a>>;

#[derive(Clone)]
pub(crate) enum Part<'a> {
    Int(i32),
    Double(f64),
    String(Rc<String>),
    Bool(bool),
    Unit,
    Function(Function<'a>),
    /// A record's field, or what a `fold` holds.
    Field(Value<'a>),
    Left(Value<'a>),
    Right(Value<'a>),
    Array(Rc<Vec<Value<'a>>>),
    Ref(Rc<Reference<'a>>),
    Undefined(Span),
    /// A part that was taken from an unfinished self. Forcing the value gives a merge that has it.
    Promised(Value<'a>),
}

/// A function, trait or type abstraction.
pub(crate) type Function<'a> = Rc<dyn Fn(&Evaluator<'a>, Argument<'a>) -> Result<Step<'a>> + 'a>;

#[derive(Clone)]
pub(crate) enum Argument<'a> {
    Value(Value<'a>),
    /// A closed type.
    Type(Type<'a>),
}

/// A value, or the expression in tail position that gives it.
pub(crate) enum Step<'a> {
    Done(Value<'a>),
    Next(Expr<'a>, Scope<'a>),
}

pub(crate) enum Reference<'a> {
    Cell(RefCell<Value<'a>>),
    /// The reference in `target`, whose type is `ty`, with its contents seen as `outer`.
    View {
        target: Value<'a>,
        ty: Type<'a>,
        inner: Type<'a>,
        outer: Type<'a>,
        site: Site<'a>,
    },
}

#[derive(Clone)]
pub(crate) struct Value<'a>(Rc<Node<'a>>);

struct Node<'a> {
    state: RefCell<State<'a>>,
    heap: Rc<Heap<State<'a>>>,
    bytes: usize,
}

pub(crate) enum State<'a> {
    Merge(Parts<'a>),
    Waiting(Span, Computation<'a>),
    Running(Span),
    Forced(Value<'a>),
}

type Computation<'a> = Box<dyn Fn(&Evaluator<'a>) -> Result<Value<'a>> + 'a>;

impl<'a> Value<'a> {
    /// Whether it was delayed, even if it has been forced since.
    pub fn is_lazy(&self) -> bool {
        !matches!(*self.0.state.borrow(), State::Merge(_))
    }

    pub fn get(&self, tag: Key<'a>) -> Result<Part<'a>> {
        let State::Merge(parts) = &*self.0.state.borrow() else { return Err(Failure::Stuck) };
        parts.get(&tag).cloned().ok_or(Failure::Stuck)
    }

    /// Adds its parts to a merge. Where they overlap with what is there, the leftmost wins.
    pub fn add_to(&self, merge: &mut Parts<'a>) {
        if let State::Merge(parts) = &*self.0.state.borrow() {
            for (&tag, part) in parts {
                merge.entry(tag).or_insert_with(|| part.clone());
            }
        }
    }
}

impl<'a> Evaluator<'a> {
    /// Makes a self the object that it stood for.
    pub(crate) fn tie(&self, this: &Value<'a>, object: &Value<'a>) {
        let mut parts = Parts::default();
        object.add_to(&mut parts);
        this.0.state.replace(State::Merge(parts));
        self.knots.borrow_mut().push(this.clone());
    }

    pub(crate) fn cut_knots(&self) {
        for knot in self.knots.take() {
            knot.0.state.replace(State::Running(Span::NONE));
        }
    }

    pub(crate) fn merge(&self, parts: Parts<'a>) -> Value<'a> {
        self.merge_owning(parts, 0)
    }

    /// A merge that is charged for the bytes of a new string or array.
    pub(crate) fn merge_owning(&self, parts: Parts<'a>, bytes: usize) -> Value<'a> {
        let bytes = bytes + parts.capacity() * size_of::<(Key, Part)>();
        self.allocate(State::Merge(parts), bytes)
    }

    pub(crate) fn top(&self) -> Value<'a> {
        self.merge(Parts::default())
    }

    /// The value of a type that has one component. If that is top-like, the part is dropped.
    pub(crate) fn single(&self, ty: Type<'a>, types: &Types<'a>, part: Part<'a>) -> Value<'a> {
        self.merge(self.tags(ty, types).first().map(|&tag| (tag, part)).into_iter().collect())
    }

    /// The part for one component of a value's type, which is `Unit` if that is top-like.
    pub(crate) fn read(&self, value: &Value<'a>, component: Type<'a>, types: &Types<'a>) -> Result<Part<'a>> {
        let Some(&tag) = self.tags(component, types).first() else { return Ok(Part::Unit) };
        match value.get(tag)? {
            Part::Promised(promise) => self.force(&promise)?.get(tag),
            part => Ok(part),
        }
    }

    /// What a record or `fix` component holds, unforced.
    pub(crate) fn field(
        &self,
        value: &Value<'a>,
        component: Type<'a>,
        types: &Types<'a>,
    ) -> Result<Value<'a>> {
        Ok(if let Part::Field(field) = self.read(value, component, types)? { field } else { self.top() })
    }

    /// Forces a value unless its type is top-like, for then nothing of it is needed.
    pub(crate) fn demand(&self, value: &Value<'a>, ty: Type<'a>, types: &Types<'a>) -> Result<Value<'a>> {
        if value.is_lazy() && self.close(ty, types).is_top_like { Ok(self.top()) } else { self.force(value) }
    }

    pub(crate) fn delay(&self, span: Span, compute: impl Fn(&Self) -> Result<Value<'a>> + 'a) -> Value<'a> {
        self.allocate(State::Waiting(span, Box::new(compute)), 0)
    }

    /// The merge that a value is or waits for. A computation runs once, unless it fails.
    pub(crate) fn force(&self, value: &Value<'a>) -> Result<Value<'a>> {
        let span = match &*value.0.state.borrow() {
            State::Merge(_) => return Ok(value.clone()),
            State::Forced(merge) => return Ok(merge.clone()),
            State::Running(span) => return Err(Failure::Error(Error::Circular, *span)),
            State::Waiting(span, _) => *span,
        };
        self.tick()?;
        let State::Waiting(_, compute) = value.0.state.replace(State::Running(span)) else {
            return Err(Failure::Stuck);
        };
        let outcome = compute(self);
        value.0.state.replace(outcome.clone().map_or(State::Waiting(span, compute), State::Forced));
        outcome
    }

    fn allocate(&self, state: State<'a>, bytes: usize) -> Value<'a> {
        let bytes = bytes + NODE_BYTES;
        self.heap.charge(bytes);
        Value(Rc::new(Node { state: RefCell::new(state), heap: Rc::clone(&self.heap), bytes }))
    }
}

/// An estimate for a node, with the closure or binding that usually comes with it.
const NODE_BYTES: usize = 256;

impl Drop for Node<'_> {
    fn drop(&mut self) {
        self.heap.free(self.state.replace(State::Running(Span::NONE)), self.bytes);
    }
}
