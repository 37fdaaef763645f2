//! Reads `.fw` text, and types it as it goes. A dump is the same text under a header.

mod bindings;
mod fit;
mod forms;
mod habits;
mod operators;

use super::{Expr, Printed, Program, Var};
use crate::omega::Con;
use crate::source::FileId;
use crate::syntax::{Parsed, Reader, Scope, Variable, dumped_ir};
use crate::{Cx, Diagnostic, Name};

type Parser<'a> = Reader<'a, Terms<'a>>;

#[derive(Default)]
struct Terms<'a> {
    variables: Scope<'a, Var<'a>>,
    /// The names in scope, the innermost last.
    bound: Vec<Bound<'a>>,
}

#[derive(Clone, Copy)]
enum Bound<'a> {
    Term(&'a str),
    Con(&'a str),
}

/// A binder's text, as in `x#2`, and its name.
type Spelt<'a> = (&'a str, Name<'a>);

impl<'a> Program<'a> {
    /// Reads and checks a `.fw` file or a dump, up to its first error.
    pub fn parse(cx: Cx<'a>, file: FileId) -> Result<Self, Diagnostic> {
        let mut parser = Parser::headless(cx, file, Terms::default());
        parser.program(dumped_ir(cx, file).is_some()).map_err(|error| parser.with_advice(*error))
    }
}

impl<'a> Parser<'a> {
    fn program(&mut self, has_header: bool) -> Parsed<Program<'a>> {
        if has_header {
            self.header("direct")?;
        }
        self.con_table()?;
        let start = self.span();
        let given =
            self.after("printed", |it| it.printed().and_then(|printed| it.expect(";").map(|()| printed)))?;
        let given_at = self.since(start);
        let body = self.block(|it, result| it.end().map(|()| result))?;
        let Some(printed) = given.or_else(|| Printed::of(self.cx, body.ty)) else {
            let error =
                Diagnostic::error(body.as_block().1.span, "the type of this result is too large to print");
            return Err(Box::new(error.help("start the file with `printed \"TEXT\";` to show that instead")));
        };
        let program = Program { body, printed };
        program.check_printed(self.cx, given_at).map(|()| program)
    }

    fn end(&mut self) -> Parsed<()> {
        if self.at_end() {
            return Ok(());
        }
        // A `;` with more after it would have ended a statement.
        self.expect(";").map_err(|_| self.expected("an operator, `;` or the end of the program"))
    }

    /// Names that `rule` binds are in scope until it ends.
    fn scoped<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let mark = self.state.own.bound.len();
        let result = rule(self);
        for bound in self.state.own.bound.split_off(mark) {
            match bound {
                Bound::Term(text) => self.state.own.variables.unbind(text),
                Bound::Con(text) => self.unbind_con(text),
            }
        }
        result
    }

    fn binder(&mut self) -> Parsed<Spelt<'a>> {
        if self.eat("_") { Ok(("_", Name::NONE)) } else { self.variable(Var::KEYWORDS) }
    }

    fn bind(&mut self, (text, name): Spelt<'a>, ty: Con<'a>) -> Var<'a> {
        let var = self.cx.direct_var(name, ty);
        self.state.own.variables.bind(text, var);
        self.state.own.bound.push(Bound::Term(text));
        var
    }

    /// Has [`Self::scoped`] end the scope of a constructor's name.
    fn bound_con(&mut self, text: &'a str) {
        self.state.own.bound.push(Bound::Con(text));
    }

    fn used_variable(&mut self) -> Parsed<Expr<'a>> {
        let (start, span) = (self.at, self.span());
        let (text, _) = self.variable(Var::KEYWORDS).map_err(|_| self.expected("an expression"))?;
        if let Some(var) = self.state.own.variables.get(text) {
            return Ok(super::Builder::new(self.cx, span).var(var));
        }
        let error = Diagnostic::error(span, format!("`{text}` is not defined"));
        self.at = start;
        if self.operation_by_name().is_ok() {
            return Err(Box::new(error.help(format!("the operation is written `#{text}`"))));
        }
        let known = self.state.own.bound.iter().filter_map(|bound| match *bound {
            Bound::Term(text) => Some(text),
            Bound::Con(_) => None,
        });
        Err(Box::new(error.suggest(text, known)))
    }
}
