//! The statements of one C function. They wait until it is known which variables are read, since C compilers warn
//! about the others.

use std::collections::HashSet;

use fiplus_ir::direct::Var;

#[derive(Default)]
pub(super) struct Body<'a> {
    statements: Vec<(usize, Statement<'a>)>,
    /// How many braces are open.
    pub depth: usize,
    /// The variables that are read, and the labels that are jumped to.
    pub used: HashSet<Var<'a>>,
}

pub(super) enum Statement<'a> {
    Plain(String),
    /// Left out unless the variable is used.
    For(Var<'a>, String),
    /// A target such as `Value x`, and a value that is computed even if the variable is never read.
    Set(Var<'a>, String, String),
}

impl<'a> Body<'a> {
    pub fn push(&mut self, statement: Statement<'a>) {
        self.statements.push((self.depth, statement));
    }

    pub fn line(&mut self, line: impl Into<String>) {
        self.push(Statement::Plain(line.into()));
    }

    /// `head` is empty, or ends with a space.
    pub fn open(&mut self, head: &str) {
        self.line(format!("{head}{{"));
        self.depth += 1;
    }

    pub fn close(&mut self) {
        self.depth -= 1;
        self.line("}");
    }

    pub fn finish(self, name: &str) -> String {
        let mut code = format!("\nstatic void {name}(void) {{\n");
        for (depth, statement) in self.statements {
            let line = match statement {
                Statement::For(var, _) if !self.used.contains(&var) => continue,
                Statement::Set(var, _, value) if !self.used.contains(&var) => format!("(void)({value});"),
                Statement::Set(_, target, value) => format!("{target} = {value};"),
                Statement::Plain(line) | Statement::For(_, line) => line,
            };
            code.extend(std::iter::repeat_n("  ", depth + 1).chain([&*line, "\n"]));
        }
        code + "}\n"
    }
}
