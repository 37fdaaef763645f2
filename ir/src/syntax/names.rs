//! The names in a printed program. Each depends only on the top-level definition that it appears in.

use std::cell::RefCell;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Abbreviations;
use crate::Name;
use crate::types::{Type, TypeKind, TypeNames, TypeVar};

/// A type with more nodes than this is printed as a name from the table at the top.
const LARGEST_INLINE_TYPE: u32 = 10;

/// The term variable of an IR.
pub(crate) trait Variable<'a>: Copy + Eq + Hash {
    type Expr;

    /// The words of the printed form, between spaces, which a variable must not be mistaken for.
    const KEYWORDS: &'static str;

    fn name(self) -> Name<'a>;

    fn for_each_use(expr: Self::Expr, f: &mut dyn FnMut(Self));
}

/// Whether the word is one of the keywords, which have spaces between them.
pub(crate) fn is_among(keywords: &str, word: &str) -> bool {
    keywords.split(' ').any(|keyword| keyword == word)
}

pub(crate) struct Names<'a, V> {
    globals: FxHashMap<V, String>,
    global_counts: Counts<'a>,
    locals: FxHashMap<V, String>,
    local_counts: Counts<'a>,
    /// The names of the top-level definitions that the current one mentions.
    mentioned: FxHashSet<String>,
    types: RefCell<LocalTypes<'a>>,
    abbreviations: RefCell<Abbreviations>,
}

#[derive(Default)]
struct LocalTypes<'a> {
    variables: FxHashMap<TypeVar<'a>, String>,
    taken: FxHashSet<String>,
    abbreviated: FxHashMap<Type<'a>, String>,
}

#[derive(Default)]
struct Counts<'a>(FxHashMap<&'a str, usize>);

impl<'a> Counts<'a> {
    /// `x`, then `x#2`; temporaries are `sigil` and a number.
    fn next<V: Variable<'a>>(&mut self, var: V, sigil: &str) -> String {
        let name = var.name().as_str();
        let count = self.0.entry(name).or_insert_with(|| usize::from(is_among(V::KEYWORDS, name)));
        *count += 1;
        match (name, *count) {
            ("", count) => format!("{sigil}{count}"),
            (name, 1) => name.to_owned(),
            (name, count) => format!("{name}#{count}"),
        }
    }
}

impl<V> Default for Names<'_, V> {
    fn default() -> Self {
        let (globals, global_counts, locals, local_counts, mentioned, types, abbreviations) =
            Default::default();
        Names { globals, global_counts, locals, local_counts, mentioned, types, abbreviations }
    }
}

impl<'a, V: Variable<'a>> Names<'a, V> {
    pub fn declare_global(&mut self, var: V) {
        self.globals.insert(var, self.global_counts.next(var, "%top"));
    }

    /// Starts naming the variables of another top-level definition.
    pub fn enter(&mut self, value: V::Expr) {
        (self.locals, self.local_counts, self.mentioned, self.types) = Default::default();
        V::for_each_use(value, &mut |var| self.mentioned.extend(self.globals.get(&var).cloned()));
    }

    pub fn var(&mut self, var: V) -> &str {
        self.globals.get(&var).unwrap_or_else(|| {
            self.locals.entry(var).or_insert_with(|| {
                loop {
                    let name = self.local_counts.next(var, "%");
                    if !self.mentioned.contains(&name) {
                        break name;
                    }
                }
            })
        })
    }

    pub fn type_var(&self, var: TypeVar<'a>) -> String {
        let LocalTypes { variables, taken, .. } = &mut *self.types.borrow_mut();
        variables.entry(var).or_insert_with(|| claim_type_name(taken, var)).clone()
    }

    pub fn ty(&self, ty: Type<'a>) -> String {
        ty.print(&Abbreviating { names: self, spelt_out: FxHashSet::default() })
    }

    /// The rows of the types that [`Self::ty`] has abbreviated.
    pub fn table(&self) -> String {
        self.abbreviations.borrow().rows()
    }

    fn abbreviate(&self, ty: Type<'a>) -> String {
        if let Some(known) = self.types.borrow().abbreviated.get(&ty) {
            return known.clone();
        }
        let prefix = |ty: &Type<'a>| if let TypeKind::And(left, _) = ty.kind { Some(left) } else { None };
        let text = ty.print(&Abbreviating {
            names: self,
            spelt_out: std::iter::successors(Some(ty), prefix).collect(),
        });
        let stem = ty.kind.key_prefix().unwrap_or_else(|| "keys_".to_owned()).replace('$', "_");
        let name = self.abbreviations.borrow_mut().add(&stem, text);
        self.types.borrow_mut().abbreviated.insert(ty, name.clone());
        name
    }
}

/// Takes the variable's own name, with as many primes as make it new.
pub(crate) fn claim_type_name(taken: &mut FxHashSet<String>, var: TypeVar<'_>) -> String {
    let mut name = if matches!(var.name.as_str(), "" | "_") { "X".to_owned() } else { var.name.to_string() };
    while !taken.insert(name.clone()) {
        name.push('\'');
    }
    name
}

struct Abbreviating<'n, 'a, V> {
    names: &'n Names<'a, V>,
    spelt_out: FxHashSet<Type<'a>>,
}

impl<'a, V: Variable<'a>> TypeNames<'a> for Abbreviating<'_, 'a, V> {
    fn variable(&self, var: TypeVar<'a>) -> String {
        self.names.type_var(var)
    }

    fn alias(&self, ty: Type<'a>) -> Option<String> {
        let is_long =
            ty.size > LARGEST_INLINE_TYPE && !ty.has_loose_variables() && !self.spelt_out.contains(&ty);
        is_long.then(|| self.names.abbreviate(ty))
    }
}
