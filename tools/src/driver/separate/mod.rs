//! `build --separate`: a module for each file, and an interface for each library.
//!
//! This file follows the `open`s and decides what must be compiled, and [`unit`] compiles one file.

mod folder;
mod interface;
mod unit;

use std::collections::HashMap;
use std::io::Write;
use std::path::Path;

use fiplus_ir::surface::{self, Ident};
use fiplus_ir::types::digest;
use fiplus_ir::{Context, Cx, Diagnostic, syntax};
use fiplus_passes::{Eval, Language, Level, Library, Loader, Scheme};
use fiplus_runtime::SHARED_MODULE;
use indexmap::IndexMap;

use self::folder::Folder;
use self::interface::Interface;
use super::source::{Disk, STDIN};
use super::{Compiler, Source, on_large_stack};
use crate::{Failure, Flags, Message, output, panics};

impl Compiler {
    /// Compiles a program or a library into `folder`, after those of its libraries that are not up to date there.
    pub(crate) fn build_separately(
        &self,
        source: &Source,
        folder: &Path,
        with_maps: bool,
        log: &mut (dyn Write + Send),
    ) -> Result<(), Failure> {
        check(&self.flags, source, folder)?;
        let plain = Flags { exports: Vec::new(), declarations: false, ..self.flags.clone() };
        let for_libraries = self.recipe.map(|(make, schedule)| make(schedule, &plain)).transpose()?;
        let for_libraries =
            &Compiler { colour: self.colour, ..for_libraries.unwrap_or_else(|| self.clone()) };
        let work = || {
            let mut build = Build {
                cx: &Context::default(),
                compiler: for_libraries,
                with_maps,
                settings: for_libraries.settings()?,
                folder: Folder::open(folder),
                libraries: Vec::new(),
                finished: HashMap::new(),
                started: IndexMap::new(),
                log,
            };
            build.main(self, source)
        };
        on_large_stack(|| panics::catch(&self.command(source, None), work))
    }

    /// All that decides what a library compiles to, but for its source and what it opens.
    fn settings(&self) -> Result<String, Failure> {
        let passes = Vec::from_iter(self.steps().iter().map(|step| &step.label));
        let rules = self.flags.rules.iter().map(|path| Ok(Source::read(Path::new(path))?.bytes));
        let rules = rules.collect::<Result<Vec<_>, Failure>>()?;
        let (version, level) = (env!("CARGO_PKG_VERSION"), self.flags.level);
        Ok(fingerprint((version, level, convention(&self.flags), passes, rules, self.templates.for_module())))
    }
}

fn check(flags: &Flags, source: &Source, folder: &Path) -> Result<(), Failure> {
    Err(Failure::Usage(String::from(match (flags.level, flags.scheme) {
        _ if folder.as_os_str() == "-" => "`--separate` writes several files, so `-o` must name a folder",
        _ if flags.language.unwrap_or_default() != Language::Cp => {
            "`--separate` is only for CP, which has libraries"
        }
        _ if source.dumped_ir().is_some() => "`--separate` takes source text, and a dump is a whole program",
        (_, Scheme::Pairs) => "`--separate` compiles to JavaScript, under `--scheme dps` or `spread`",
        (Level::O2, _) => "`--separate` needs -O0 or -O1\n-O2 works on the whole program",
        _ => return Ok(()),
    })))
}

/// The flags that decide how values are represented. The level does not.
fn convention(flags: &Flags) -> String {
    let scheme = if flags.scheme == Scheme::Spread { "spread" } else { "dps" };
    format!("--scheme {scheme} --eval {}", if flags.eval == Eval::Need { "need" } else { "value" })
}

fn fingerprint(parts: impl std::fmt::Debug) -> String {
    digest(&format!("{parts:?}"))
}

struct Build<'a, 'b> {
    /// Holds the sources, to find their `open`s. Each unit is compiled in a context of its own.
    cx: Cx<'a>,
    /// For the libraries, which are the same whatever their client exports.
    compiler: &'b Compiler,
    with_maps: bool,
    settings: String,
    folder: Folder,
    /// Each after those that it opens.
    libraries: Vec<Built>,
    /// The position of each in `libraries`, by [`Folder::source`].
    finished: HashMap<String, usize>,
    /// The path of each library that waits for those that it opens, likewise.
    started: IndexMap<String, String>,
    log: &'b mut (dyn Write + Send),
}

/// A library whose files are up to date.
struct Built {
    stem: String,
    interface: Interface,
    opens: Opens,
}

/// The name in each `open` of a file, with a position in [`Build::libraries`].
type Opens = Vec<(String, usize)>;

impl<'a> Build<'a, '_> {
    /// A library that exports to JavaScript is compiled as a program is.
    fn main(&mut self, compiler: &Compiler, source: &Source) -> Result<(), Failure> {
        let path = Path::new(&source.path);
        let stem = path
            .file_stem()
            .filter(|_| source.path != STDIN)
            .map_or("main".into(), |it| it.to_string_lossy());
        self.started.insert(self.folder.source(&source.path), source.path.clone());
        if source.is_library() && compiler.flags.exports.is_empty() {
            if compiler.flags.declarations {
                return Err(Failure::Usage("`--dts` on a library needs `--export`".to_owned()));
            }
            self.library(&stem, source)?;
        } else if stem.ends_with(".lib") || format!("{stem}.mjs") == SHARED_MODULE {
            return Err(Failure::Usage(format!("`--separate` keeps the name `{stem}.mjs` for its own use")));
        } else {
            let opens = self.opens(source)?;
            self.compile_program(compiler, source, &stem, &opens)?;
        }
        self.write_shared()
    }

    fn opens(&mut self, source: &Source) -> Result<Opens, Failure> {
        let file =
            syntax::decode(self.cx, &source.path, &source.bytes).map_err(|error| self.reject(error))?;
        let mut names = Vec::new();
        // Syntax errors wait until the file is compiled.
        surface::parse_file(self.cx, file, &mut |name| {
            names.push(name);
            Ok(0)
        });
        let open = |name: Ident<'a>| {
            Ok((name.name.to_string(), self.open(name, self.candidates(&source.path, name))?))
        };
        names.into_iter().map(open).collect()
    }

    fn candidates(&self, from: &str, name: Ident<'a>) -> Vec<String> {
        Library::candidates(from, name.name.as_str(), &self.compiler.flags.include)
    }

    /// A source comes first wherever it is, so that the choice is the one made without `--separate`.
    fn open(&mut self, name: Ident<'a>, candidates: Vec<String>) -> Result<usize, Failure> {
        let stored = |path: &String| self.folder.find(name.name.as_str(), &self.folder.source(path));
        let (path, stored) = match Library::find(&Disk, &candidates) {
            Some(library) => (library.path, None),
            None => (candidates.iter().find_map(|path| Some((path.clone(), Some(stored(path)?)))))
                .ok_or_else(|| self.absent(name, &candidates))?,
        };
        let key = self.folder.source(&path);
        if let Some(&known) = self.finished.get(&key) {
            return Ok(known);
        }
        if let Some(first) = self.started.get_index_of(&key) {
            let paths = Vec::from_iter(self.started.values().skip(first).map(String::as_str));
            return Err(self.reject(Library::cycle(name, &paths)));
        }
        self.started.insert(key.clone(), path.clone());
        let built = match (stored, Disk.read(&path)) {
            (Some((stem, interface)), _) => self.without_source(name, &path, stem, interface)?,
            (None, Ok(bytes)) => self.library(name.name.as_str(), &Source::new(path, bytes))?,
            (None, Err(_)) => return Err(self.reject(Library::cannot_open(&Disk, name, &[path]))),
        };
        self.started.pop();
        self.finished.insert(key, self.libraries.len());
        self.libraries.push(built);
        Ok(self.libraries.len() - 1)
    }

    fn library(&mut self, name: &str, source: &Source) -> Result<Built, Failure> {
        let opens = self.opens(source)?;
        // The path is in the module, as the place of each failure.
        let inputs = fingerprint((
            &self.settings,
            self.with_maps,
            &source.path,
            &source.bytes,
            self.signatures(&opens),
        ));
        let stem = match self.folder.find(name, &self.folder.source(&source.path)) {
            Some((stem, interface)) if self.is_up_to_date(&stem, &interface, &inputs) => {
                return Ok(Built { stem, interface, opens });
            }
            Some((stem, _)) => stem,
            None => self.folder.claim(name),
        };
        let interface = self.compile_library(source, &stem, &opens, inputs)?;
        Ok(Built { stem, interface, opens })
    }

    fn is_up_to_date(&self, stem: &str, interface: &Interface, inputs: &str) -> bool {
        let has_map = || self.folder.module(stem).with_added_extension("map").is_file();
        interface.record.inputs == inputs
            && self.folder.check_module(stem, interface).is_ok()
            && (!self.with_maps || has_map())
    }

    /// Takes a library as an earlier build left it, if that still fits.
    fn without_source(
        &mut self,
        name: Ident<'a>,
        path: &str,
        stem: String,
        interface: Interface,
    ) -> Result<Built, Failure> {
        let record = &interface.record;
        let mut opens = Opens::new();
        for (opened, signature) in &record.opens {
            // The library that it was compiled against, even if another of that name is nearer now.
            let is_same = |path: &&String| {
                let stored = self.folder.find(opened, &self.folder.source(path));
                stored.is_some_and(|(_, interface)| interface.record.signature == *signature)
            };
            let name = Ident { name: self.cx.name(opened), ..name };
            let candidates = self.candidates(path, name);
            let same = candidates.iter().find(is_same).map(|path| vec![path.clone()]);
            opens.push((opened.clone(), self.open(name, same.unwrap_or(candidates))?));
        }
        let (now, wanted) = (self.signatures(&opens), convention(&self.compiler.flags));
        let why = if let Err(fault) = self.folder.check_module(&stem, &interface) {
            format!("{} {fault}", self.folder.module(&stem).display())
        } else if record.convention != wanted {
            format!("it was compiled with `{}`, and this is `{wanted}`", record.convention)
        } else if let Some((opened, _)) = record.opens.iter().find(|then| !now.contains(then)) {
            format!("it opens `{opened}`, whose interface has changed since")
        } else {
            return Ok(Built { stem, interface, opens });
        };
        let error =
            Diagnostic::error(name.span, format!("the library `{}` must be compiled again", name.name));
        Err(self.reject(error.note(why).note(format!("its source, {path}, is gone"))))
    }

    /// The error for a library with no source and no interface that can be read.
    fn absent(&self, name: Ident<'a>, candidates: &[String]) -> Failure {
        let notes = self.folder.namesakes(name.name.as_str()).into_iter().map(|(stem, read)| {
            let why = read.map(|other| {
                let source = self.folder.path_of_source(&other.record.source);
                format!("was compiled from {source}, which is not among those paths")
            });
            let why = why.unwrap_or_else(|fault| fault.to_string());
            format!("the interface {} {why}", self.folder.interface(&stem).display())
        });
        self.reject(notes.fold(Library::cannot_open(&Disk, name, candidates), Diagnostic::note))
    }

    fn signatures(&self, opens: &Opens) -> Vec<(String, String)> {
        let signature = |at: usize| self.libraries[at].interface.record.signature.clone();
        opens.iter().map(|(name, at)| (name.clone(), signature(*at))).collect()
    }

    /// Left alone when it is right, as the libraries are.
    fn write_shared(&self) -> Result<(), Failure> {
        let text = fiplus_runtime::render_shared().map_err(|error| Failure::fault(error.to_string()))?;
        let path = self.folder.file(SHARED_MODULE);
        if folder::read(&path).is_ok_and(|old| old == text) {
            return Ok(());
        }
        output::write_file(&path, &text, &[])
    }

    fn reject(&self, error: Diagnostic) -> Failure {
        Failure::Rejected(vec![Message::new(&self.cx.sources, error)])
    }
}
