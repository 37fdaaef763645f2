//! The judgements as the rest of the compiler asks them, with what they remember and the limit on their work.
//!
//! Every argument is locally closed. Except for the checks, they also assume that it is well kinded.

use std::cell::RefCell;
use std::fmt;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Con, ConForm, ConNames, ConVar, Kind, Signature};
use crate::{Context, Cx};

/// How many steps and nodes one question may take. Reduction always ends, but a few lines can need a tower of steps.
const WORK_LIMIT: u64 = 500_000;

/// Why a kind or constructor is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum KindError<'a> {
    Mismatch {
        con: Con<'a>,
        expected: Kind<'a>,
    },
    NotAFunction(Con<'a>),
    NotAPair(Con<'a>),
    ArgumentCount {
        expected: usize,
        found: usize,
    },
    /// An index has no binder, which is a fault of whatever made it.
    LooseIndex,
    TooMuchWork,
}

pub(super) type Judged<'a, T> = Result<T, KindError<'a>>;

type Table<K, V> = RefCell<FxHashMap<K, V>>;

/// The answers so far. They hold everywhere, since a variable carries its kind.
#[derive(Default)]
pub(super) struct Answers<'a> {
    pub principal_kinds: Table<Con<'a>, Kind<'a>>,
    pub well_formed: Table<Kind<'a>, ()>,
    pub subkinds: Table<(Kind<'a>, Kind<'a>), bool>,
    pub head_forms: Table<Con<'a>, Con<'a>>,
    pub natural_kinds: Table<Con<'a>, Option<Kind<'a>>>,
    pub equivalences: Table<(Con<'a>, Con<'a>, Kind<'a>), bool>,
    pub normal_forms: Table<(Con<'a>, Kind<'a>), Con<'a>>,
    pub normal_kinds: Table<Kind<'a>, Kind<'a>>,
}

/// One question being answered.
#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    pub cx: Cx<'a>,
    pub answers: &'a Answers<'a>,
    deadline: u64,
}

impl<'a> Judge<'a> {
    pub fn step(self) -> Judged<'a, ()> {
        if self.cx.omega.count_work() > self.deadline { Err(KindError::TooMuchWork) } else { Ok(()) }
    }

    pub fn remember<K: Eq + Hash, V: Copy>(
        self,
        table: &Table<K, V>,
        question: K,
        answer: impl FnOnce() -> Judged<'a, V>,
    ) -> Judged<'a, V> {
        self.step()?;
        if let Some(&known) = table.borrow().get(&question) {
            return Ok(known);
        }
        let answer = answer()?;
        table.borrow_mut().insert(question, answer);
        Ok(answer)
    }

    /// A new variable with which to go under a binder, and the same as a constructor.
    pub fn fresh(self, kind: Kind<'a>) -> (ConVar<'a>, Con<'a>) {
        let var = self.cx.con_var(crate::Name::NONE, kind);
        (var, self.cx.con_of(var))
    }
}

#[doc(hidden)]
impl<'a> Context<'a> {
    pub(super) fn judge(&'a self) -> Judge<'a> {
        Judge { cx: self, answers: &self.omega.answers, deadline: self.omega.count_work() + WORK_LIMIT }
    }

    /// Checks a constructor, and gives the kind that is a subkind of all its others: `S(Int)` for `Int`.
    pub(crate) fn principal_kind(&'a self, con: Con<'a>) -> Result<Kind<'a>, KindError<'a>> {
        self.judge().principal_kind(con)
    }

    /// Checks a constructor against a well-formed kind.
    pub(crate) fn check_kind(&'a self, con: Con<'a>, kind: Kind<'a>) -> Result<(), KindError<'a>> {
        self.judge().check(con, kind)
    }

    /// Checks a constructor against `Type`.
    pub(crate) fn check_type(&'a self, con: Con<'a>) -> Result<(), KindError<'a>> {
        self.judge().check_type(con)
    }

    /// Checks a constructor, and that its weak-head normal form is within the limit on work.
    pub(crate) fn check_reducible(&'a self, con: Con<'a>) -> Result<(), KindError<'a>> {
        self.principal_kind(con).and_then(|_| self.judge().whnf(con)).map(drop)
    }

    /// Checks the constructors inside a kind.
    pub(crate) fn check_well_formed(&'a self, kind: Kind<'a>) -> Result<(), KindError<'a>> {
        self.judge().well_formed(kind)
    }

    /// Checks each argument against its parameter's kind, which may mention the earlier ones.
    pub(crate) fn check_type_arguments(
        &'a self,
        signature: Signature<'a>,
        arguments: &[Con<'a>],
    ) -> Result<(), KindError<'a>> {
        let (expected, found) = (signature.type_params.len(), arguments.len());
        if expected != found {
            return Err(KindError::ArgumentCount { expected, found });
        }
        let mut kinds = signature.type_params.iter().enumerate();
        kinds.try_for_each(|(at, &kind)| {
            self.check_kind(arguments[at], self.open_kind(kind, &arguments[..at]))
        })
    }

    /// Past the limit on work, the answer is no.
    pub(crate) fn is_subkind(&'a self, a: Kind<'a>, b: Kind<'a>) -> bool {
        self.judge().is_subkind(a, b) == Ok(true)
    }

    /// Whether two constructors of this kind are equivalent at it. The only error is too much work.
    pub(crate) fn compare_at(
        &'a self,
        a: Con<'a>,
        b: Con<'a>,
        kind: Kind<'a>,
    ) -> Result<bool, KindError<'a>> {
        self.judge().equivalent(a, b, kind)
    }

    /// Like [`Self::compare_at`], but past the limit on work the answer is no.
    pub(crate) fn equivalent_at(&'a self, a: Con<'a>, b: Con<'a>, kind: Kind<'a>) -> bool {
        self.compare_at(a, b, kind) == Ok(true)
    }

    /// Equivalence at `Type`.
    pub(crate) fn same_type(&'a self, a: Con<'a>, b: Con<'a>) -> bool {
        a == b || (a.facts.is_higher || b.facts.is_higher) && self.equivalent_at(a, b, self.type_kind())
    }

    /// The weak-head normal form, which shows a type's outermost form. Past the limit on work, it is the argument.
    pub fn whnf(&'a self, con: Con<'a>) -> Con<'a> {
        if con.facts.is_higher { self.judge().whnf(con).unwrap_or(con) } else { con }
    }

    /// What a value of a recursive type holds.
    pub fn unroll(&'a self, rec: Con<'a>) -> Option<Con<'a>> {
        let rec = self.whnf(rec);
        let ConForm::Rec(body) = rec.form else { return None };
        Some(*self.omega.unrolled.borrow_mut().entry(rec).or_insert_with(|| self.open(body, &[rec])))
    }

    /// An equivalent type that mentions none of these variables, as when they have singleton kinds.
    pub(crate) fn avoiding(&'a self, ty: Con<'a>, vars: &[ConVar<'a>]) -> Option<Con<'a>> {
        let avoids = |&ty: &Con<'a>| !self.free_con_vars([ty]).iter().any(|free| vars.contains(free));
        if vars.is_empty() || avoids(&ty) {
            return Some(ty);
        }
        self.judge().normal_form(ty, self.type_kind()).ok().filter(avoids)
    }
}

impl<'a> KindError<'a> {
    /// The constructor that has the wrong kind.
    pub(crate) fn culprit(self) -> Option<Con<'a>> {
        match self {
            Self::Mismatch { con, .. } | Self::NotAFunction(con) | Self::NotAPair(con) => Some(con),
            _ => None,
        }
    }
}

impl fmt::Display for KindError<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            KindError::Mismatch { con, expected } => {
                let mut names = ConNames::default();
                write!(f, "`{}` does not have kind `{}`", names.con(con), names.kind(expected))
            }
            KindError::NotAFunction(con) => write!(f, "`{con}` takes no argument"),
            KindError::NotAPair(con) => write!(f, "`{con}` is not a pair of constructors"),
            KindError::ArgumentCount { expected, found } => {
                let plural = if expected == 1 { "" } else { "s" };
                write!(f, "expected {expected} type argument{plural}, found {found}")
            }
            KindError::LooseIndex => f.write_str("a type variable is outside its binder"),
            KindError::TooMuchWork => write!(f, "this type takes more than {WORK_LIMIT} steps to work out"),
        }
    }
}
