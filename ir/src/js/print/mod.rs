//! Prints `js` as JavaScript.

mod precedence;

use std::fmt::Write;

use precedence::{Precedence, precedence, starts_with_brace, syntax};

use super::names::is_identifier;
use super::{Block, Expr, ExprKind, ExprNode, Function, Program, Property, Stmt, StmtKind, Unary};
use crate::{Cx, Span};

/// An object literal with more properties than this has a line for each.
const MOST_INLINE_PROPERTIES: usize = 5;
/// Deeper blocks are indented no further, which keeps the text linear in the size of the tree.
const DEEPEST_INDENT: usize = 40;

impl<'a> Program<'a> {
    /// The module's declarations, without the support code and the exports.
    pub fn print(&self, _: Cx<'a>) -> String {
        Printer::default().module(self.body).text
    }

    /// What [`Self::print`] gives, and the offsets in it at which code from another span, or another line, starts.
    pub fn print_with_origins(&self) -> (String, Vec<(usize, Span)>) {
        let printer = Printer { origins: Some(Vec::new()), ..Printer::default() }.module(self.body);
        (printer.text, printer.origins.unwrap_or_default())
    }
}

impl ExprNode<'_> {
    pub fn print(&self) -> String {
        let mut printer = Printer::default();
        printer.expr(self, Precedence::Lowest);
        printer.text
    }
}

/// A JavaScript string literal.
pub fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            // Line separators and the marks that reorder text would mislead a reader.
            '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                let _ = write!(quoted, "\\u{:04x}", c as u32);
            }
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// A key that can be written without quotes or brackets.
fn plain_key<'a>(key: Expr<'a>) -> Option<&'a str> {
    let ExprKind::String(name) = key.kind else { return None };
    // In a literal, a plain `__proto__` would set the prototype.
    Some(name.as_str()).filter(|&name| is_identifier(name) && name != "__proto__")
}

#[derive(Default)]
struct Printer {
    text: String,
    indent: usize,
    /// That of the innermost node being printed that has one.
    span: Option<Span>,
    /// Whether `origins` already says where the next text comes from.
    is_traced: bool,
    /// Kept only for a source map.
    origins: Option<Vec<(usize, Span)>>,
}

impl Printer {
    fn module(mut self, body: Block<'_>) -> Self {
        for stmt in body {
            if !self.text.is_empty() {
                self.line();
            }
            self.stmt(stmt).line();
        }
        self
    }

    fn within(&mut self, span: Span, print: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        let outer = self.span;
        if span == Span::NONE || outer == Some(span) {
            return print(self);
        }
        (self.span, self.is_traced) = (Some(span), false);
        print(self);
        (self.span, self.is_traced) = (outer, false);
        self
    }

    fn write(&mut self, text: &str) -> &mut Self {
        if let Some(origins) = self.origins.as_mut().filter(|_| !self.is_traced && !text.is_empty()) {
            origins.push((self.text.len(), self.span.unwrap_or(Span::NONE)));
            self.is_traced = true;
        }
        self.text.push_str(text);
        self
    }

    fn line(&mut self) -> &mut Self {
        self.text.push('\n');
        self.is_traced = false;
        (0..self.indent.min(DEEPEST_INDENT)).for_each(|_| self.text.push_str("  "));
        self
    }

    fn block(&mut self, block: Block<'_>) -> &mut Self {
        if block.is_empty() {
            return self.write("{}");
        }
        self.write("{").indent += 1;
        for stmt in block {
            self.line().stmt(stmt);
        }
        self.indent -= 1;
        self.line().write("}")
    }

    fn stmt(&mut self, stmt: &Stmt<'_>) -> &mut Self {
        self.within(stmt.span, |this| this.stmt_kind(stmt.kind))
    }

    fn stmt_kind(&mut self, kind: StmtKind<'_>) -> &mut Self {
        match kind {
            StmtKind::Const(name, value) => self.write("const ").write(name.as_str()).write(" = ").end(value),
            StmtKind::Let(name, Some(value)) => {
                self.write("let ").write(name.as_str()).write(" = ").end(value)
            }
            StmtKind::Let(name, None) => self.write("let ").write(name.as_str()).write(";"),
            StmtKind::Function(name, function) => {
                self.write("function ").write(name.as_str()).params(function).write(" ").block(function.body)
            }
            StmtKind::Class(name, methods) => {
                self.write("class ").write(name.as_str()).write(" {").indent += 1;
                for method in methods {
                    self.line()
                        .write(method.name.as_str())
                        .params(method.function)
                        .write(" ")
                        .block(method.function.body);
                }
                self.indent -= 1;
                self.line().write("}")
            }
            StmtKind::Assign(place, value) => self.leading(place).write(" = ").end(value),
            StmtKind::Expr(value) => self.leading(value).write(";"),
            StmtKind::If(condition, then, otherwise) => {
                self.write("if (").expr(condition, Precedence::Lowest).write(") ");
                match (then, otherwise) {
                    ([only @ Stmt { kind: StmtKind::Return(_), .. }], []) => self.stmt(only),
                    (_, []) => self.block(then),
                    (_, [only @ Stmt { kind: StmtKind::If(..), .. }]) => {
                        self.block(then).write(" else ").stmt(only)
                    }
                    _ => self.block(then).write(" else ").block(otherwise),
                }
            }
            StmtKind::Switch(subject, cases) => {
                self.write("switch (").expr(subject, Precedence::Lowest).write(") {").indent += 1;
                for (number, case) in cases.iter().enumerate() {
                    let is_last = number + 1 == cases.len();
                    self.line().write(&if is_last {
                        "default: ".to_owned()
                    } else {
                        format!("case {number}: ")
                    });
                    match case {
                        [only @ Stmt { kind: StmtKind::Return(_), .. }] => self.stmt(only),
                        _ => self.block(case),
                    };
                }
                self.indent -= 1;
                self.line().write("}")
            }
            StmtKind::Loop(body) => self.write("while (true) ").block(body),
            StmtKind::Labelled(label, body) => self.write(label.as_str()).write(": ").block(body),
            StmtKind::Try(body, handler) => {
                self.write("try ").block(body).write(" catch ($thrown) ").block(handler)
            }
            StmtKind::Break(Some(label)) => self.write("break ").write(label.as_str()).write(";"),
            StmtKind::Break(None) => self.write("break;"),
            StmtKind::Continue => self.write("continue;"),
            StmtKind::Return(Some(value)) => self.write("return ").end(value),
            StmtKind::Return(None) => self.write("return;"),
        }
    }

    /// The expression that ends a statement.
    fn end(&mut self, expr: Expr<'_>) -> &mut Self {
        self.expr(expr, Precedence::Lowest).write(";")
    }

    /// The expression that starts a statement or an arrow function's body.
    fn leading(&mut self, expr: Expr<'_>) -> &mut Self {
        if starts_with_brace(expr) { self.parenthesised(expr) } else { self.expr(expr, Precedence::Lowest) }
    }

    fn parenthesised(&mut self, expr: &ExprNode<'_>) -> &mut Self {
        self.write("(").expr(expr, Precedence::Lowest).write(")")
    }

    fn expr(&mut self, expr: &ExprNode<'_>, least: Precedence) -> &mut Self {
        if precedence(expr) < least {
            return self.parenthesised(expr);
        }
        // Engines place the call `f(x)` at `f`, whose own span may be that of its definition.
        let span = if expr.is_atom() { Span::NONE } else { expr.span };
        self.within(span, |this| this.expr_kind(expr.kind))
    }

    fn expr_kind(&mut self, kind: ExprKind<'_>) -> &mut Self {
        use Precedence::{Coalesce, Lowest, Postfix, Prefix};
        match kind {
            ExprKind::Var(name) => self.write(name.as_str()),
            ExprKind::Global(name) => self.write(name),
            ExprKind::This => self.write("this"),
            ExprKind::Thrown => self.write("$thrown"),
            ExprKind::Number(zero) if zero == 0.0 && zero.is_sign_negative() => self.write("-0"),
            ExprKind::Number(number) => self.write(ryu_js::Buffer::new().format(number)),
            ExprKind::String(text) | ExprKind::Site(text) => self.write(&quote(text.as_str())),
            ExprKind::Bool(value) => self.write(if value { "true" } else { "false" }),
            ExprKind::Array(items) => self.write("[").list(items).write("]"),
            ExprKind::Object(properties) => self.object(properties),
            ExprKind::Member(object, key) => match plain_key(key) {
                Some(name) => self.expr(object, Postfix).write(".").write(name),
                None => self.expr(object, Postfix).write("[").expr(key, Lowest).write("]"),
            },
            ExprKind::Call(head, arguments) => self.expr(head, Postfix).write("(").list(arguments).write(")"),
            ExprKind::New(class, arguments) => {
                self.write("new ");
                if class.is_atom() {
                    self.expr(class, Postfix)
                } else {
                    self.parenthesised(class)
                };
                self.write("(").list(arguments).write(")")
            }
            ExprKind::Unary(Unary::Not, operand) => self.write("!").expr(operand, Prefix),
            // Not `Prefix`, since two minus signs in a row are another operator.
            ExprKind::Unary(Unary::Negate, operand) => self.write("-").expr(operand, Postfix),
            ExprKind::Binary(operator, left, right) => {
                let (text, [_, least_left, least_right]) = syntax(operator);
                self.expr(left, least_left).write(" ").write(text).write(" ").expr(right, least_right)
            }
            ExprKind::Conditional(condition, then, otherwise) => self
                .expr(condition, Coalesce)
                .write(" ? ")
                .expr(then, Coalesce)
                .write(" : ")
                .expr(otherwise, Lowest),
            ExprKind::Arrow(function) => match function.body {
                [Stmt { kind: StmtKind::Return(Some(value)), .. }] => {
                    self.params(function).write(" => ").leading(value)
                }
                body => self.params(function).write(" => ").block(body),
            },
        }
    }

    fn list(&mut self, items: &[Expr<'_>]) -> &mut Self {
        for (position, item) in items.iter().enumerate() {
            self.write(if position == 0 { "" } else { ", " }).expr(item, Precedence::Lowest);
        }
        self
    }

    fn params(&mut self, function: Function<'_>) -> &mut Self {
        let names: Vec<&str> = function.params.iter().map(|param| param.0.as_str()).collect();
        self.write("(").write(&names.join(", ")).write(")")
    }

    fn object(&mut self, properties: &[Property<'_>]) -> &mut Self {
        let is_tall = |property: &Property<'_>| {
            matches!(
                property,
                Property::Keyed(_, ExprNode { kind: ExprKind::Arrow(_) | ExprKind::New(..), .. })
            )
        };
        if properties.len() > MOST_INLINE_PROPERTIES
            || (properties.len() > 1 && properties.iter().any(is_tall))
        {
            self.write("{").indent += 1;
            for property in properties {
                self.line().property(property).write(",");
            }
            self.indent -= 1;
            return self.line().write("}");
        }
        self.write("{");
        for (position, property) in properties.iter().enumerate() {
            self.write(if position == 0 { " " } else { ", " }).property(property);
        }
        self.write(if properties.is_empty() { "}" } else { " }" })
    }

    fn property(&mut self, property: &Property<'_>) -> &mut Self {
        use Precedence::Lowest;
        match *property {
            Property::Spread(object) => self.write("...").expr(object, Lowest),
            Property::Keyed(key, value) => match (plain_key(key), value.kind) {
                (Some(key), ExprKind::Var(name)) if key == name.as_str() => self.write(key),
                (Some(key), _) => self.write(key).write(": ").expr(value, Lowest),
                (None, _) => self.write("[").expr(key, Lowest).write("]: ").expr(value, Lowest),
            },
        }
    }
}
