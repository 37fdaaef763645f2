//! Source maps (ECMA-426), which lead from places in a module back to the source.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use fiplus_ir::source::{File, Sources};
use fiplus_ir::{Span, js};
use fiplus_passes::Program;
use oxc_sourcemap::Token;

use super::{Compiler, Module, Source, render};
use crate::{Failure, paths};

/// A map that does not yet know where its module will be.
pub(crate) struct SourceMap {
    files: Vec<Arc<File>>,
    tokens: Box<[Token]>,
}

impl Compiler {
    /// As [`Self::build`], with the module's map.
    pub(crate) fn build_with_map(
        &self,
        source: &Source,
        log: &mut (dyn Write + Send),
    ) -> Result<(Module, SourceMap), Failure> {
        let only_js = || Failure::Usage("`--source-map` is only for a module of JavaScript".to_owned());
        let map = OnceLock::new();
        let module = self.compile(source, log, |cx, program| {
            let Program::Js(js) = program else { return Err(only_js()) };
            let text = render(cx, program, &self.templates)?;
            let _ = map.set(SourceMap::new(&cx.sources, &js, &text)?);
            Ok(text)
        })?;
        Ok((module, map.into_inner().ok_or_else(only_js)?))
    }
}

impl SourceMap {
    /// `module` is what the templates made of the program. What they added maps to nothing.
    pub(crate) fn new(sources: &Sources, program: &js::Program, module: &str) -> Result<Self, Failure> {
        let (code, origins) = program.print_with_origins();
        let code = code.trim_end();
        let start = module.find(code).ok_or_else(|| {
            Failure::Usage("`--source-map` needs templates that write `code` unchanged".to_owned())
        })?;

        let mut files: Vec<Arc<File>> = Vec::new();
        let mut places = BTreeMap::new();
        let spans: Vec<Span> =
            origins.iter().map(|&(_, span)| span).collect::<BTreeSet<_>>().into_iter().collect();
        for spans in spans.chunk_by(|a, b| a.file == b.file) {
            let Some(file) = sources.get(spans[0].file) else { continue };
            let (number, mut cursor) = (files.len() as u32, Cursor::new(&file.text));
            places.extend(spans.iter().map(|&span| (span, (number, cursor.advance(span.start as usize)))));
            files.push(file);
        }

        // Node misreads a last segment that has no source, so another follows the one that ends the code.
        let ends = [(start + code.len(), Span::NONE), (module.len(), Span::NONE)];
        let mut cursor = Cursor::new(module);
        let token = |(offset, span)| {
            let (line, column) = cursor.advance(offset);
            let (file, place) = places.get(&span).copied().unzip();
            let (source_line, source_column) = place.unwrap_or_default();
            Token::new(line, column, source_line, source_column, file, None)
        };
        let tokens =
            origins.iter().map(|&(offset, span)| (start + offset, span)).chain(ends).map(token).collect();
        Ok(SourceMap { files, tokens })
    }

    /// Ends the module with the comment that names its map, and gives the map's path and text. A module that goes
    /// to no ordinary file has the map inside it instead, with paths from the current folder.
    pub(crate) fn attach(self, module: &mut String, path: Option<&Path>) -> Option<(PathBuf, String)> {
        let path = path.filter(|path| path.is_file() || !path.exists()).map(paths::real);
        let here = paths::real(Path::new("."));
        let folder = path.as_deref().and_then(Path::parent).unwrap_or(&here);
        let name = path.as_deref().and_then(Path::file_name).map(|name| name.to_string_lossy());
        let url = |file: &Arc<File>| Some(relative_url(folder, &paths::real(Path::new(&file.path))).into());
        let urls = self.files.iter().map(url).collect();
        let texts = self.files.iter().map(|file| Some(file.text.as_str().into())).collect();
        let map =
            oxc_sourcemap::SourceMap::new(name.clone(), Vec::new(), None, urls, texts, self.tokens, None);

        let url = name.map_or_else(|| map.to_data_url(), |name| escape(&name) + ".map");
        let line_end = if module.ends_with('\n') { "" } else { "\n" };
        *module += &format!("{line_end}//# sourceMappingURL={url}\n");
        Some((path.as_ref()?.with_added_extension("map"), map.to_json_string() + "\n"))
    }
}

/// Moves forwards through a text. Lines and columns count from 0, and columns count UTF-16 units.
struct Cursor<'t> {
    rest: std::str::Chars<'t>,
    offset: usize,
    line: u32,
    column: u32,
}

impl<'t> Cursor<'t> {
    fn new(text: &'t str) -> Self {
        Cursor { rest: text.chars(), offset: 0, line: 0, column: 0 }
    }

    fn advance(&mut self, offset: usize) -> (u32, u32) {
        while self.offset < offset
            && let Some(c) = self.rest.next()
        {
            self.offset += c.len_utf8();
            (self.line, self.column) =
                if c == '\n' { (self.line + 1, 0) } else { (self.line, self.column + c.len_utf16() as u32) };
        }
        (self.line, self.column)
    }
}

fn relative_url(folder: &Path, file: &Path) -> String {
    Vec::from_iter(paths::steps(folder, file).iter().map(|step| escape(step))).join("/")
}

/// Only what a URL would misread, since some tools take a source for a plain path.
fn escape(name: &str) -> String {
    let spell = |c: char| {
        if c.is_whitespace() || c.is_control() || "%#?:\\\"'".contains(c) {
            c.to_string().bytes().map(|byte| format!("%{byte:02X}")).collect()
        } else {
            c.to_string()
        }
    };
    name.chars().map(spell).collect()
}
