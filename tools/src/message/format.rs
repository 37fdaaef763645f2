//! `--message-format`: messages as text for people, or as JSON for editors.

use std::sync::OnceLock;

use fiplus_ir::diagnostic::Severity;
use serde_json::{Value, json};

use super::{MOST_SHOWN, Message, Place, line_at, render_all};

/// Rises when a field goes or changes its meaning, but not when one is added.
const JSON_VERSION: u32 = 1;

/// Like the standard error that it describes, there is one for the process.
static CHOSEN: OnceLock<Format> = OnceLock::new();

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Human,
    Json,
}

impl Format {
    pub(crate) fn choose(self) {
        CHOSEN.get_or_init(|| self);
    }

    pub(crate) fn chosen() -> Self {
        CHOSEN.get().copied().unwrap_or_default()
    }

    pub(crate) fn render(self, messages: &[Message], colour: bool) -> String {
        if self == Format::Human {
            return render_all(messages, colour);
        }
        let (shown, hidden) = messages.split_at(messages.len().min(MOST_SHOWN));
        let rest = hidden.first().map(|first| Message {
            severity: first.severity,
            ..Message::error(format!("and {} more", hidden.len()))
        });
        shown.iter().chain(&rest).map(|message| format!("{}\n", object(message))).collect()
    }
}

fn object(message: &Message) -> Value {
    json!({
        "version": JSON_VERSION,
        "severity": if message.severity == Severity::Warning { "warning" } else { "error" },
        "message": message.title,
        "spans": message.places.iter().map(span).collect::<Value>(),
        "notes": message.notes,
        "help": message.advice().collect::<Value>(),
        "rendered": message.render(false),
    })
}

fn span(Place { file, bytes, label }: &Place) -> Value {
    let position = |byte: usize| {
        let column = 1 + file.text[..byte].chars().rev().take_while(|&c| c != '\n').count();
        json!({ "byte": byte, "line": line_at(&file.text, byte), "column": column })
    };
    json!({ "file": file.path, "start": position(bytes.start), "end": position(bytes.end), "label": label })
}
