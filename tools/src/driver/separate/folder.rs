//! The output folder, and which files in it belong to which library.
//!
//! A library's files are `STEM.mjs` and `STEM.interface`. The stem is `NAME.lib`, or `NAME.2.lib` and so on when a
//! library from another folder has that.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use fiplus_ir::types::digest;

use super::interface::{Interface, Unusable};
use crate::output::cannot_write;
use crate::{Failure, paths};

pub(super) struct Folder {
    path: PathBuf,
    /// Of the interfaces that were there at the start, in order.
    stems: Vec<String>,
    /// The stems that this build has given out, whose files may not be written yet.
    claimed: HashSet<String>,
}

impl Folder {
    pub fn open(path: &Path) -> Self {
        let names = fs::read_dir(path).into_iter().flatten().flatten().map(|entry| entry.file_name());
        let stems = names.filter_map(|name| Some(name.to_str()?.strip_suffix(".interface")?.to_owned()));
        let mut stems = Vec::from_iter(stems);
        stems.sort();
        Folder { path: path.to_owned(), stems, claimed: HashSet::new() }
    }

    pub fn create(&self) -> Result<(), Failure> {
        let cannot = |error| cannot_write(&format!("in `{}`", self.path.display()), &error);
        fs::create_dir_all(&self.path).map_err(cannot)
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    pub fn module(&self, stem: &str) -> PathBuf {
        self.file(&format!("{stem}.mjs"))
    }

    pub fn interface(&self, stem: &str) -> PathBuf {
        self.file(&format!("{stem}.interface"))
    }

    /// How an interface names this source, so that a project can be moved as a whole.
    pub fn source(&self, path: &str) -> String {
        paths::steps(&paths::real(&self.path), &paths::in_real_folder(Path::new(path))).join("/")
    }

    /// The inverse of [`Self::source`], from the current folder.
    pub fn path_of_source(&self, source: &str) -> String {
        let mut path = paths::real(&self.path);
        for step in source.split('/') {
            if step == ".." {
                path.pop();
            } else {
                path.push(step);
            }
        }
        paths::steps(&paths::real(Path::new(".")), &path).join("/")
    }

    /// What an earlier build left of the libraries of this name, by stem.
    pub fn namesakes(&self, name: &str) -> Vec<(String, Result<Interface, Unusable>)> {
        let stems = self
            .stems
            .iter()
            .filter(|stem| stem.strip_prefix(name).is_some_and(|rest| rest.starts_with('.')));
        stems.map(|stem| (stem.clone(), self.read_interface(stem))).collect()
    }

    /// The stem and the interface that were made from this source.
    pub fn find(&self, name: &str, source: &str) -> Option<(String, Interface)> {
        let mut intact = self.namesakes(name).into_iter().filter_map(|(stem, read)| Some((stem, read.ok()?)));
        intact.find(|(_, interface)| interface.record.source == source)
    }

    /// A stem that is no other library's.
    pub fn claim(&mut self, name: &str) -> String {
        let (mut stem, mut number) = (format!("{name}.lib"), 1);
        while self.read_interface(&stem).is_ok() || !self.claimed.insert(stem.clone()) {
            number += 1;
            stem = format!("{name}.{number}.lib");
        }
        stem
    }

    /// Whether the module is the one that was written with the interface.
    pub fn check_module(&self, stem: &str, interface: &Interface) -> Result<(), Unusable> {
        let is_intact = digest(&read(&self.module(stem))?) == interface.record.module;
        if is_intact { Ok(()) } else { Err(Unusable::Damaged) }
    }

    fn read_interface(&self, stem: &str) -> Result<Interface, Unusable> {
        Interface::parse(read(&self.interface(stem))?)
    }
}

/// With LF line ends, since git may have checked the file out with others.
pub(super) fn read(path: &Path) -> Result<String, Unusable> {
    if path.is_file() {
        fs::read_to_string(path).map(|text| text.replace("\r\n", "\n")).map_err(|_| Unusable::Damaged)
    } else {
        Err(Unusable::Missing)
    }
}
