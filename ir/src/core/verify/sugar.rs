//! The typing rules of the sugar forms.

use super::{Verdict, Verifier, require};
use crate::core::{Expr, Parameter, Sugar, Var};
use crate::types::{Base, Type, TypeKind};
use crate::{Diagnostic, Name, Span};

impl<'a> Verifier<'a> {
    pub(super) fn sugar(&mut self, expr: Expr<'a>, sugar: Sugar<'a>) -> Verdict {
        let (cx, span, form) = (self.cx, expr.span, sugar.form());
        require(self.sugar.contains(form), span, || format!("the sugar `{form:?}` should be gone by now"))?;
        match sugar {
            Sugar::Trait { this, parent: None, body } => self.under([this], body),
            Sugar::Trait { this, parent: Some(parent), body } => {
                self.scope.bind(this, span)?;
                let (input, output) = self.trait_operand(parent.value)?;
                self.subtype(this.ty, input, parent.value.span)?;
                self.equivalent(parent.var.ty, output, parent.value.span)?;
                self.subtype(output, parent.kept, parent.value.span)?;
                self.under([parent.var], body)?;
                self.scope.unbind(this);
                self.disjoint([parent.kept, body.ty], span)
            }
            Sugar::MergeTraits(parts) => {
                let outputs = parts.iter().map(|part| Ok(self.trait_operand(part)?.1));
                let outputs = outputs.collect::<Verdict<Vec<_>>>()?;
                self.disjoint(outputs, span)
            }
            Sugar::New(value) => {
                let (input, output) = self.trait_operand(value)?;
                self.subtype(output, input, span)
            }
            Sugar::Rename { value, from, to } => self.rename(expr, value, from, to),
            Sugar::Update { record, kept, fields } => {
                self.upcast(record, kept)?;
                self.expr(fields)?;
                self.disjoint([kept, fields.ty], span)?;
                self.subtype(cx.intersection([kept, fields.ty]), record.ty, span)
            }
            Sugar::Exclude(value) => self.upcast(value, expr.ty),
            Sugar::Sequence(first, second) => {
                self.typed(first, cx.base(Base::Unit))?;
                self.expr(second)
            }
            Sugar::Parameters { record, fields, body } => {
                self.scope.check_var(record, span)?;
                fields.iter().try_for_each(|field| self.parameter(record, field, span))?;
                self.under(fields.iter().map(|field| field.var), body)
            }
            Sugar::Open { record, fields, body } => {
                self.path(record, record.ty)?;
                for field in fields {
                    self.equivalent(
                        field.ty,
                        present(cx.selected_type(record.ty, field.name), field.name, span)?,
                        span,
                    )?;
                }
                self.under(fields.iter().copied(), body)
            }
            Sugar::Alias(var, path, body) => {
                self.path(path, var.ty)?;
                self.under([var], body)
            }
        }
    }

    /// A path is copied to each of its uses.
    fn path(&mut self, path: Expr<'a>, ty: Type<'a>) -> Verdict {
        let before = self.scope.binders();
        self.typed(path, ty)?;
        require(self.scope.binders() == before, path.span, || {
            "this binds a variable, so it is not a path".to_owned()
        })
    }

    /// Checks a trait, and gives its input and output.
    fn trait_operand(&mut self, value: Expr<'a>) -> Verdict<(Type<'a>, Type<'a>)> {
        self.expr(value)?;
        let sides = self.cx.trait_sides(value.ty);
        sides.ok_or_else(|| Diagnostic::error(value.span, format!("`{}` is not a trait", value.ty)).into())
    }

    fn rename(&mut self, expr: Expr<'a>, value: Expr<'a>, from: Name<'a>, to: Name<'a>) -> Verdict {
        let (cx, span) = (self.cx, expr.span);
        self.expr(value)?;
        let renamed = |ty| {
            let (rest, moved) = (
                cx.without_labels(ty, &|label| label == from),
                cx.record(to, present(cx.field_type(ty, from), from, span)?),
            );
            Ok::<_, Diagnostic>([rest, moved])
        };
        let sides = cx.trait_sides(value.ty).filter(|_| cx.field_type(value.ty, from).is_none());
        let parts = renamed(sides.map_or(value.ty, |(_, output)| output))?;
        self.disjoint(parts, span)?;
        let output = cx.intersection(parts);
        let implied = sides.map_or(output, |(input, _)| {
            cx.arrow(renamed(input).map_or(input, |parts| cx.intersection(parts)), output)
        });
        self.equivalent(expr.ty, implied, span)
    }

    fn parameter(&mut self, record: Var<'a>, field: &Parameter<'a>, span: Span) -> Verdict {
        let (cx, mut given) = (self.cx, field.var.ty);
        if let Some(default) = field.default {
            self.typed(default, given)?;
            given = cx.ty(TypeKind::Or(given, cx.base(Base::Unit)));
        }
        self.subtype(record.ty, cx.record(field.var.name, given), span)
    }
}

fn present<'a>(field: Option<Type<'a>>, label: Name<'a>, span: Span) -> Result<Type<'a>, Diagnostic> {
    field.ok_or_else(|| Diagnostic::error(span, format!("there is no field `{label}`")))
}
