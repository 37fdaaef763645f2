//! `--templates DIR`: the user's files that replace our Tera templates.

use std::fs;
use std::path::{Path, PathBuf};

use fiplus_ir::diagnostic::closest;
use fiplus_runtime::RenderError;

use crate::output::reason;
use crate::{Failure, Source};

/// Those of `fiplus explore`, the page itself first.
const PAGE: [(&str, &str); 4] = [
    ("explore.html", include_str!("../../templates/explore.html")),
    ("explore.css", include_str!("../../templates/explore.css")),
    ("explore-code.js", include_str!("../../templates/explore-code.js")),
    ("explore.js", include_str!("../../templates/explore.js")),
];

/// Each replacement is a name and a text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Templates {
    folder: PathBuf,
    module: Vec<(String, String)>,
    page: Vec<(String, String)>,
}

impl Templates {
    pub(super) fn read(folder: &Path) -> Result<Self, Failure> {
        let entries = fs::read_dir(folder).map_err(|error| {
            Failure::Io(format!("cannot read `{}`: {}", folder.display(), reason(&error)))
        })?;
        let mut files: Vec<_> =
            entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect();
        files.retain(|name| folder.join(name).is_file());
        files.sort();
        let (module, page) = (Vec::from_iter(fiplus_runtime::template_names()), PAGE.map(|(name, _)| name));
        let templates = Templates {
            folder: folder.to_owned(),
            module: replacements(folder, &files, &module)?,
            page: replacements(folder, &files, &page)?,
        };
        if templates.module.is_empty() && templates.page.is_empty() {
            let names = [&module[..], &page].concat();
            let meant =
                |file: &String| Some(format!("\nshould `{file}` be `{}`?", closest(file, names.clone())?));
            return Err(Failure::Usage(format!(
                "`{}` has no template\nthe templates are {}{}",
                folder.display(),
                names.join(", "),
                files.iter().find_map(meant).unwrap_or_default()
            )));
        }
        Ok(templates)
    }

    pub(super) fn for_module(&self) -> &[(String, String)] {
        &self.module
    }

    /// Why a module could not be rendered: the user's templates, or else a fault of ours.
    pub(super) fn failure(&self, error: &RenderError) -> Failure {
        match self.module[..] {
            [_, ..] if error.is_in_template() => self.blame(error),
            _ => Failure::fault(format!("cannot render the module: {error}")),
        }
    }

    pub(crate) fn fill_page(&self, context: &tera::Context) -> Result<String, Failure> {
        let ours = PAGE.into_iter().filter(|(name, _)| self.page.iter().all(|(other, _)| other != name));
        let theirs = self.page.iter().map(|(name, text)| (name.as_str(), text.as_str()));
        let mut tera = tera::Tera::default();
        let page = tera.add_raw_templates(ours.chain(theirs)).and_then(|()| tera.render(PAGE[0].0, context));
        page.map_err(|error| match self.page[..] {
            [] => Failure::fault(format!("cannot render the page: {error}")),
            _ => self.blame(&error),
        })
    }

    /// Tera's text already quotes the place, so it stays whole.
    pub(super) fn blame(&self, error: &dyn std::fmt::Display) -> Failure {
        let error = error.to_string();
        let (title, place) = error.split_once('\n').unwrap_or((&error, ""));
        let title = format!(
            "a template in `{}` is wrong: {}",
            self.folder.display(),
            title.trim_start_matches("error: ")
        );
        let message = crate::Message::error(title);
        Failure::Rejected(vec![if place.is_empty() { message } else { message.note(place) }])
    }
}

/// The files with one of these names, and those whose names they quote, as `include` does.
fn replacements(folder: &Path, files: &[String], names: &[&str]) -> Result<Vec<(String, String)>, Failure> {
    let (mut pending, mut others): (Vec<_>, Vec<_>) =
        files.iter().partition(|file| names.contains(&file.as_str()));
    let mut found = Vec::new();
    while let Some(name) = pending.pop() {
        let Source { path, bytes } = Source::read(&folder.join(name))?;
        if bytes.len() > fiplus_ir::syntax::MAX_FILE_SIZE {
            return Err(Failure::Io(format!("`{path}` is too large for a template")));
        }
        let text =
            String::from_utf8(bytes).map_err(|_| Failure::Io(format!("`{path}` is not valid UTF-8")))?;
        let is_quoted =
            |file: &mut &String| ['"', '\''].iter().any(|mark| text.contains(&format!("{mark}{file}{mark}")));
        pending.extend(others.extract_if(.., is_quoted));
        found.push((name.clone(), text));
    }
    Ok(found)
}
