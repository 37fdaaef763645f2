//! Kinds and constructors as text, for messages and dumps. `syntax/dump/constructors.rs` reads it.

use std::fmt;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Con, ConForm, ConVar, Kind, KindForm, Signature};
use crate::syntax::Abbreviations;

/// The words that no constructor variable can be: those of types, and those that may follow a type.
pub(crate) const CON_KEYWORDS: &str = "Int Double String Bool Unit Site Exn Array Ref Tag Cont Type Pi Sigma \
    forall exists rec fst snd in as of with then else and let type handle";

/// How many nodes of one type a message shows before `...`.
const SHOWN: usize = 2_000;

/// In a dump, anything with more nodes than this is printed as a name from the table at the top.
const LARGEST_INLINE: u32 = 12;

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Application,
    Atom,
}

/// Gives each variable a name of its own. What is written through one value agrees on them.
#[derive(Default)]
pub struct ConNames<'a> {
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
    pub fn for_dump() -> Self {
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
        !CON_KEYWORDS.split(' ').any(|word| word == name)
            && !self.kept_names.contains(name)
            && self.taken.insert(name.to_owned())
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

    fn is_full(&mut self) -> bool {
        self.written += 1;
        self.table.is_none() && self.written > SHOWN
    }

    /// `depth` counts the binders around it.
    fn con_at(&mut self, con: Con<'a>, depth: usize, level: Level) -> String {
        if self.is_full() {
            return "...".to_owned();
        }
        if self.table.is_none() || con.facts.size <= LARGEST_INLINE {
            return enclose(self.spell(con, depth), level);
        }
        // What mentions none of those binders may hide their names, and so reads alike everywhere.
        let depth = if con.facts.loose == 0 { 0 } else { depth };
        if let Some(known) = self.abbreviated.get(&(con, depth)) {
            return known.clone();
        }
        let text = self.spell(con, depth).0;
        let name = self.table.get_or_insert_default().add("t", text);
        self.abbreviated.insert((con, depth), name.clone());
        name
    }

    fn kind_at(&mut self, kind: Kind<'a>, depth: usize, level: Level) -> String {
        if self.is_full() {
            return "...".to_owned();
        }
        if self.table.is_none() || kind.facts.size <= LARGEST_INLINE {
            return enclose(self.spell_kind(kind, depth), level);
        }
        if let Some(known) = self.abbreviated_kinds.get(&(kind, depth)) {
            return known.clone();
        }
        let text = self.spell_kind(kind, depth).0;
        let name = self.table.get_or_insert_default().add("k", text);
        self.abbreviated_kinds.insert((kind, depth), name.clone());
        name
    }

    fn spell(&mut self, con: Con<'a>, depth: usize) -> (String, Level) {
        use ConForm::*;
        let mut applied = |head: &str, argument| {
            (format!("{head} {}", self.con_at(argument, depth, Level::Atom)), Level::Application)
        };
        let atom = match con.form {
            First(pair) => return applied("fst", pair),
            Second(pair) => return applied("snd", pair),
            Array(part) => return applied("Array", part),
            Ref(part) => return applied("Ref", part),
            Tag(part) => return applied("Tag", part),
            Cont(part) => return applied("Cont", part),
            Apply(function, argument) => {
                let function = self.con_at(function, depth, Level::Application);
                return (
                    format!("{function} {}", self.con_at(argument, depth, Level::Atom)),
                    Level::Application,
                );
            }
            Lambda(kind, body) => return self.quantified("\\", &[kind], body, depth),
            Exists(kind, body) => return self.quantified("exists ", &[kind], body, depth),
            Rec(body) => {
                let (name, body) = (self.bound_name(depth), self.con_at(body, depth + 1, Level::Arrow));
                return (format!("rec {name}. {body}"), Level::Arrow);
            }
            Function(Signature { type_params: kinds @ [_, ..], params: [], result }) => {
                return self.quantified("forall ", kinds, result, depth);
            }
            Function(signature) => return (self.signature(signature, depth), Level::Arrow),
            Var(var) => self.var(var),
            Bound(index) => match depth.checked_sub(index as usize + 1) {
                Some(outside) => self.bound_name(outside),
                None => "?".to_owned(),
            },
            Star => "*".to_owned(),
            Base(base) => format!("{base:?}"),
            Site => "Site".to_owned(),
            Exn => "Exn".to_owned(),
            Pair(a, b) => format!("<{}>", self.list(&[a, b], ", ", depth)),
            Product(parts) => format!("{{{}}}", self.list(parts, ", ", depth)),
            Sum(parts) => format!("<{}>", self.list(parts, " | ", depth)),
        };
        (atom, Level::Atom)
    }

    fn list(&mut self, parts: &[Con<'a>], between: &str, depth: usize) -> String {
        parts.iter().map(|&part| self.con_at(part, depth, Level::Arrow)).collect::<Vec<_>>().join(between)
    }

    /// Each is `a`, or `a : K` between the brackets.
    fn bound_binders(&mut self, kinds: &[Kind<'a>], depth: usize, [open, close]: [&str; 2]) -> Vec<String> {
        let binder = |(&kind, depth): (&Kind<'a>, usize)| match self.bound_name(depth) {
            name if kind.form == KindForm::Type => name,
            name => format!("{open}{name} : {}{close}", self.kind_at(kind, depth, Level::Arrow)),
        };
        kinds.iter().zip(depth..).map(binder).collect()
    }

    fn quantified(&mut self, word: &str, kinds: &[Kind<'a>], body: Con<'a>, depth: usize) -> (String, Level) {
        let binders = self.bound_binders(kinds, depth, ["(", ")"]).join(" ");
        (format!("{word}{binders}. {}", self.con_at(body, depth + kinds.len(), Level::Arrow)), Level::Arrow)
    }

    fn signature(&mut self, signature: Signature<'a>, depth: usize) -> String {
        let binders = self.bound_binders(signature.type_params, depth, ["", ""]).join(", ");
        let depth = depth + signature.type_params.len();
        let params = match signature.params {
            params if !binders.is_empty() => format!("[{binders}]({})", self.list(params, ", ", depth)),
            &[only] => self.con_at(only, depth, Level::Application),
            params => format!("({})", self.list(params, ", ", depth)),
        };
        format!("{params} -> {}", self.con_at(signature.result, depth, Level::Arrow))
    }

    fn spell_kind(&mut self, kind: Kind<'a>, depth: usize) -> (String, Level) {
        let (word, symbol, left, level, first, second) = match kind.form {
            KindForm::Type => return ("Type".to_owned(), Level::Atom),
            KindForm::Unit => return ("1".to_owned(), Level::Atom),
            KindForm::Singleton(con) => {
                return (format!("S({})", self.con_at(con, depth, Level::Arrow)), Level::Atom);
            }
            KindForm::Pi(a, b) => ("Pi", "->", Level::Application, Level::Arrow, a, b),
            KindForm::Sigma(a, b) => ("Sigma", "*", Level::Atom, Level::Application, a, b),
        };
        if second.facts.mentioned & 1 != 0 {
            let binder = self.bound_binders(&[first], depth, ["(", ")"]).concat();
            return (
                format!("{word} {binder}. {}", self.kind_at(second, depth + 1, Level::Arrow)),
                Level::Arrow,
            );
        }
        let first = self.kind_at(first, depth, left);
        (format!("{first} {symbol} {}", self.kind_at(second, depth + 1, level)), level)
    }
}

fn enclose((text, level): (String, Level), wanted: Level) -> String {
    if level < wanted { format!("({text})") } else { text }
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
