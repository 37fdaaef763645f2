//! A benchmark's two files, at any size.

use std::fs;
use std::path::{Path, PathBuf};

use fiplus_passes::Language;

use crate::Source;

/// `NAME.cp` or `NAME.lml`, and its baseline `NAME.mjs`.
pub(super) struct Benchmark {
    pub name: String,
    pub path: PathBuf,
    pub program: Scalable,
    pub baseline: Scalable,
}

/// A text split around the number on the line that sets its size.
pub(super) struct Scalable {
    before: String,
    pub size: u32,
    after: String,
}

impl Benchmark {
    /// Those of a folder that are named, or all of them if none is. Those in `apart` must exist too.
    pub(super) fn load(folder: &Path, names: &[String], apart: &[String]) -> Result<Vec<Benchmark>, String> {
        let mut paths = crate::files::find(&[folder.to_owned()])?;
        paths.retain(|path| path.with_extension("mjs").is_file());
        if paths.is_empty() {
            return Err(format!("`{}` has no NAME.cp beside a NAME.mjs", folder.display()));
        }
        let known: Vec<String> = paths.iter().map(|path| name_of(path)).collect();
        if let Some(name) = names.iter().chain(apart).find(|name| !known.contains(name)) {
            return Err(format!("there is no benchmark `{name}`; there are {}", known.join(", ")));
        }
        paths.retain(|path| names.is_empty() || names.contains(&name_of(path)));
        paths.into_iter().map(Benchmark::read).collect()
    }

    pub(super) fn source(&self, size: u32) -> Source {
        Source::new(self.path.to_string_lossy(), self.program.at(size))
    }

    fn read(path: PathBuf) -> Result<Benchmark, String> {
        let program = Scalable::read(&path, "size = ")?;
        let baseline = Scalable::read(&path.with_extension("mjs"), "const size = ")?;
        Ok(Benchmark { name: name_of(&path), path, program, baseline })
    }
}

pub(super) fn name_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

pub(super) fn language_of(path: &Path) -> Language {
    path.extension().and_then(|extension| Language::named(extension.to_str()?)).unwrap_or_default()
}

impl Scalable {
    fn read(path: &Path, prefix: &str) -> Result<Scalable, String> {
        let text =
            fs::read_to_string(path).map_err(|error| format!("cannot read `{}`: {error}", path.display()))?;
        Scalable::split(&text, prefix).ok_or_else(|| format!("`{}` has no line `{prefix}N;`", path.display()))
    }

    fn split(text: &str, prefix: &str) -> Option<Scalable> {
        let (start, _) = text.match_indices(prefix).find(|&(at, _)| at == 0 || text[..at].ends_with('\n'))?;
        let (before, rest) = text.split_at(start + prefix.len());
        let (size, after) = rest.split_at(rest.find(';')?);
        Some(Scalable { before: before.to_owned(), size: size.parse().ok()?, after: after.to_owned() })
    }

    pub(super) fn at(&self, size: u32) -> String {
        format!("{}{size}{}", self.before, self.after)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_size_line_changes() {
        let scalable = Scalable::split("fontsize = 9;\nsize = 600;\nsize * 600", "size = ").unwrap();
        assert_eq!(scalable.size, 600);
        assert_eq!(scalable.at(5), "fontsize = 9;\nsize = 5;\nsize * 600");
        assert!(Scalable::split("size = 2 * 3;", "size = ").is_none());
    }
}
