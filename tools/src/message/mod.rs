//! Diagnostics that outlive their compilation, and their rendering.

mod format;

use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use fiplus_ir::Diagnostic;
use fiplus_ir::diagnostic::Severity;
use fiplus_ir::source::{File, Sources};

pub(crate) use format::Format;

/// Past this many, more messages only hide the first.
const MOST_SHOWN: usize = 100;

/// A diagnostic together with the source text that it points into.
#[derive(Clone, Debug)]
pub struct Message {
    severity: Severity,
    title: String,
    /// The first is the place at fault.
    places: Vec<Place>,
    notes: Vec<String>,
    help: Option<String>,
    /// What reproduces a fault of the compiler.
    command: Option<String>,
}

#[derive(Clone, Debug)]
struct Place {
    file: Arc<File>,
    bytes: Range<usize>,
    label: String,
}

impl Message {
    pub(crate) fn new(sources: &Sources, diagnostic: Diagnostic) -> Self {
        let Diagnostic { severity, message, labels, notes, help, .. } = diagnostic;
        let message = Message { severity, title: message, places: Vec::new(), notes, help, command: None };
        labels.into_iter().fold(message, |message, label| match sources.get(label.span.file) {
            Some(file) => message.at(file, label.span.start as usize..label.span.end as usize, label.text),
            None => message,
        })
    }

    pub(crate) fn error(title: impl Into<String>) -> Self {
        let title = title.into();
        Message {
            severity: Severity::Error,
            title,
            places: Vec::new(),
            notes: Vec::new(),
            help: None,
            command: None,
        }
    }

    pub(crate) fn warning(title: impl Into<String>) -> Self {
        Message { severity: Severity::Warning, ..Self::error(title) }
    }

    pub(crate) fn at(mut self, file: Arc<File>, bytes: Range<usize>, label: String) -> Self {
        // The renderer panics on a range that is not in the text, and a faulty pass may give one.
        let start = file.text.floor_char_boundary(bytes.start);
        let end = file.text.ceil_char_boundary(bytes.end.clamp(start, file.text.len()));
        self.places.push(Place { file, bytes: start..end, label });
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Keeps the command that it has, if any: the first is the narrowest.
    pub(crate) fn reproduced_by(mut self, command: &str) -> Self {
        self.command.get_or_insert_with(|| command.to_owned());
        self
    }

    /// The line of the place at fault, from 1.
    pub fn line(&self) -> Option<usize> {
        self.places.first().map(|place| line_at(&place.file.text, place.bytes.start))
    }

    /// Ends with a line break.
    pub fn render(&self, colour: bool) -> String {
        let level = if self.severity == Severity::Warning { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(&self.title));
        for (at, place) in self.places.iter().enumerate() {
            if !self.places[..at].iter().any(|earlier| Arc::ptr_eq(&earlier.file, &place.file)) {
                group = group.element(self.snippet(&place.file));
            }
        }
        let group = group
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.advice().map(|help| Level::HELP.message(help)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group]) + "\n"
    }

    fn advice(&self) -> impl Iterator<Item = String> {
        self.help
            .clone()
            .into_iter()
            .chain(self.command.iter().map(|command| format!("to reproduce it: {command}")))
    }

    /// The places in one file. The renderer gets only their lines, since it measures all that it is given.
    fn snippet<'m>(&'m self, file: &'m Arc<File>) -> Snippet<'m, annotate_snippets::Annotation<'m>> {
        let text = &file.text;
        let places = || self.places.iter().enumerate().filter(|(_, place)| Arc::ptr_eq(&place.file, file));
        let first = places().map(|(_, place)| place.bytes.start).min().unwrap_or(0);
        let last = places().map(|(_, place)| place.bytes.end).max().unwrap_or(0);
        // The end of the file is shown on its last line, so that line must be there.
        let first =
            if first == text.len() { text.floor_char_boundary(first.saturating_sub(1)) } else { first };
        let start = text[..first].rfind('\n').map_or(0, |at| at + 1);
        let end = text[last..].find('\n').map_or(text.len(), |at| last + at + 1);
        let annotations = places().map(|(at, place)| {
            let kind = if at == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let label = Some(place.label.as_str()).filter(|label| !label.is_empty());
            kind.span(place.bytes.start - start..place.bytes.end - start).label(label)
        });
        Snippet::source(&text[start..end])
            .line_start(line_at(text, start))
            .path(&file.path)
            .annotations(annotations)
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text[..offset].matches('\n').count()
}

/// With a blank line between them.
pub(crate) fn render_all(messages: &[Message], colour: bool) -> String {
    let mut parts: Vec<_> = messages.iter().take(MOST_SHOWN).map(|message| message.render(colour)).collect();
    if messages.len() > MOST_SHOWN {
        parts.push(format!("and {} more\n", messages.len() - MOST_SHOWN));
    }
    parts.join("\n")
}
