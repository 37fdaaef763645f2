//! What stands in braces in an expression: a record or an update.

use super::Parser;
use crate::Diagnostic;
use crate::surface::{ExprKind, Field, FieldKind};
use crate::syntax::Parsed;

impl<'a> Parser<'a> {
    /// The inside of the braces.
    pub(super) fn record(&mut self) -> Parsed<ExprKind<'a>> {
        // `with` belongs to no other form, but an `=` before it may be that of a `let`.
        let is_update = self.peek() != "with"
            && self
                .siblings(self.at)
                .map(|index| self.text(index))
                .find(|text| matches!(*text, "with" | ";"))
                == Some("with");
        if !is_update {
            return Ok(ExprKind::Record(self.cx.list(self.separated(Self::field)?)));
        }
        let record = self.expr()?;
        self.expect("with")?;
        let updates = self.separated(|parser| {
            parser.link()?;
            let label = parser.label()?;
            parser.expect("=")?;
            Ok((label, parser.expr()?))
        })?;
        if updates.is_empty() {
            return Err(self.expected("a label"));
        }
        Ok(ExprKind::Update(record, self.cx.list(updates)))
    }

    fn field(&mut self) -> Parsed<Field<'a>> {
        self.link()?;
        self.nested(|parser| {
            let start = parser.span();
            let is_override = parser.eat("override");
            let kind = parser.field_kind()?;
            if is_override && matches!(kind, FieldKind::Default(_)) {
                let note = "a default pattern adds only the methods that are missing";
                return Err(Box::new(
                    Diagnostic::error(start, "a default pattern cannot override").note(note),
                ));
            }
            let (label, params) = (parser.label()?, parser.params()?);
            parser.expect("=")?;
            let value = parser.expr()?;
            Ok(Field { kind, is_override, label, params, value, span: parser.since(start) })
        })
    }

    /// All that comes before the label.
    fn field_kind(&mut self) -> Parsed<FieldKind<'a>> {
        let this = self.self_param()?;
        let kind = if this.is_some() && self.peek() != "@" || this.is_none() && self.eat("_") {
            FieldKind::Default(this)
        } else if this.is_some() && self.eat("@") || self.peek() == "(" {
            if self.peek() != "(" {
                return Err(self.expected("`(`"));
            }
            self.group(|parser| {
                Ok(FieldKind::Method { this, constructor: parser.label()?, params: parser.params()? })
            })?
        } else {
            return Ok(FieldKind::Plain);
        };
        self.expect(".")?;
        Ok(kind)
    }
}
