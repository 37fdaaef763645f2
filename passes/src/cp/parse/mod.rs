//! From text to `surface`, libraries included.
//!
//! In: the main file. Out: a module for it and for each library that it reaches, with all its sugar.
//!
//! `open name;` loads `name.lib` from the folder of the file that says so, or else from one of `-I`. A library is
//! loaded once, however often it is opened, and a cycle is an error. A file that is compiled separately loads
//! interfaces instead. Every file is parsed to its end, so that errors in separate definitions are all reported,
//! and what did parse is kept as a [`Salvage`] for the checker to look at.

mod libraries;
mod salvage;

use fiplus_ir::literal::Literal;
use fiplus_ir::source::FileId;
use fiplus_ir::surface::{self, Expr, ExprKind, Ident, Module, Program, Sugar};
use fiplus_ir::{Cx, Diagnostic, Span, syntax};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::{Interface, Outcome, Pass, Session, Transform};
pub use libraries::Library;
pub(crate) use salvage::{Salvage, Unread};

pub(crate) const PASS: Pass =
    Pass::new("parse", "parse the program and the libraries that it opens", Transform::Parse(parse));

fn parse<'a>(session: &Session<'a>, file: FileId) -> Outcome<Program<'a>> {
    let cx = session.cx;
    let unit = session.options.unit.as_ref();
    let interfaces = unit.iter().flat_map(|unit| &unit.interfaces).map(|each| interface(cx, each));
    let mut loading = Loading {
        session,
        modules: interfaces.collect::<Outcome<_>>()?,
        finished: FxHashMap::default(),
        started: IndexMap::new(),
        unread: Unread::default(),
    };
    let (result, mut errors) = loading.file(file);
    if errors.is_empty() && unit.is_some_and(|unit| unit.is_library) {
        errors.extend(result.map(result_in_library));
    }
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
    /// The module of each library by its identity, or `None` if its errors have been reported.
    finished: FxHashMap<String, Option<usize>>,
    /// The identity and path of the files being parsed, each opened by the one before.
    started: IndexMap<String, String>,
    unread: Unread<'a>,
}

impl<'a> Loading<'a, '_> {
    /// Adds the file's module after those that it opens, and gives its result and its errors.
    fn file(&mut self, file: FileId) -> (Option<Expr<'a>>, Vec<Diagnostic>) {
        let cx = self.session.cx;
        let path = cx.sources.get(file).map(|file| file.path.clone()).unwrap_or_default();
        let identity = self.session.loader.identity(&path).unwrap_or_else(|| path.clone());
        self.started.insert(identity, path.clone());
        let parsed = surface::parse_file(cx, file, &mut |name| {
            self.open(&path, name).inspect_err(|_| self.unread.has_library = true)
        });
        self.started.pop();
        parsed.skipped.iter().for_each(|&span| self.unread.add_words(cx, span));
        self.modules.push(Module { file, items: parsed.items, declarations: &[] });
        (parsed.result, parsed.errors)
    }

    fn open(&mut self, from: &str, name: Ident<'a>) -> Outcome<usize> {
        let Session { options, loader, .. } = self.session;
        if let Some(unit) = &options.unit {
            return opened(&unit.opens, name);
        }
        let candidates = Library::candidates(from, name.name.as_str(), &options.include);
        let Some(Library { path, identity }) = Library::find(&**loader, &candidates) else {
            let is_new = self.finished.insert(candidates.concat(), None).is_none();
            return Err(Vec::from_iter(is_new.then(|| Library::cannot_open(&**loader, name, &candidates))));
        };
        if let Some(first) = self.started.get_index_of(&identity) {
            let paths = Vec::from_iter(self.started.values().skip(first).map(String::as_str));
            return Err(vec![Library::cycle(name, &paths)]);
        }
        if let Some(&known) = self.finished.get(&identity) {
            return known.ok_or_else(Vec::new);
        }
        let module = self.library(path, name);
        self.finished.insert(identity, module.as_ref().ok().copied());
        module
    }

    fn library(&mut self, path: String, name: Ident<'a>) -> Outcome<usize> {
        let loader = &*self.session.loader;
        let Ok(bytes) = loader.read(&path) else {
            return Err(vec![Library::cannot_open(loader, name, &[path])]);
        };
        let file = syntax::decode(self.session.cx, &path, &bytes).map_err(|error| vec![error])?;
        match self.file(file) {
            (_, errors) if !errors.is_empty() => Err(errors),
            (None, _) => Ok(self.modules.len() - 1),
            (Some(result), _) => Err(vec![result_in_library(result)]),
        }
    }
}

fn result_in_library(result: Expr<'_>) -> Diagnostic {
    Diagnostic::error(result.span, "a library cannot have a result")
        .help("make it a definition, as in `name = expression;`")
}

fn interface<'a>(cx: Cx<'a>, interface: &Interface) -> Outcome<Module<'a>> {
    let file = cx.sources.add(interface.path.clone(), interface.text.clone());
    Module::parse_interface(cx, file, &mut |name| opened(&interface.opens, name))
}

fn opened(opens: &[(String, usize)], name: Ident<'_>) -> Outcome<usize> {
    let found = opens.iter().find(|(opened, _)| opened == name.name.as_str());
    let unknown = || vec![Diagnostic::error(name.span, format!("there is no interface for `{}`", name.name))];
    found.map(|&(_, module)| module).ok_or_else(unknown)
}
