//! Which type variables a verifier has in scope, and whether a type keeps to them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Type, TypeKind, TypeVar};

/// Scopes nest, so a type is in scope for as long as its innermost variable is, and each is walked only once.
#[derive(Default)]
pub(crate) struct TypeScope<'a> {
    /// How many variables were bound before each one that is in scope.
    ranks: FxHashMap<TypeVar<'a>, usize>,
    ever_bound: FxHashSet<TypeVar<'a>>,
    innermost: FxHashMap<Type<'a>, Option<TypeVar<'a>>>,
}

impl<'a> TypeScope<'a> {
    /// The error says what is wrong with the binder.
    pub fn bind(&mut self, var: TypeVar<'a>) -> Result<(), &'static str> {
        if !var.kind.fields().iter().all(|field| self.covers(field.ty)) {
            return Err("a kind mentions a type variable that is not in scope");
        }
        if !self.ever_bound.insert(var) {
            return Err("a type variable is bound twice");
        }
        self.ranks.insert(var, self.ever_bound.len());
        Ok(())
    }

    /// Of the variables that were bound last.
    pub fn unbind(&mut self, variables: &[TypeVar<'a>]) {
        for var in variables {
            self.ranks.remove(var);
        }
    }

    pub fn covers(&mut self, ty: Type<'a>) -> bool {
        self.rank(ty).is_some()
    }

    /// The innermost variable with its rank, which is 0 for a closed type. `None` if one is not in scope.
    fn rank(&mut self, ty: Type<'a>) -> Option<(usize, Option<TypeVar<'a>>)> {
        let innermost = match ty.kind {
            _ if ty.closed => None,
            TypeKind::Var(var) => Some(var),
            _ if let Some(&known) = self.innermost.get(&ty) => known,
            kind => {
                let ranks = kind.children().map(|child| self.rank(child)).collect::<Option<Vec<_>>>()?;
                let found = ranks.into_iter().max_by_key(|&(rank, _)| rank).and_then(|(_, var)| var);
                self.innermost.insert(ty, found);
                found
            }
        };
        Some((innermost.map_or(Some(0), |var| self.ranks.get(&var).copied())?, innermost))
    }
}
