//! The front end of `.fi` files: System F with unrestricted merges, which become pairs.
//!
//! In: the text of a program. Out: `direct`, in which `a ,, b` is `(a, b)`, a record is its field, a by-name
//! argument is a function of nothing, and every use of subtyping is the code that it stands for.
//!
//! Wherever several parts of an intersection would do, the rightmost is used ([`parts`]), and [`coherence`] warns.
//! A definition is checked up to its first error, and the later ones are checked all the same.

mod builtins;
mod calls;
mod coerce;
mod coherence;
mod expressions;
mod items;
mod layout;
mod parts;
mod print;
mod records;
mod subtype;
mod types;

use fiplus_ir::direct::{self, Builder, Expr, Var};
use fiplus_ir::source::FileId;
use fiplus_ir::types::Type;
use fiplus_ir::{Cx, Diagnostic, Span, fi};
use rustc_hash::FxHashMap;

use crate::scope::Scope;
use crate::{Outcome, Pass, Session, Transform};
use layout::Layouts;

pub(crate) const PASS: Pass =
    Pass::new("fi", "parse and check the program, and make its merges pairs", Transform::Elaborate(run));

/// The steps that any program may take, and those added for each byte of its text. Subtyping tries every pair
/// of parts, and a synonym can double their number.
const STEPS: usize = 20_000_000;
const STEPS_PER_BYTE: usize = 64;

fn run<'a>(session: &Session<'a>, file: FileId) -> Outcome<direct::Program<'a>> {
    let mut checker = Checker::new(session.cx, file);
    let outcome = checker.file(file);
    checker.warnings.into_iter().for_each(|warning| session.warn(warning));
    outcome
        .map(|result| direct::Program { body: result.expr, printed: layout::printed(session.cx, result.ty) })
}

/// The type of a `.fi` file's result in that language, which `direct` no longer tells.
pub fn fi_type(cx: Cx<'_>, file: FileId) -> Outcome<String> {
    Checker::new(cx, file).file(file).map(|result| print::whole(result.ty))
}

/// Stands for an error that is in [`Checker::errors`].
#[derive(Clone, Copy)]
struct Reported;

type Checked<T> = Result<T, Reported>;

/// An expression of `direct`, with the type that it has in the source.
#[derive(Clone, Copy)]
struct Typed<'a> {
    expr: Expr<'a>,
    ty: Type<'a>,
}

struct Checker<'a> {
    cx: Cx<'a>,
    /// The type of one that runs at each use is [`types::by_name`].
    values: Scope<'a, Checked<(Var<'a>, Type<'a>)>>,
    types: Scope<'a, Checked<types::Synonym<'a>>>,
    layouts: Layouts<'a>,
    /// The value of each `let`, for [`coherence`].
    definitions: FxHashMap<Var<'a>, Expr<'a>>,
    /// `None` once running out has been reported.
    steps_left: Option<usize>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Checker<'a> {
    fn new(cx: Cx<'a>, file: FileId) -> Self {
        let bytes = cx.sources.get(file).map_or(0, |file| file.text.len());
        Checker {
            cx,
            values: Scope::default(),
            types: types::base_types(cx),
            layouts: Layouts::new(cx),
            definitions: FxHashMap::default(),
            steps_left: Some(STEPS + STEPS_PER_BYTE * bytes),
            errors: Vec::new(),
            warnings: Vec::new(),
        }
    }

    fn file(&mut self, file: FileId) -> Outcome<Typed<'a>> {
        match self.infer(&fi::parse_file(self.cx, file)?) {
            Ok(result) if self.errors.is_empty() => Ok(result),
            _ => Err(std::mem::take(&mut self.errors)),
        }
    }

    fn at(&self, span: Span) -> Builder<'a> {
        Builder::new(self.cx, span)
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Checked<T> {
        self.errors.push(error);
        Err(Reported)
    }

    fn spend(&mut self, steps: usize, span: Span) -> Checked<()> {
        self.steps_left = self.steps_left.ok_or(Reported)?.checked_sub(steps);
        match self.steps_left {
            Some(_) => Ok(()),
            None => self.fail(Diagnostic::error(span, "the types of this program are too large to compare")),
        }
    }

    /// The names that `inside` binds are forgotten after it.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let (values, types) = (self.values.len(), self.types.len());
        let result = inside(self);
        self.values.truncate(values);
        self.types.truncate(types);
        result
    }
}
