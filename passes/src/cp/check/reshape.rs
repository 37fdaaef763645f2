//! The forms that make a record or a trait from another: exclusion, difference, renaming and update.

use fiplus_ir::Span;
use fiplus_ir::core::{Expr, Sugar};
use fiplus_ir::surface::{self, Ident};
use fiplus_ir::types::{Type, TypeKind};
use rustc_hash::FxHashSet;

use super::traits::as_trait;
use super::{Checked, Checker, all};

impl<'a> Checker<'a> {
    /// `e \\ T`
    pub(super) fn exclude_type(
        &mut self,
        value: surface::Expr<'a>,
        taken: surface::Type<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let (value, taken) = (self.infer(value), self.resolve(taken));
        let (value, taken) = (value?, taken?);
        // A trait type takes a whole trait out of an intersection.
        let names_a_trait = taken.components().iter().any(|part| matches!(part.kind, TypeKind::Arrow { .. }));
        let value = if names_a_trait { value } else { self.as_one_trait(value) };
        let ty = self.on_output(value.ty, |this, output| this.difference(output, taken, span))?;
        Ok(self.sugar(Sugar::Exclude(value), ty, span))
    }

    /// `e \ l`
    pub(super) fn exclude_label(
        &mut self,
        value: surface::Expr<'a>,
        label: Ident<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let value = self.infer(value).map(|value| self.as_one_trait(value))?;
        let ty = self.on_output(value.ty, |this, output| Ok(this.take_field(output, label, span)?.0))?;
        Ok(self.sugar(Sugar::Exclude(value), ty, span))
    }

    /// `a \- b`
    pub(super) fn subtract(&mut self, value: Expr<'a>, other: Expr<'a>, span: Span) -> Checked<Expr<'a>> {
        let [value, other] = self.rivals(value, other);
        let ty = self.remainder(value.ty, other.ty, span)?;
        Ok(self.sugar(Sugar::Exclude(value), ty, span))
    }

    /// The operands of `a \- b`. Intersections of traits are merged if they have no difference as functions.
    pub(super) fn rivals(&self, value: Expr<'a>, other: Expr<'a>) -> [Expr<'a>; 2] {
        let merged = self
            .cx
            .difference(value.ty, other.ty)
            .is_err()
            .then(|| [value, other].map(|side| self.as_one_trait(side)));
        merged.filter(|sides| sides.iter().all(|side| as_trait(side.ty).is_some())).unwrap_or([value, other])
    }

    /// The type of `a \- b`.
    pub(super) fn remainder(&mut self, from: Type<'a>, taken: Type<'a>, span: Span) -> Checked<Type<'a>> {
        match (as_trait(from), as_trait(taken)) {
            (Some(_), Some((_, taken))) => {
                self.on_output(from, |this, output| this.difference(output, taken, span))
            }
            _ => self.difference(from, taken, span),
        }
    }

    /// `e [from <- to]`
    pub(super) fn rename(
        &mut self,
        value: surface::Expr<'a>,
        from: Ident<'a>,
        to: Ident<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let (cx, value) = (self.cx, self.infer(value).map(|value| self.as_one_trait(value))?);
        let mut ty = self.on_output(value.ty, |this, output| {
            let (rest, field) = this.take_field(output, from, span)?;
            let parts = [(rest, value.span), (cx.record(to.name, field), to.span)];
            this.disjoint_union(parts, "the renamed field and the others")
        })?;
        if let Some((input, output)) = as_trait(ty)
            && cx.field_type(input, from.name).is_some()
        {
            let (rest, field) = self.take_field(input, from, span)?;
            ty = self.trait_type(cx.intersection([rest, cx.record(to.name, field)]), output);
        }
        Ok(self.sugar(Sugar::Rename { value, from: from.name, to: to.name }, ty, span))
    }

    /// `{e with l = v; …}`
    pub(super) fn update(
        &mut self,
        record: surface::Expr<'a>,
        updates: &[(Ident<'a>, surface::Expr<'a>)],
        span: Span,
    ) -> Checked<Expr<'a>> {
        let (cx, record) = (self.cx, self.infer(record)?);
        let (mut replaced, mut partly_replaced) = (FxHashSet::default(), Vec::new());
        let fields = all(updates.iter().map(|&(label, value)| {
            let (old, value) = (self.present_field(record.ty, label), self.infer(value));
            let (old, mut value) = (old?, value?);
            if cx.is_subtype(value.ty, old) || !cx.is_subtype(old, value.ty) {
                value = self.coerce(value, old, &format!("the new value of `{}`", label.name))?;
                replaced.insert(label.name);
            } else {
                partly_replaced.push(cx.record(label.name, value.ty));
            }
            Ok(self.field(label.name, value, label.span.to(value.span)))
        }))?;
        let fields = self.merge_values(fields, "two parts of this update", span)?;
        let mut kept = cx.without_labels(record.ty, &|label| replaced.contains(&label));
        if !partly_replaced.is_empty() {
            kept = self.difference(kept, cx.intersection(partly_replaced), span)?;
        }
        let parts = [(kept, record.span), (fields.ty, span)];
        let updated = self.disjoint_union(parts, "the new fields and the rest of the record")?;
        match self.mismatch(span, "the updated record", updated, record.ty) {
            Some(error) => self.fail(error),
            None => Ok(self.sugar(Sugar::Update { record, kept, fields }, record.ty, span)),
        }
    }

    /// Changes the output of a trait type, and the whole of any other type.
    fn on_output(
        &mut self,
        ty: Type<'a>,
        change: impl FnOnce(&mut Self, Type<'a>) -> Checked<Type<'a>>,
    ) -> Checked<Type<'a>> {
        match as_trait(ty) {
            Some((input, output)) => change(self, output).map(|output| self.trait_type(input, output)),
            None => change(self, ty),
        }
    }

    /// What is left without a field, and that field's type.
    fn take_field(&mut self, ty: Type<'a>, label: Ident<'a>, span: Span) -> Checked<(Type<'a>, Type<'a>)> {
        let field = self.present_field(ty, label)?;
        Ok((self.difference(ty, self.cx.record(label.name, self.cx.bot()), span)?, field))
    }

    fn present_field(&mut self, ty: Type<'a>, label: Ident<'a>) -> Checked<Type<'a>> {
        self.cx.field_type(ty, label.name).map_or_else(|| self.fail(self.no_such_field(ty, label)), Ok)
    }
}
