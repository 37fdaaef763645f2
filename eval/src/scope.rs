//! What variables and type variables stand for.

use std::cell::RefCell;
use std::rc::Rc;

use fiplus_ir::core::Var;
use fiplus_ir::types::{Key, Substitution, Type, TypeVar};
use rustc_hash::FxHashMap;

use crate::choices::Memo;
use crate::value::Value;
use crate::{Evaluator, Failure, Result};

#[derive(Clone, Default)]
pub(crate) struct Scope<'a> {
    innermost: Option<Rc<Binding<'a>>>,
    pub types: Rc<Types<'a>>,
}

/// A link in a list with skew-binary skips, so that a variable is found in logarithmic time.
struct Binding<'a> {
    value: Value<'a>,
    depth: usize,
    outer: Option<Rc<Binding<'a>>>,
    skip: Option<Rc<Binding<'a>>>,
}

/// How many bindings are around each variable's own. Binders are distinct, so this never changes.
pub(crate) type Depths<'a> = RefCell<FxHashMap<Var<'a>, usize>>;

/// The closed types that the type variables in scope stand for.
#[derive(Default)]
pub(crate) struct Types<'a> {
    arguments: Substitution<'a>,
    closed: Memo<Type<'a>, Type<'a>>,
    inner: Memo<(TypeVar<'a>, Type<'a>), Rc<Types<'a>>>,
}

impl<'a> Types<'a> {
    pub fn with(&self, var: TypeVar<'a>, argument: Type<'a>) -> Rc<Self> {
        self.inner.get((var, argument), || {
            let mut arguments = self.arguments.clone();
            arguments.insert(var, argument);
            Rc::new(Types { arguments, ..Types::default() })
        })
    }
}

impl<'a> Scope<'a> {
    pub fn with_type(&self, var: TypeVar<'a>, argument: Type<'a>) -> Self {
        Scope { innermost: self.innermost.clone(), types: self.types.with(var, argument) }
    }
}

impl<'a> Evaluator<'a> {
    pub(crate) fn bind(&self, scope: &Scope<'a>, var: Var<'a>, value: Value<'a>) -> Scope<'a> {
        let outer = scope.innermost.clone();
        let depth = outer.as_ref().map_or(0, |outer| outer.depth + 1);
        let long_skip = outer.as_ref().and_then(|first| {
            let second = first.skip.as_ref()?;
            second.skip.clone().filter(|third| first.depth - second.depth == second.depth - third.depth)
        });
        self.depths.borrow_mut().insert(var, depth);
        let binding = Binding { value, depth, skip: long_skip.or_else(|| outer.clone()), outer };
        Scope { innermost: Some(Rc::new(binding)), types: Rc::clone(&scope.types) }
    }

    pub(crate) fn look_up(&self, scope: &Scope<'a>, var: Var<'a>) -> Result<Value<'a>> {
        let depth = *self.depths.borrow().get(&var).ok_or(Failure::Stuck)?;
        let mut link = scope.innermost.as_ref();
        while let Some(binding) = link {
            if binding.depth == depth {
                return Ok(binding.value.clone());
            }
            link = binding.skip.as_ref().filter(|skip| skip.depth >= depth).or(binding.outer.as_ref());
        }
        Err(Failure::Stuck)
    }

    pub(crate) fn close(&self, ty: Type<'a>, types: &Types<'a>) -> Type<'a> {
        if !ty.is_open {
            return ty;
        }
        types.closed.get(ty, || self.choices.cx.substitute(ty, &types.arguments))
    }

    /// The tags of the parts that a value of this type has.
    pub(crate) fn tags(&self, ty: Type<'a>, types: &Types<'a>) -> &'a [Key<'a>] {
        self.choices.index(self.close(ty, types)).keys
    }
}
