//! Kinds and constructors as text, for messages and dumps. Variables get their names here.

mod forms;

use std::fmt;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use self::forms::Level;
use super::{Con, ConVar, Kind, KindForm};
use crate::syntax::{Abbreviations, is_among};

/// The words that no constructor variable can be: those of types, and those that may follow a type.
pub(crate) const CON_KEYWORDS: &str = "Int Double String Bool Unit Site Exn Array Ref Tag Cont Type Pi Sigma \
    forall exists rec fst snd in as of with then else and let type handle";

/// Gives each variable a name of its own. What is written through one value agrees on them.
#[derive(Default)]
pub(crate) struct ConNames<'a> {
    free: IndexMap<ConVar<'a>, String, FxBuildHasher>,
    kept: FxHashMap<ConVar<'a>, String>,
    taken: FxHashSet<String>,
    kept_names: FxHashSet<String>,
    /// How many variables have been named after each stem.
    counts: FxHashMap<&'a str, usize>,
    /// The name of the variable of a binder that is inside so many others.
    bound: Vec<String>,
    /// Only in a dump.
    table: Option<Abbreviations>,
    abbreviated: FxHashMap<(Con<'a>, usize), String>,
    abbreviated_kinds: FxHashMap<(Kind<'a>, usize), String>,
    /// How many nodes of the current type have been written.
    written: usize,
}

impl<'a> ConNames<'a> {
    /// These never cut a type short, but abbreviate the long ones: see [`Self::table`].
    pub(crate) fn for_dump() -> Self {
        ConNames { table: Some(Abbreviations::default()), ..Self::default() }
    }

    /// Frees the names, except those of [`Self::keep`], for another top-level definition.
    pub fn enter(&mut self) {
        (self.free, self.taken, self.counts, self.bound) = Default::default();
        (self.abbreviated, self.abbreviated_kinds) = Default::default();
    }

    /// Names a variable that is in scope in later top-level definitions.
    pub fn keep(&mut self, var: ConVar<'a>) {
        let name = self.var(var);
        self.kept_names.insert(name.clone());
        self.kept.insert(var, name);
    }

    /// A line break and `type $name = T;` for each abbreviation so far.
    pub fn table(&self) -> String {
        self.table.iter().map(Abbreviations::rows).collect()
    }

    /// `a`, then `a#2` for another variable of that name.
    pub fn var(&mut self, var: ConVar<'a>) -> String {
        if let Some(known) = self.free.get(&var).or(self.kept.get(&var)) {
            return known.clone();
        }
        let stem = if matches!(var.name.as_str(), "" | "_") { "t" } else { var.name.as_str() };
        let name = loop {
            let count = self.counts.entry(stem).or_default();
            *count += 1;
            let name = if *count == 1 { stem.to_owned() } else { format!("{stem}#{count}") };
            if self.take(&name) {
                break name;
            }
        };
        self.free.insert(var, name.clone());
        name
    }

    /// `a`, or `f : Type -> Type`.
    pub fn binder(&mut self, var: ConVar<'a>) -> String {
        let name = self.var(var);
        if var.kind.form == KindForm::Type { name } else { format!("{name} : {}", self.kind(var.kind)) }
    }

    /// `[a, f : Type -> Type]`, or nothing if there are none.
    pub fn binders(&mut self, vars: &[ConVar<'a>]) -> String {
        let binders: Vec<_> = vars.iter().map(|&var| self.binder(var)).collect();
        if vars.is_empty() { String::new() } else { format!("[{}]", binders.join(", ")) }
    }

    pub fn con(&mut self, con: Con<'a>) -> String {
        self.whole(|names| names.con_at(con, 0, Level::Arrow))
    }

    pub fn kind(&mut self, kind: Kind<'a>) -> String {
        self.whole(|names| names.kind_at(kind, 0, Level::Arrow))
    }

    fn whole(&mut self, write: impl Fn(&mut Self) -> String) -> String {
        if self.table.is_none() {
            // In a message, free variables have the first claim to their names.
            let mut trial = ConNames::default();
            write(&mut trial);
            trial.free.into_keys().for_each(|var| drop(self.var(var)));
        }
        self.written = 0;
        write(self)
    }

    fn take(&mut self, name: &str) -> bool {
        !is_among(CON_KEYWORDS, name) && !self.kept_names.contains(name) && self.taken.insert(name.to_owned())
    }

    fn bound_name(&mut self, depth: usize) -> String {
        let mut number = self.bound.len();
        while self.bound.len() <= depth {
            let letter = char::from(b'a' + (number % 26) as u8);
            let name = if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) };
            if self.take(&name) {
                self.bound.push(name);
            }
            number += 1;
        }
        self.bound[depth].clone()
    }
}

impl fmt::Display for Con<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&ConNames::default().con(*self))
    }
}

impl fmt::Display for Kind<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&ConNames::default().kind(*self))
    }
}
