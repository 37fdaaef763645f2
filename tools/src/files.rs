//! Finds the programs in folders.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use fiplus_passes::Language;

use crate::output::reason;

/// Each path that is a file, and the source files at any depth in each that is a folder, in order of name.
pub(crate) fn find(paths: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let mut search = Search::default();
    for path in paths {
        search.visit(path)?;
    }
    Ok(search.files)
}

#[derive(Default)]
struct Search {
    files: Vec<PathBuf>,
    /// Links can lead back to a folder that is being searched.
    seen: HashSet<PathBuf>,
}

impl Search {
    fn visit(&mut self, path: &Path) -> Result<(), String> {
        let unreadable = |error: io::Error| format!("cannot read `{}`: {}", path.display(), reason(&error));
        if !self.seen.insert(path.canonicalize().map_err(unreadable)?) {
            return Ok(());
        }
        if !path.is_dir() {
            self.files.push(path.to_owned());
            return Ok(());
        }
        let entries = fs::read_dir(path).map_err(unreadable)?.map(|entry| Ok(entry?.path()));
        let mut entries = entries.collect::<io::Result<Vec<_>>>().map_err(unreadable)?;
        entries.retain(|entry| !is_hidden(entry) && (entry.is_dir() || is_source(entry)));
        entries.sort();
        entries.iter().try_for_each(|entry| self.visit(entry))
    }
}

fn is_source(path: &Path) -> bool {
    path.extension().and_then(|extension| Language::named(extension.to_str()?)).is_some()
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
