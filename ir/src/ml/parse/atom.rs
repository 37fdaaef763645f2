//! Applications, and the atoms that they are made of.

use super::{Parser, distinct};
use crate::Diagnostic;
use crate::literal::Literal;
use crate::ml::{Expr, ExprKind};
use crate::surface::Ident;
use crate::syntax::{Parsed, TokenKind};

impl<'a> Parser<'a> {
    pub(super) fn application(&mut self) -> Parsed<Expr<'a>> {
        if self.is_upper_name(self.at) {
            return self.injection();
        }
        let start = self.span();
        let mut applied = self.path()?;
        while let Some(argument) = self.argument()? {
            self.link()?;
            applied = self.node(ExprKind::Apply(applied, argument), start);
        }
        Ok(applied)
    }

    fn injection(&mut self) -> Parsed<Expr<'a>> {
        let tag = self.name("a tag")?;
        let Some(payload) = self.argument()? else { return Ok(self.bare_tag(tag)) };
        if let Some(extra) = self.argument()? {
            let error = Diagnostic::error(extra.span, "a tag carries only one value");
            return Err(Box::new(
                error.help(format!("make the values a tuple, as in `{} (a, b)`", tag.name)),
            ));
        }
        Ok(self.node(ExprKind::Inject(tag, payload), tag.span))
    }

    fn bare_tag(&mut self, tag: Ident<'a>) -> Expr<'a> {
        let unit = self.leaf(ExprKind::Literal(Literal::Unit), tag.span);
        self.leaf(ExprKind::Inject(tag, unit), tag.span)
    }

    fn argument(&mut self) -> Parsed<Option<Expr<'a>>> {
        use TokenKind::*;
        let starts = match self.peek() {
            "true" | "false" | "undefined" => true,
            "\\" | "if" | "case" | "toString" => {
                let help = "as an argument, this form needs parentheses around it";
                return Err(Box::new(self.expected("an argument or an operator").help(help)));
            }
            _ => self.is_name(self.at) || matches!(self.kind(), Int(_) | Double(_) | String(_) | Open(_)),
        };
        starts.then(|| self.path()).transpose()
    }

    /// An atom with its selections.
    pub(super) fn path(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let mut expr = self.atom()?;
        while let Some(label) = self.after(".", Self::label)? {
            self.link()?;
            expr = self.node(ExprKind::Select(expr, label), start);
        }
        Ok(expr)
    }

    fn atom(&mut self) -> Parsed<Expr<'a>> {
        let start = self.span();
        let kind = match self.peek() {
            "(" => match <[_; 1]>::try_from(self.parenthesised(Self::expr)?) {
                Ok([only]) => return Ok(only),
                Err(parts) if parts.is_empty() => ExprKind::Literal(Literal::Unit),
                Err(parts) => {
                    let field = |(part, number): (Expr<'a>, _)| (self.position(number, part.span), part);
                    ExprKind::Record(parts.into_iter().zip(1..).map(field).collect())
                }
            },
            "[" => ExprKind::Array(self.group(|parser| parser.list(Self::expr))?),
            "{" => self.group(Self::record)?,
            _ if self.is_upper_name(self.at) => return self.name("a tag").map(|tag| self.bare_tag(tag)),
            _ if self.is_name(self.at) => ExprKind::Var(self.name("a name")?.name),
            _ if self.eat("undefined") => ExprKind::Undefined,
            _ => ExprKind::Literal(self.source_literal()?),
        };
        Ok(self.node(kind, start))
    }

    /// What is between the braces of a record or an update.
    fn record(&mut self) -> Parsed<ExprKind<'a>> {
        if self.peek() == "}" || self.starts_definition(self.at) {
            return Ok(ExprKind::Record(self.fields()?));
        }
        let start = self.span();
        let mut record = self.expr()?;
        self.expect("with")?;
        if self.peek() == "}" {
            return Err(self.expected("a label"));
        }
        for (label, value) in self.fields()? {
            self.link()?;
            record = self.node(ExprKind::Update(record, label, value), start);
        }
        Ok(*record.kind)
    }

    fn fields(&mut self) -> Parsed<Vec<(Ident<'a>, Expr<'a>)>> {
        let field = |parser: &mut Self| {
            let label = parser.label()?;
            Ok((label, parser.function(label.span, "=")?))
        };
        let fields = self.list(|parser| parser.nested(field))?;
        distinct(fields.iter().map(|&(label, _)| label), "the label")?;
        Ok(fields)
    }
}
