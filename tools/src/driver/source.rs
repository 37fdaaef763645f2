//! Reading the main file and its libraries.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use fiplus_ir::Context;
use fiplus_ir::syntax::{self, MAX_FILE_SIZE};
use fiplus_passes::{Language, Loader};

use crate::output::reason;
use crate::{Failure, paths};

pub(super) const STDIN: &str = "<stdin>";

/// A main file that has yet to be decoded.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) path: String,
    pub(crate) bytes: Vec<u8>,
}

impl Source {
    /// Messages name the text by `path`, and its libraries are looked for beside that.
    pub fn new(path: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Source { path: path.into(), bytes: bytes.into() }
    }

    /// `-` is standard input.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (name, bytes) = match path.to_str() {
            Some("-") => (STDIN.into(), read_bounded(io::stdin())),
            _ => (path.to_string_lossy(), File::open(path).and_then(read_bounded)),
        };
        let bytes =
            bytes.map_err(|error| Failure::Io(format!("cannot read `{name}`: {}", reason(&error))))?;
        Ok(Source::new(name, bytes))
    }

    /// What its header says if it is a dump, or else its extension.
    pub(crate) fn language(&self) -> Option<Language> {
        let by_extension = || Language::named(Path::new(&self.path).extension()?.to_str()?);
        self.dumped_language().or_else(by_extension)
    }

    pub(crate) fn is_library(&self) -> bool {
        Path::new(&self.path).extension().is_some_and(|extension| extension == "lib")
    }

    pub(super) fn dumped_language(&self) -> Option<Language> {
        Language::of_dump(&String::from_utf8_lossy(&self.bytes))
    }

    /// The name of the IR, if it is a dump.
    pub(crate) fn dumped_ir(&self) -> Option<&'static str> {
        Some(syntax::dump_header(&String::from_utf8_lossy(&self.bytes))?.0)
    }

    pub(crate) fn has_word(&self, word: &str) -> bool {
        let cx = &Context::default();
        syntax::decode(cx, &self.path, &self.bytes).is_ok_and(|file| syntax::has_word(cx, file, word))
    }

    /// As a command line names it.
    pub(super) fn argument(&self) -> String {
        match self.path.as_str() {
            STDIN => "-".to_owned(),
            path if path.starts_with('-') => format!("./{path}"),
            path => path.to_owned(),
        }
    }
}

/// Where the file that messages call `name` is.
pub(super) fn path_of(name: &str) -> PathBuf {
    PathBuf::from(if name == STDIN { "/dev/stdin" } else { name })
}

/// Stops just past the limit, so that decoding refuses even a file with no end.
fn read_bounded(file: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) struct Disk;

impl Loader for Disk {
    fn read(&self, path: &str) -> Result<Vec<u8>, String> {
        File::open(path).and_then(read_bounded).map_err(|error| reason(&error))
    }

    fn identity(&self, path: &str) -> Option<String> {
        let path = Path::new(path);
        path.exists().then(|| paths::in_real_folder(path).display().to_string())
    }
}
