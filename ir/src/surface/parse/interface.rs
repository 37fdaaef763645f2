//! A library's interface, as [`Module::interface`] writes it.

use super::{Cp, ParsedFile, Parser};
use crate::source::FileId;
use crate::surface::{Declaration, Ident, Module};
use crate::syntax::{Parsed, Reader};
use crate::{Cx, Diagnostic};

impl<'a> Module<'a> {
    /// Reads an interface. `open` is asked for the index of each library's module, in order.
    pub fn parse_interface(
        cx: Cx<'a>,
        file: FileId,
        open: &mut dyn FnMut(Ident<'a>) -> Result<usize, Vec<Diagnostic>>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let mut parser = Parser::new(cx, file, Cp);
        parser.header("interface").map_err(|error| vec![*error])?;
        let ParsedFile { items, errors, .. } = parser.module(&|parser| !parser.at_interface_item(), open);
        if !errors.is_empty() {
            return Err(errors);
        }
        let declarations = declarations(cx, file, parser.span().start).map_err(|error| vec![*error])?;
        Ok(Module { file, items, declarations })
    }
}

impl Parser<'_> {
    fn at_interface_item(&self) -> bool {
        self.opens_library(self.at) || self.peek() == "type" && self.is_upper_name(self.at + 1)
    }
}

/// What follows the byte `start` has the words and the table of types of a `core` dump.
fn declarations<'a>(cx: Cx<'a>, file: FileId, start: u32) -> Parsed<&'a [Declaration<'a>]> {
    let mut reader = Reader::headless(cx, file, ());
    while !reader.at_end() && reader.span().start < start {
        reader.at += 1;
    }
    reader.type_table()?;
    let mut declarations = Vec::new();
    while !reader.at_end() {
        let name = Ident { span: reader.span(), name: reader.label()? };
        reader.expect(":")?;
        declarations.push(Declaration { name, ty: reader.ty()? });
        reader.expect(";")?;
    }
    Ok(cx.list(declarations))
}
