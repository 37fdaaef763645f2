//! The printed form of the sugar of `core`.

use super::State;
use crate::core::{Parameter, Sugar};
use crate::syntax::Writer;
use crate::types::Type;

impl<'a> Writer<State<'a>> {
    pub(super) fn sugar(&mut self, sugar: Sugar<'a>, ty: Type<'a>) -> &mut Self {
        match sugar {
            Sugar::Trait { this, parent, body } => {
                self.text("trait [").binder(this).text("]");
                if let Some(parent) = parent {
                    self.indented(|out| {
                        out.line().text("inherits [").binder(parent.var).text("] ").closed(parent.value);
                        out.line().text("keeping (").ty(parent.kept).text(")")
                    });
                }
                self.text(" =>").hanging(body)
            }
            Sugar::MergeTraits(parts) => self.text("#mergeTraits(").elements(parts, ";").text(")"),
            Sugar::New(value) => self.text("new(").term(value).text(")"),
            Sugar::Rename { value, from, to } => self.closed(value).text(&format!("[{from} <- {to}]")),
            Sugar::Update { record, kept, fields } => self
                .text("(")
                .closed(record)
                .text(" keeping (")
                .ty(kept)
                .text(") with ")
                .term(fields)
                .text(")"),
            Sugar::Exclude(value) => self.text("(").closed(value).text(" keeping (").ty(ty).text("))"),
            Sugar::Sequence(first, second) => self.text("(").elements(&[first, second], " >>").text(")"),
            Sugar::Parameters { record, fields, body } => {
                self.text("parameters ").braced(fields, |out, field| out.parameter(field));
                self.text(" = ").var(record).text(" in").line().term(body)
            }
            Sugar::Open { record, fields, body } => {
                self.text("open ").closed(record).text(" as {");
                self.separated(fields, "; ", |out, &field| out.binder(field)).text("} in").line().term(body)
            }
            Sugar::Alias(var, path, body) => self.binding("alias ", var, path, body),
        }
    }

    fn parameter(&mut self, field: &Parameter<'a>) -> &mut Self {
        self.binder(field.var).each(field.default, |out, default| out.text(" =").hanging(default))
    }
}
