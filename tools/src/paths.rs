//! Paths that do not depend on how they were spelt.

use std::path::{self, Component, Path, PathBuf};

/// Absolute and through any links, as far as it exists.
pub(crate) fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| in_real_folder(path))
}

/// As [`real`], but a file that is a link stays one.
pub(crate) fn in_real_folder(path: &Path) -> PathBuf {
    let path = path::absolute(path).unwrap_or_else(|_| path.to_owned());
    path.parent().zip(path.file_name()).map(|(folder, name)| real(folder).join(name)).unwrap_or(path)
}

/// The steps from a folder to a file, which are both real.
pub(crate) fn steps(folder: &Path, file: &Path) -> Vec<String> {
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let steps = up.chain(file.components().skip(shared));
    steps.map(|step| step.as_os_str().to_string_lossy().into_owned()).collect()
}
