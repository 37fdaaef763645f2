//! The C functions that write a program's result.

use std::collections::HashMap;

use fiplus_ir::direct::Printed;
use fiplus_ir::types::Base;

use super::data::Data;

/// The one for the whole result.
pub(super) const WRITER: &str = "write_result";

pub(super) fn writers(printed: Printed, data: &mut Data) -> String {
    let mut writers = Writers { data, code: String::new(), names: HashMap::new() };
    let body = writers.statements(printed);
    writers.define(WRITER, &body);
    writers.code
}

struct Writers<'a, 'd> {
    data: &'d mut Data,
    code: String,
    /// By address, since a description may share its parts many times over.
    names: HashMap<*const Printed<'a>, String>,
}

impl<'a> Writers<'a, '_> {
    fn writer(&mut self, printed: &'a Printed<'a>) -> String {
        if let Some(name) = self.names.get(&std::ptr::from_ref(printed)) {
            return name.clone();
        }
        let body = self.statements(*printed);
        let name = format!("write_part{}", self.names.len());
        self.define(&name, &body);
        self.names.insert(printed, name.clone());
        name
    }

    fn define(&mut self, name: &str, body: &[String]) {
        self.code += &format!("\nstatic void {name}(Value value) {{\n  {}\n}}\n", body.join("\n  "));
    }

    fn statements(&mut self, printed: Printed<'a>) -> Vec<String> {
        match printed {
            Printed::Base(Base::Int) => vec!["fi_write(fi_int_to_string(value));".to_owned()],
            Printed::Base(Base::Double) => vec!["fi_write(fi_double_to_string(value));".to_owned()],
            Printed::Base(Base::Bool) => vec!["fi_write(fi_bool_to_string(value));".to_owned()],
            Printed::Base(Base::String) => vec!["fi_write_quoted(value);".to_owned()],
            Printed::Base(Base::Unit) | Printed::Tuple([]) => self.constant("()"),
            Printed::Opaque(text) => self.constant(text.as_str()),
            Printed::Array(element) => vec![format!("fi_write_array(value, {});", self.writer(element))],
            Printed::Field(label, field) => {
                let start = self.text(&format!("{{ {} = ", label.as_str()));
                vec![start, format!("{}(value);", self.writer(field)), self.text(" }")]
            }
            Printed::Merge(left, right) => self.fields([left, right], " , "),
            Printed::Tuple(items) => self.fields(items, ", "),
            Printed::Union([]) => self.constant(""),
            Printed::Union(sides) => {
                let side = |(tag, side)| {
                    format!("if (fi_tag(value) == {tag}) {}(fi_field(value, 0));", self.writer(side))
                };
                sides.iter().enumerate().map(side).collect()
            }
        }
    }

    fn fields(&mut self, fields: impl IntoIterator<Item = &'a Printed<'a>>, separator: &str) -> Vec<String> {
        let mut statements = Vec::new();
        for (index, field) in fields.into_iter().enumerate() {
            statements.push(self.text(if index == 0 { "(" } else { separator }));
            statements.push(format!("{}(fi_field(value, {index}));", self.writer(field)));
        }
        statements.push(self.text(")"));
        statements
    }

    fn constant(&mut self, text: &str) -> Vec<String> {
        vec!["(void)value;".to_owned(), self.text(text)]
    }

    fn text(&mut self, text: &str) -> String {
        format!("fi_write({});", self.data.string(text))
    }
}
