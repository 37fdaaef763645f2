//! What every pass is given beside the program.

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;

use fiplus_ir::{Cx, Diagnostic, Name};
use indexmap::IndexMap;

use super::{Language, Unit};
use crate::TopLevel;
use crate::cp::parse::Salvage;

/// How hard to optimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Level {
    /// The paper's scheme, rule for rule.
    O0,
    /// The same, without redundant copies and coercions.
    O1,
    /// The whole program, in any representation.
    #[default]
    O2,
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "-O{}", *self as u8)
    }
}

/// When arguments, definitions, fields and array elements run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Eval {
    /// At once.
    #[default]
    Value,
    /// At their first use.
    Need,
}

/// How merges and results are represented. The first two differ only at `-O0` and `-O1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// Every expression writes its slots into a destination.
    #[default]
    Dps,
    /// Every expression returns an object, and a merge spreads its parts into a new one.
    Spread,
    /// A merge is a pair, and the program goes through `direct`.
    Pairs,
}

/// What a program is compiled to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// An ES module.
    #[default]
    Js,
    /// One C11 file. CP then uses [`Scheme::Pairs`].
    C,
}

#[doc(hidden)]
impl Target {
    /// The extension of the file.
    pub fn extension(self) -> &'static str {
        match self {
            Target::Js => "mjs",
            Target::C => "c",
        }
    }
}

/// The settings that decide what a program compiles to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What the source is written in.
    pub language: Language,
    /// `-O`
    pub level: Level,
    /// `--scheme`
    pub scheme: Scheme,
    /// `--target`
    pub target: Target,
    /// Whether `direct` goes to JavaScript through `cps`, as a program that uses `callcc` must.
    #[doc(hidden)]
    pub trampoline: bool,
    /// `--eval`
    pub eval: Eval,
    /// The folders in which to look for a library that is not beside the file that opens it.
    #[doc(hidden)]
    pub include: Vec<String>,
    /// Set when one file is compiled apart from its libraries.
    #[doc(hidden)]
    pub unit: Option<Unit>,
    /// The paths of files with more rewrites for `saturate`.
    #[doc(hidden)]
    pub rules: Vec<String>,
    /// Whether `saturate` tells what became of each copy: see [`Session::take_explanation`].
    #[doc(hidden)]
    pub explain: bool,
    /// Whether the module counts its allocations and copies, and shows them on a line after its result.
    #[doc(hidden)]
    pub count: bool,
    /// The names of the definitions that the module exports. `all` stands for those of the main file.
    #[doc(hidden)]
    pub exports: Vec<String>,
}

/// Reads libraries, so that the passes do no I/O of their own.
pub trait Loader {
    /// The bytes of the file at `path`, or why there are none.
    fn read(&self, path: &str) -> Result<Vec<u8>, String>;

    /// A name that all paths to this file share, or `None` if there is no such file.
    fn identity(&self, path: &str) -> Option<String> {
        self.read(path).is_ok().then(|| path.to_owned())
    }
}

/// One compilation.
pub struct Session<'a> {
    /// Owns the nodes and types, and makes new ones.
    pub cx: Cx<'a>,
    /// What the user asked for.
    pub options: Options,
    pub(crate) loader: Box<dyn Loader>,
    /// Set when the program has syntax errors.
    pub(crate) salvage: OnceCell<Salvage<'a>>,
    /// Set when the program is an entry of the REPL.
    pub(crate) top_level: RefCell<Option<TopLevel<'a>>>,
    /// The names of the parameters of each export, which its type does not tell.
    pub(crate) parameters: RefCell<IndexMap<Name<'a>, Vec<Name<'a>>>>,
    refusal: Cell<Option<Diagnostic>>,
    warnings: RefCell<Vec<Diagnostic>>,
    explanation: RefCell<String>,
    counters: RefCell<IndexMap<String, usize>>,
}

impl<'a> Session<'a> {
    #[doc(hidden)]
    pub fn new(cx: Cx<'a>, options: Options, loader: Box<dyn Loader>) -> Self {
        Session {
            cx,
            options,
            loader,
            salvage: OnceCell::new(),
            top_level: RefCell::default(),
            parameters: RefCell::default(),
            refusal: Cell::new(None),
            warnings: RefCell::default(),
            explanation: RefCell::default(),
            counters: RefCell::default(),
        }
    }

    /// Makes the program an entry of the REPL, which sees what earlier ones defined.
    #[doc(hidden)]
    pub fn after(self, earlier: TopLevel<'a>) -> Self {
        Session { top_level: RefCell::new(Some(earlier)), ..self }
    }

    /// What the next entry sees, if this one was accepted.
    #[doc(hidden)]
    pub fn into_top_level(self) -> TopLevel<'a> {
        self.top_level.into_inner().unwrap_or_default()
    }

    /// Rejects a program that is past a limit of the running pass, whose output is then not used.
    pub(crate) fn refuse(&self, error: Diagnostic) {
        self.refusal.set(self.refusal.take().or(Some(error)));
    }

    pub(super) fn take_refusal(&self) -> Option<Diagnostic> {
        self.refusal.take()
    }

    /// Shows a warning to the user.
    pub fn warn(&self, warning: Diagnostic) {
        self.warnings.borrow_mut().push(warning);
    }

    /// The warnings given since the last call.
    #[doc(hidden)]
    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        self.warnings.take()
    }

    pub(crate) fn explain(&self, lines: &str) {
        self.explanation.borrow_mut().push_str(lines);
    }

    /// The lines written for [`Options::explain`] since the last call.
    #[doc(hidden)]
    pub fn take_explanation(&self) -> String {
        self.explanation.take()
    }

    pub(super) fn take_counters(&self) -> Vec<(String, usize)> {
        self.counters.take().into_iter().collect()
    }

    /// Adds to one of the running pass's counters, which `--stats` shows.
    pub fn count(&self, counter: &str, amount: usize) {
        let mut counters = self.counters.borrow_mut();
        match counters.get_mut(counter) {
            Some(total) => *total += amount,
            None => drop(counters.insert(counter.to_owned(), amount)),
        }
    }
}
