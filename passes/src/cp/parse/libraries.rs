//! Where `open name;` looks for `name.lib`, and what is said when that goes wrong.

use std::path::Path;

use fiplus_ir::Diagnostic;
use fiplus_ir::surface::Ident;

use crate::Loader;

/// A library's file.
pub struct Library {
    /// As messages show it.
    pub path: String,
    /// The same for every path that leads to it.
    pub identity: String,
}

impl Library {
    /// The paths to try, in order: beside the file `from`, and then in each of the folders.
    pub fn candidates(from: &str, name: &str, folders: &[String]) -> Vec<String> {
        let file = format!("{name}.lib");
        let others = folders.iter().map(|folder| Path::new(folder).join(&file));
        let paths = [Path::new(from).with_file_name(&file)].into_iter().chain(others);
        paths.map(|path| path.display().to_string()).collect()
    }

    /// The first of the candidates that exists.
    pub fn find(loader: &dyn Loader, candidates: &[String]) -> Option<Self> {
        candidates
            .iter()
            .find_map(|path| Some(Library { identity: loader.identity(path)?, path: path.clone() }))
    }

    /// The error when none of these paths can be read.
    pub fn cannot_open(loader: &dyn Loader, name: Ident<'_>, tried: &[String]) -> Diagnostic {
        let error = Diagnostic::error(name.span, format!("cannot open the library `{}`", name.name));
        tried.iter().fold(error, |error, path| {
            error.note(format!("tried {path}: {}", loader.read(path).err().unwrap_or_default()))
        })
    }

    /// The error when each of these files opens the next, and the last the first.
    pub fn cycle(name: Ident<'_>, paths: &[&str]) -> Diagnostic {
        let round = Vec::from_iter(paths.iter().chain(paths.first()).copied()).join(" -> ");
        Diagnostic::error(name.span, format!("the library `{}` opens itself", name.name))
            .note(format!("the cycle is {round}"))
    }
}
