//! Indented text, for printers.

use crate::literal::Literal;

/// Indentation stops growing here, so that the output stays in proportion to a deep tree.
const MAX_INDENT: usize = 40;

/// Each printer adds its forms as methods of a `Writer` with a state `S` of its own.
#[derive(Default)]
pub(crate) struct Writer<S> {
    pub state: S,
    output: String,
    indent: usize,
}

impl<S> Writer<S> {
    pub fn new(state: S) -> Self {
        Writer { state, output: String::new(), indent: 0 }
    }

    pub fn finish(self) -> String {
        self.output
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.output.push_str(text);
        self
    }

    /// Starts a new line.
    pub fn line(&mut self) -> &mut Self {
        self.output.push('\n');
        self.output.extend(std::iter::repeat_n("  ", self.indent.min(MAX_INDENT)));
        self
    }

    /// A space if what it separates is short, and otherwise a new line.
    pub fn gap(&mut self, is_short: bool) -> &mut Self {
        if is_short { self.text(" ") } else { self.line() }
    }

    pub fn indented(&mut self, write: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        self.indent += 1;
        write(self);
        self.indent -= 1;
        self
    }

    pub fn each<T>(
        &mut self,
        list: impl IntoIterator<Item = T>,
        write: impl FnMut(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        self.separated(list, "", write)
    }

    pub fn separated<T>(
        &mut self,
        list: impl IntoIterator<Item = T>,
        separator: &str,
        mut write: impl FnMut(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        for (index, element) in list.into_iter().enumerate() {
            write(self.text(if index == 0 { "" } else { separator }), element);
        }
        self
    }

    /// Fields in braces, each on a line of its own if there are several.
    pub fn braced<'t, T>(
        &mut self,
        fields: &'t [T],
        mut write: impl for<'w> FnMut(&'w mut Self, &'t T) -> &'w mut Self,
    ) -> &mut Self {
        match fields {
            [] => self.text("{}"),
            [field] => write(self.text("{ "), field).text(" }"),
            _ => self
                .text("{")
                .indented(|out| out.each(fields, |out, field| write(out.line(), field).text(";")))
                .line()
                .text("}"),
        }
    }
}

/// A literal as text that reads back to the same value. No source has a NaN, but an optimiser can make one.
pub(crate) fn literal_source(literal: Literal<'_>) -> String {
    match literal {
        Literal::Double(double) if double.value().is_nan() => "nan".to_owned(),
        Literal::Double(double) if double.value().is_sign_negative() => {
            format!("-{}", literal_source(Literal::Double(crate::literal::Double::new(-double.value()))))
        }
        Literal::Double(double) if double.value().is_infinite() => "1e999".to_owned(),
        _ => literal.to_string(),
    }
}
