//! What the names of constructors mean where the reader is, and the table of long kinds and constructors.
//!
//! An entry's variables are those in scope where it is used, so it is read there, and not where it stands.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Reader, Scope};
use crate::omega::{CON_KEYWORDS, Con, ConVar, Kind};
use crate::syntax::{Parsed, TokenKind, is_among};
use crate::{Diagnostic, Name};

/// How many tokens of entries may be read again, in other scopes, for each token of the file so far.
const REREADING_ALLOWED: usize = 200;

/// A constructor variable with its text.
pub(crate) type ConBinder<'a> = (&'a str, ConVar<'a>);

/// A name that was looked up, and what it meant.
type Use<'a> = (&'a str, Con<'a>);

#[derive(Default)]
pub(super) struct ConScope<'a> {
    names: Scope<'a, Con<'a>>,
    /// How many binders of kinds and constructors are around the reader.
    depth: usize,
    /// Their variables, which are used again so that an entry under them need not be read again.
    inner: FxHashMap<(&'a str, Kind<'a>, usize), ConVar<'a>>,
    /// The index of each entry's first token, or `None` while it is being read.
    table: FxHashMap<&'a str, Option<usize>>,
    cons: Meanings<'a, Con<'a>>,
    kinds: Meanings<'a, Kind<'a>>,
    /// The uses in the innermost entry that is being read.
    uses: Option<Vec<Use<'a>>>,
    tokens_read: usize,
    furthest: usize,
}

/// What each entry meant when last read, which holds while the names that it uses mean the same.
type Meanings<'a, T> = FxHashMap<&'a str, (T, Vec<Use<'a>>)>;

impl<'a, S> Reader<'a, S> {
    /// Any number of `type $name = T;`.
    pub fn con_table(&mut self) -> Parsed<()> {
        while self.text(self.at + 1).starts_with('$')
            && let Some((name, span, start)) = self.table_row(&[";", "="])?
        {
            if self.state.cons.table.insert(name, Some(start)).is_some() {
                return Err(Box::new(Diagnostic::error(span, format!("`{name}` is defined twice"))));
            }
        }
        Ok(())
    }

    /// A constructor variable's text, as in `a#2`, and its name.
    pub fn con_name(&mut self) -> Parsed<(&'a str, Name<'a>)> {
        let text = self.word_that("a type variable", is_con_name)?;
        Ok((text, self.cx.name(text.split('#').next().unwrap_or_default())))
    }

    /// A term's `a` or `f : K`. The variable is in scope until [`Self::unbind_con`].
    pub fn con_binder(&mut self) -> Parsed<ConBinder<'a>> {
        let (text, name) = self.con_name()?;
        let var = self.cx.con_var(name, self.declared_kind()?);
        self.bind_con(text, self.cx.con_of(var));
        Ok((text, var))
    }

    /// `[a, f : K]`, if that is next.
    pub fn con_binders(&mut self) -> Parsed<Vec<ConBinder<'a>>> {
        if self.peek() == "[" {
            self.group(|reader| reader.comma_separated(Self::con_binder))
        } else {
            Ok(Vec::new())
        }
    }

    pub fn bind_con(&mut self, text: &'a str, con: Con<'a>) {
        self.state.cons.names.bind(text, con);
    }

    pub fn unbind_con(&mut self, text: &'a str) {
        self.state.cons.names.unbind(text);
    }

    /// Elements up to the end of the group, separated by `,`.
    pub fn comma_separated<T>(&mut self, mut element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        while (elements.is_empty() || self.eat(",")) && !matches!(self.kind(), TokenKind::Close) {
            elements.push(element(self)?);
        }
        Ok(elements)
    }

    /// `: K`, or `Type` if that is not next.
    pub(super) fn declared_kind(&mut self) -> Parsed<Kind<'a>> {
        Ok(self.after(":", Self::con_kind)?.unwrap_or(self.cx.type_kind()))
    }

    /// Binds the variable of a kind's or constructor's binder, until the end of [`Self::under_con_binders`].
    pub(super) fn inner_binder(&mut self, text: &'a str, kind: Kind<'a>) -> ConBinder<'a> {
        let (cx, scope) = (self.cx, &mut self.state.cons);
        let var =
            *scope.inner.entry((text, kind, scope.depth)).or_insert_with(|| cx.con_var(cx.name(text), kind));
        scope.depth += 1;
        scope.names.bind(text, cx.con_of(var));
        (text, var)
    }

    pub(super) fn under_con_binders<B, T>(
        &mut self,
        binders: &[ConBinder<'a>],
        body: impl FnOnce(&mut Self) -> Parsed<B>,
        bind: impl FnOnce(&[ConVar<'a>], B) -> T,
    ) -> Parsed<T> {
        let body = body(self);
        binders.iter().for_each(|(text, _)| self.unbind_con(text));
        self.state.cons.depth -= binders.len();
        Ok(bind(&binders.iter().map(|&(_, var)| var).collect::<Vec<_>>(), body?))
    }

    pub(super) fn con_variable(&mut self) -> Parsed<Con<'a>> {
        let (span, text) = (self.span(), self.word_that("a type", is_con_name)?);
        let scope = &mut self.state.cons;
        let Some(con) = scope.names.get(text) else {
            let in_scope = scope.names.0.keys().copied().filter(|name| scope.names.get(name).is_some());
            let error = Diagnostic::error(span, format!("the type `{text}` is not in scope"));
            return Err(Box::new(error.suggest(text, in_scope.chain(CON_KEYWORDS.split(' ').take(11)))));
        };
        scope.uses.iter_mut().for_each(|uses| uses.push((text, con)));
        Ok(con)
    }

    pub(super) fn con_entry(&mut self) -> Parsed<Con<'a>> {
        self.con_table_entry(Self::con_any, |scope| &mut scope.cons)
    }

    pub(super) fn kind_entry(&mut self) -> Parsed<Kind<'a>> {
        self.con_table_entry(Self::con_kind, |scope| &mut scope.kinds)
    }

    fn con_table_entry<T: Copy>(
        &mut self,
        rule: fn(&mut Self) -> Parsed<T>,
        meanings: for<'s> fn(&'s mut ConScope<'a>) -> &'s mut Meanings<'a, T>,
    ) -> Parsed<T> {
        let (name, span) = (self.peek(), self.bump());
        let refuse = |why| Err(Box::new(Diagnostic::error(span, format!("the type `{name}` {why}"))));
        let scope = &mut self.state.cons;
        scope.furthest = scope.furthest.max(self.at);
        let known = meanings(scope).remove(name);
        let (meaning, uses) = match known.filter(|(_, uses)| uses.iter().all(|&used| scope.holds(used))) {
            Some(known) => known,
            None if scope.tokens_read > REREADING_ALLOWED * scope.furthest => {
                return refuse("is used in too many different scopes");
            }
            None => match scope.table.get_mut(name).map(Option::take) {
                Some(Some(start)) => self.read_entry(name, start, rule)?,
                Some(None) => return refuse("is defined by itself"),
                None => return refuse("is not in the table at the top"),
            },
        };
        self.state.cons.uses.iter_mut().for_each(|outer| outer.extend(&uses));
        meanings(&mut self.state.cons).insert(name, (meaning, uses));
        Ok(meaning)
    }

    /// Also gives the names from outside that the entry uses.
    fn read_entry<T>(
        &mut self,
        name: &'a str,
        start: usize,
        rule: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<(T, Vec<Use<'a>>)> {
        let (outer_at, outer_uses) =
            (mem::replace(&mut self.at, start), self.state.cons.uses.replace(Vec::new()));
        let meaning = rule(self).and_then(|meaning| self.expect(";").map(|()| meaning));
        let scope = &mut self.state.cons;
        scope.tokens_read += mem::replace(&mut self.at, outer_at).saturating_sub(start);
        scope.table.insert(name, Some(start));
        let (mut uses, mut seen) =
            (mem::replace(&mut scope.uses, outer_uses).unwrap_or_default(), FxHashSet::default());
        uses.retain(|&used| scope.holds(used) && seen.insert(used.0));
        Ok((meaning?, uses))
    }
}

impl<'a> ConScope<'a> {
    fn holds(&self, (text, con): Use<'a>) -> bool {
        self.names.get(text) == Some(con)
    }
}

fn is_con_name(word: &str) -> bool {
    !word.starts_with(['$', '%']) && !is_among(CON_KEYWORDS, word)
}
