//! Record literals and projection.

use fiplus_ir::core::{Expr, ExprKind};
use fiplus_ir::surface::{self, Field, FieldKind, Ident, ParamKind};
use fiplus_ir::types::{Holder, Type, TypeKind};
use fiplus_ir::{Cx, Diagnostic, Name, Span};
use indexmap::IndexSet;

use super::expected::{Defaults, Expected};
use super::functions::untyped;
use super::{Checked, Checker, all};

impl<'a> Checker<'a> {
    pub(super) fn record(
        &mut self,
        fields: &[Field<'a>],
        expected: Expected<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let draft = self.draft(fields, expected)?;
        let written = || self.cx.intersection(draft.iter().flatten().map(|field| field.ty));
        let provided = match expected.defaults {
            Defaults::Alone => Some(written()),
            Defaults::Skipped => None,
            Defaults::Beside(rest) => Some(rest),
        };
        let parts = all(fields.iter().zip(draft).map(|(field, checked)| match (checked, provided) {
            (None, Some(provided)) => {
                self.default_pattern(field, self.cx.intersection([expected.inherited, provided]), expected)
            }
            _ => Ok(Vec::from_iter(checked)),
        }))?;
        self.merge_values(parts.concat(), "two parts of this record", span)
    }

    /// The fields of a record literal, with a gap for each default pattern.
    fn draft(&mut self, fields: &[Field<'a>], expected: Expected<'a>) -> Checked<Vec<Option<Expr<'a>>>> {
        all(fields.iter().map(|field| match field.kind {
            FieldKind::Plain if field.params.is_empty() => {
                if let Some(error) = self.outside_signature(field, expected.ty) {
                    return self.fail(error);
                }
                let value = self.expr(field.value, expected.field(self.cx, field.label.name))?;
                Ok(Some(self.field(field.label.name, value, field.span)))
            }
            FieldKind::Default(_) => Ok(None),
            _ => self.leftover_sugar(field.span),
        }))
    }

    /// Blames the label, which may be misspelt, when a parameter needs a type and the signature lacks the field.
    fn outside_signature(&self, field: &Field<'a>, signature: Type<'a>) -> Option<Diagnostic> {
        let label = field.label;
        let surface::ExprKind::Lambda(param, _) = field.value.kind else { return None };
        let ParamKind::Plain(name, None) = param.kind else { return None };
        if signature.kind == TypeKind::Top || self.cx.field_type(signature, label.name).is_some() {
            return None;
        }
        let mut unfoldings = signature.components().into_iter().filter_map(|part| self.cx.unfold(part));
        if unfoldings.any(|unfolded| self.cx.field_type(unfolded, label.name).is_some()) {
            let why = "a signature of several interfaces is not unfolded: `fold` each part, and merge them";
            return Some(untyped(name).note(why));
        }
        let error =
            untyped(name).also(label.span, format!("{} has no field `{}`", self.show(signature), label.name));
        Some(error.suggest(label.name.as_str(), own_labels(self.cx, signature).into_iter().map(Name::as_str)))
    }

    /// Elaboration decides which fields are lazy.
    pub(super) fn field(&self, label: Name<'a>, value: Expr<'a>, span: Span) -> Expr<'a> {
        self.node(ExprKind::Record { label, value, lazy: false }, self.cx.record(label, value.ty), span)
    }

    pub(super) fn project(
        &mut self,
        record: surface::Expr<'a>,
        label: Ident<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let (cx, record) = (self.cx, self.infer(record)?);
        let Some(ty) = cx.selected_type(record.ty, label.name) else {
            return self.fail(self.no_such_field(record.ty, label));
        };
        let project = |record| self.node(ExprKind::Project(record, label.name), ty, span);
        let unfold = |record, path: &Holder<'a>| {
            path.iter().fold(record, |record, &(recursive, unfolding)| {
                self.node(ExprKind::Unfold(self.upcast(record, recursive)), unfolding, span)
            })
        };
        Ok(match &cx.holders(record.ty, label.name)[..] {
            [] => project(record),
            [only] => project(unfold(record, only)),
            several => self.share(record, |record| {
                let parts = cx.list(several.iter().map(|holder| unfold(record, holder)));
                project(self.node(
                    ExprKind::Merge(parts),
                    cx.intersection(parts.iter().map(|part| part.ty)),
                    span,
                ))
            }),
        })
    }
}

/// The labels of the record components, each once.
pub(super) fn own_labels<'a>(cx: Cx<'a>, ty: Type<'a>) -> IndexSet<Name<'a>> {
    let label =
        |part: Type<'a>| if let TypeKind::Record { label, .. } = part.kind { Some(label) } else { None };
    cx.distinct_components(ty).into_iter().filter_map(label).collect()
}

/// The labels that can be projected.
pub(super) fn labels<'a>(cx: Cx<'a>, ty: Type<'a>) -> IndexSet<Name<'a>> {
    let (mut bodies, mut next) = (IndexSet::from([ty]), 0);
    while let Some(&body) = bodies.get_index(next) {
        bodies.extend(cx.recursive_components(body).into_iter().filter_map(|part| part.kind.payload()));
        next += 1;
    }
    bodies.into_iter().flat_map(|body| own_labels(cx, body)).collect()
}
