//! From text to `surface`, libraries included.
//!
//! In: the main file. Out: a module for it and for each library that it reaches, with all its sugar.
//!
//! `open name;` loads `name.lib` from the folder of the file that says so. A library is loaded once, however
//! often it is opened, and a cycle is an error. Every file is parsed to its end, so that errors in separate
//! definitions are all reported, and what did parse is kept as a [`Salvage`] for the checker to look at.

mod salvage;

use std::path::Path;

use fiplus_ir::literal::Literal;
use fiplus_ir::source::FileId;
use fiplus_ir::surface::{self, Expr, ExprKind, Ident, Module, Program, Sugar};
use fiplus_ir::{Diagnostic, Span, syntax};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::{Outcome, Pass, Session, Transform};
pub(crate) use salvage::{Salvage, Unread};

pub(crate) const PASS: Pass =
    Pass::new("parse", "parse the program and the libraries that it opens", Transform::Parse(parse));

fn parse<'a>(session: &Session<'a>, file: FileId) -> Outcome<Program<'a>> {
    let cx = session.cx;
    let mut loading = Loading {
        session,
        modules: Vec::new(),
        finished: FxHashMap::default(),
        started: IndexSet::new(),
        unread: Unread::default(),
    };
    let (result, errors) = loading.file(file);
    let absent = || cx.surface_expr(ExprKind::Literal(Literal::Unit), Span { file, start: 0, end: 0 });
    let program = Program {
        modules: cx.list(loading.modules),
        result: result.unwrap_or_else(absent),
        sugar: Sugar::ALL,
    };
    if errors.is_empty() {
        return Ok(program);
    }
    session.salvage.get_or_init(|| Salvage { program, unread: loading.unread });
    Err(errors)
}

struct Loading<'a, 's> {
    session: &'s Session<'a>,
    modules: Vec<Module<'a>>,
    /// The module of each library by its path, or `None` if its errors have been reported.
    finished: FxHashMap<String, Option<usize>>,
    /// The paths of the files being parsed, each opened by the one before.
    started: IndexSet<String>,
    unread: Unread<'a>,
}

impl<'a> Loading<'a, '_> {
    /// Adds the file's module after those that it opens, and gives its result and its errors.
    fn file(&mut self, file: FileId) -> (Option<Expr<'a>>, Vec<Diagnostic>) {
        let cx = self.session.cx;
        let path = cx.sources.get(file).map(|file| file.path.clone()).unwrap_or_default();
        self.started.insert(path.clone());
        let parsed = surface::parse_file(cx, file, &mut |name| {
            self.open(&path, name).inspect_err(|_| self.unread.has_library = true)
        });
        self.started.pop();
        parsed.skipped.iter().for_each(|&span| self.unread.add_words(cx, span));
        self.modules.push(Module { file, items: parsed.items });
        (parsed.result, parsed.errors)
    }

    fn open(&mut self, from: &str, name: Ident<'a>) -> Outcome<usize> {
        let path = Path::new(from).with_file_name(format!("{}.lib", name.name)).display().to_string();
        if let Some(first) = self.started.get_index_of(&path) {
            let files: Vec<&str> =
                self.started.iter().skip(first).chain([&path]).map(String::as_str).collect();
            let error = Diagnostic::error(name.span, format!("the library `{}` opens itself", name.name));
            return Err(vec![error.note(format!("the cycle is {}", files.join(" -> ")))]);
        }
        if let Some(&known) = self.finished.get(&path) {
            return known.ok_or_else(Vec::new);
        }
        let module = self.library(&path, name);
        self.finished.insert(path, module.as_ref().ok().copied());
        module
    }

    fn library(&mut self, path: &str, name: Ident<'a>) -> Outcome<usize> {
        let bytes = self.session.loader.read(path).map_err(|reason| {
            let error = Diagnostic::error(name.span, format!("cannot open the library `{}`", name.name));
            vec![error.note(format!("tried {path}: {reason}"))]
        })?;
        let file = syntax::decode(self.session.cx, path, &bytes).map_err(|error| vec![error])?;
        match self.file(file) {
            (_, errors) if !errors.is_empty() => Err(errors),
            (None, _) => Ok(self.modules.len() - 1),
            (Some(result), _) => {
                let error = Diagnostic::error(result.span, "a library cannot have a result");
                Err(vec![error.help("make it a definition, as in `name = expression;`")])
            }
        }
    }
}
