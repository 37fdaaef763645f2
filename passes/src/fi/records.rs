//! Selection and update.

use fiplus_ir::direct::Expr;
use fiplus_ir::surface::Ident;
use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Diagnostic, Span, fi};

use super::coerce::Named;
use super::parts::{Choice, KEPT};
use super::print::brief;
use super::{Checked, Checker, Typed};

impl<'a> Checker<'a> {
    pub(super) fn select(&mut self, record: Typed<'a>, label: Ident<'a>, span: Span) -> Checked<Typed<'a>> {
        let Some(choice) = self.field(record.ty, label)? else {
            return self.method(record, label, span)?.map_or_else(|| self.no_field(record.ty, label), Ok);
        };
        let expr = self.take(record.expr, &choice, &has_field(label), span)?;
        Ok(Typed { expr, ty: choice.chosen.evidence })
    }

    /// The new value may have a subtype of the field's type, which the field then has.
    pub(super) fn update(
        &mut self,
        record: Typed<'a>,
        label: Ident<'a>,
        written: &fi::Expr<'a>,
        span: Span,
    ) -> Checked<Typed<'a>> {
        let Some(choice) = self.field(record.ty, label)? else { return self.no_field(record.ty, label) };
        let (value, old) = (self.infer(written)?, choice.chosen.evidence);
        if self.derive(value.ty, old, written.span)?.is_none() {
            let message =
                format!("the new value has type `{}`, but `{}` is needed", brief(value.ty), brief(old));
            let help = format!("`,, {{{} = …}}` overrides a field with a value of any type", label.name);
            return self.fail(Diagnostic::error(written.span, message).help(help));
        }
        self.warn_of_update(&choice, &has_field(label), span)?;
        self.spend(4 * KEPT * choice.chosen.path.len(), span)?;
        let (field, mut named) =
            (Typed { ty: self.cx.record(label.name, value.ty), ..value }, Named::default());
        let updated = self.rebuild(record, &choice.chosen.path, field, &mut named, span);
        Ok(Typed { expr: self.at(span).block(named.bindings, updated.expr), ..updated })
    }

    /// The value with another part at the end of a path, and all its other parts as they were.
    fn rebuild(
        &self,
        whole: Typed<'a>,
        path: &[u32],
        part: Typed<'a>,
        named: &mut Named<'a>,
        span: Span,
    ) -> Typed<'a> {
        let build = self.at(span);
        let pair: Expr<'a> = build.var(self.name(whole.expr, named));
        let (TypeKind::And(left, right), [half, rest @ ..]) = (whole.ty.kind, path) else { return part };
        let mut halves =
            [(0, left), (1, right)].map(|(half, ty)| Typed { expr: build.select(pair, half), ty });
        halves[*half as usize] = self.rebuild(halves[*half as usize], rest, part, named, span);
        self.merge(halves[0], halves[1], span)
    }

    fn field(&mut self, record: Type<'a>, wanted: Ident<'a>) -> Checked<Option<Choice<'a, Type<'a>>>> {
        self.choose(record, wanted.span, |_, part| match part.kind {
            TypeKind::Record { label, field } if label == wanted.name => Ok(Some(field)),
            _ => Ok(None),
        })
    }

    fn no_field<T>(&mut self, record: Type<'a>, Ident { name, span }: Ident<'a>) -> Checked<T> {
        let labels = record.components().into_iter().filter_map(|part| match part.kind {
            TypeKind::Record { label, .. } => Some(label.as_str()),
            _ => None,
        });
        let error = Diagnostic::error(span, format!("`{}` has no field `{name}`", brief(record)));
        self.fail(error.suggest(name.as_str(), labels))
    }
}

fn has_field(label: Ident<'_>) -> String {
    format!("has the field `{}`", label.name)
}
