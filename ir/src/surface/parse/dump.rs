//! A whole program in one file, as [`Program::dump`] writes it.

use rustc_hash::FxHashMap;

use super::{Cp, ParsedFile, Parser};
use crate::literal::Literal;
use crate::source::FileId;
use crate::surface::{ExprKind, Ident, Module, Program, Sugar};
use crate::syntax::Parsed;
use crate::{Cx, Diagnostic, Name};

impl<'a> Program<'a> {
    /// Reads a dump, and verifies it. The program may hold any sugar.
    pub fn parse(cx: Cx<'a>, file: FileId) -> Result<Self, Vec<Diagnostic>> {
        let mut parser = Parser::new(cx, file, Cp);
        let start = parser.span();
        parser.header("surface").map_err(|error| vec![*error])?;
        let (mut modules, mut libraries) = (Vec::new(), FxHashMap::default());
        loop {
            let library = parser.heading().map_err(|error| vec![*error])?;
            let ParsedFile { items, result, errors, .. } =
                parser.module(&Parser::at_heading, &mut |name| earlier_library(&libraries, name));
            if !errors.is_empty() {
                return Err(errors);
            }
            modules.push(Module { file, items, declarations: &[] });
            let (span, fault) = match (library, result) {
                (Some(_), Some(result)) => (result.span, "a library cannot have a result"),
                (Some(name), None) => match libraries.insert(name.name, modules.len() - 1) {
                    Some(_) => (name.span, "an earlier library has this name"),
                    None => continue,
                },
                (None, _) if !parser.at_end() => (parser.span(), "nothing can follow the program"),
                (None, _) => {
                    let result =
                        result.unwrap_or_else(|| cx.surface_expr(ExprKind::Literal(Literal::Unit), start));
                    let program = Program { modules: cx.list(modules), result, sugar: Sugar::ALL };
                    return program.verify(cx).map(|()| program).map_err(|error| vec![error]);
                }
            };
            return Err(vec![Diagnostic::error(span, fault)]);
        }
    }
}

impl<'a> Parser<'a> {
    /// `library name;` or `program;`. Neither is an item of CP.
    fn at_heading(&self) -> bool {
        match self.peek() {
            "library" => self.is_name(self.at + 1) && self.text(self.at + 2) == ";",
            word => word == "program" && self.text(self.at + 1) == ";",
        }
    }

    /// The name of the library that starts here, if one does.
    fn heading(&mut self) -> Parsed<Option<Ident<'a>>> {
        if !self.at_heading() {
            return Ok(None);
        }
        let name = self.after("library", Self::label)?;
        if name.is_none() {
            self.bump();
        }
        self.expect(";").map(|()| name)
    }
}

fn earlier_library<'a>(
    libraries: &FxHashMap<Name<'a>, usize>,
    name: Ident<'a>,
) -> Result<usize, Vec<Diagnostic>> {
    libraries.get(&name.name).copied().ok_or_else(|| {
        let error = Diagnostic::error(name.span, format!("there is no `library {};` before this", name.name));
        vec![error.note("a dump holds its libraries, and opens no other file")]
    })
}
