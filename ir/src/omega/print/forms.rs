//! How each form of kind and constructor is written. `syntax/dump/constructors.rs` reads it.

use super::ConNames;
use crate::omega::{Con, ConForm, Kind, KindForm, Signature};

/// How many nodes of one type a message shows before `...`.
const SHOWN: usize = 2_000;

/// In a dump, anything with more nodes than this is printed as a name from the table at the top.
const LARGEST_INLINE: u32 = 12;

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Arrow,
    Application,
    Atom,
}

impl<'a> ConNames<'a> {
    /// `depth` counts the binders around it.
    pub(super) fn con_at(&mut self, con: Con<'a>, depth: usize, level: Level) -> String {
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

    pub(super) fn kind_at(&mut self, kind: Kind<'a>, depth: usize, level: Level) -> String {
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

    fn is_full(&mut self) -> bool {
        self.written += 1;
        self.table.is_none() && self.written > SHOWN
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
