//! Traits: literals, inheritance, `new` and `^`.

use fiplus_ir::core::{Expr, Parent, Sugar};
use fiplus_ir::surface::{self, Trait};
use fiplus_ir::types::{Type, TypeKind};
use fiplus_ir::{Diagnostic, Name, Span};
use rustc_hash::FxHashSet;

use super::calls::parts;
use super::default_patterns::for_each_field;
use super::expected::Expected;
use super::records::own_labels;
use super::{Checked, Checker};

/// The input and output of `Trait<I => O>`.
pub(super) fn as_trait(ty: Type<'_>) -> Option<(Type<'_>, Type<'_>)> {
    trait_sides(ty.kind)
}

fn trait_sides(kind: TypeKind<'_>) -> Option<(Type<'_>, Type<'_>)> {
    if let TypeKind::Arrow { param, result, is_trait: true } = kind { Some((param, result)) } else { None }
}

/// A trait, or an intersection of traits taken as their merge.
struct Traits<'a> {
    sides: Vec<(Type<'a>, Type<'a>)>,
    input: Type<'a>,
    output: Type<'a>,
}

impl<'a> Checker<'a> {
    pub(super) fn trait_type(&self, input: Type<'a>, output: Type<'a>) -> Type<'a> {
        self.cx.ty(TypeKind::Arrow { param: input, result: output, is_trait: true })
    }

    pub(super) fn trait_literal(
        &mut self,
        written: &Trait<'a>,
        expected: Expected<'a>,
        span: Span,
    ) -> Checked<Expr<'a>> {
        let cx = self.cx;
        let self_type = written.this.and_then(|this| this.ty).map(|ty| self.resolve(ty)).transpose();
        let signature = written.implements.map(|ty| self.resolve(ty)).transpose()?;
        let (implied, mut of_body) = expected.function(cx);
        let self_type = self_type?.or(implied).or(written.this.and(signature)).unwrap_or_else(|| cx.top());
        if let Some(signature) = signature {
            // In an intersection only records would be found, so any other signature that says it all stays alone.
            let is_records = matches!(signature.kind, TypeKind::Record { .. } | TypeKind::And(..));
            let ty = if !is_records && cx.is_subtype(signature, of_body.ty) {
                signature
            } else {
                cx.intersection([of_body.ty, signature])
            };
            of_body = Expected { ty, folds: true, signature, ..of_body };
        }
        let (this, parent, body) = self.scoped(|checker| {
            let this = checker.declare(written.this.map_or(Name::NONE, |this| this.name.name), self_type);
            let parent =
                written.inherits.map(|parent| checker.parent(parent, self_type, written.body)).transpose()?;
            let inherited = parent.map_or(cx.top(), |parent| parent.kept);
            let body = checker.expr(written.body, Expected { inherited, ..of_body })?;
            Ok((this, parent, body))
        })?;
        let output = match parent {
            Some(parent) => self.extend(parent, body, written.body)?,
            None => body.ty,
        };
        if let (Some(signature), Some(place)) = (signature, written.implements)
            && let Some(fault) = cx.why_not_subtype(output, signature)
        {
            let error = Diagnostic::error(
                place.span,
                format!("this trait does not implement {}", self.show(signature)),
            )
            .label(format!("the trait provides {}", self.show(output)));
            return self.fail(self.explain_mismatch(error, &fault, signature));
        }
        Ok(self.sugar(Sugar::Trait { this, parent, body }, self.trait_type(self_type, output), span))
    }

    /// Checks what a trait inherits, and binds `super`.
    fn parent(
        &mut self,
        inherited: surface::Expr<'a>,
        self_type: Type<'a>,
        body: surface::Expr<'a>,
    ) -> Checked<&'a Parent<'a>> {
        let (cx, value) = (self.cx, self.infer(inherited)?);
        let Traits { input, output, .. } = self.traits(value, "only a trait can be inherited")?;
        if let Some(fault) = cx.why_not_subtype(self_type, input) {
            let [needed, found] = self.show_together([input, self_type]);
            let error = Diagnostic::error(
                value.span,
                "the inherited trait needs more of self than this trait asks for",
            )
            .label(format!("this needs {needed}, but the self type is {found}"))
            .help(format!(
                "ask for it too: `trait [self: {}] …`",
                self.show(cx.intersection([self_type, input])).trim_matches('`')
            ));
            return self.fail(self.explain_mismatch(error, &fault, input));
        }
        let mut overridden = FxHashSet::default();
        for_each_field(body, &mut |field| {
            let label = field.label;
            if field.is_override
                && overridden.insert(label.name)
                && cx.components_labelled(output, label.name).is_empty()
            {
                let warning = Diagnostic::warning(label.span, format!("`{}` overrides nothing", label.name))
                    .label("the inherited trait has no such field");
                self.warn(
                    warning
                        .suggest(label.name.as_str(), own_labels(cx, output).into_iter().map(Name::as_str)),
                );
            }
        });
        let kept = if overridden.is_empty() {
            output
        } else {
            cx.without_labels(output, &|label| overridden.contains(&label))
        };
        Ok(cx.alloc(Parent { value, var: self.declare(cx.name("super"), output), kept }))
    }

    /// The output of a trait that has a parent.
    fn extend(
        &mut self,
        parent: &Parent<'a>,
        body: Expr<'a>,
        written: surface::Expr<'a>,
    ) -> Checked<Type<'a>> {
        let Some(overlap) = self.cx.why_not_disjoint(parent.kept, body.ty) else {
            return Ok(self.cx.intersection([parent.kept, body.ty]));
        };
        let mut error = self.overlap(body.span, "this trait and the one that it inherits", overlap);
        if let (TypeKind::Record { label, .. }, TypeKind::Record { .. }) =
            (overlap.left.kind, overlap.right.kind)
        {
            let mut place = None;
            for_each_field(written, &mut |field| {
                place = place.or((field.label.name == label).then_some(field.label.span))
            });
            error =
                self.overlap(place.unwrap_or(body.span), "this trait and the one that it inherits", overlap);
            error = error.help(format!("to replace the inherited field, write `override` before `{label}`"));
        }
        self.fail(error.also(parent.value.span, format!("this provides {}", self.show(overlap.left))))
    }

    /// `new t`
    pub(super) fn instantiate(&mut self, operand: surface::Expr<'a>, span: Span) -> Checked<Expr<'a>> {
        let value = self.infer(operand)?;
        let Traits { input, output, .. } = self.traits(value, "only a trait can be instantiated")?;
        let Some(fault) = self.cx.why_not_subtype(output, input) else {
            return Ok(self.sugar(Sugar::New(value), output, span));
        };
        let [needed, provided] = self.show_together([fault.component, output]);
        let error = Diagnostic::error(
            value.span,
            format!("this trait needs {needed} of its self, but does not provide it"),
        )
        .label(format!("it provides {provided}"))
        .help("merge it with a trait that provides the rest");
        self.fail(self.explain_mismatch(error, &fault, fault.component))
    }

    /// `t ^ e`
    pub(super) fn forward(&mut self, value: Expr<'a>, this: Expr<'a>, span: Span) -> Checked<Expr<'a>> {
        let traits = self.traits(value, "the left of `^` must be a trait")?;
        self.call(value, &traits.sides, this, "the self given to the trait", span)
    }

    /// An intersection of traits with disjoint outputs as their merge, and any other value as it is.
    pub(super) fn as_one_trait(&self, value: Expr<'a>) -> Expr<'a> {
        let cx = self.cx;
        let TypeKind::And(..) = value.ty.kind else { return value };
        let Ok(sides) = parts(cx, value.ty, trait_sides) else { return value };
        let output = sides.iter().try_fold(cx.top(), |earlier, &(_, output)| {
            cx.is_disjoint(earlier, output).then(|| cx.intersection([earlier, output]))
        });
        let input = cx.intersection(sides.iter().map(|side| side.0));
        output.map_or(value, |output| self.upcast(value, self.trait_type(input, output)))
    }

    fn traits(&mut self, value: Expr<'a>, message: &str) -> Checked<Traits<'a>> {
        let sides = parts(self.cx, value.ty, trait_sides).or_else(|other| {
            let error = self.wrong_form(value, message);
            self.fail(match other.kind {
                TypeKind::Arrow { param, .. } => {
                    error.help(format!("it still takes an argument of type {}", self.show(param)))
                }
                TypeKind::Forall { .. } => error.help("it still takes a type argument, such as `@Int`"),
                _ if other != value.ty => {
                    error.note(format!("its component {} is not a trait", self.show(other)))
                }
                _ => error,
            })
        })?;
        let output = self.disjoint_union(
            sides.iter().map(|side| (side.1, value.span)),
            "the traits in this intersection",
        )?;
        Ok(Traits { input: self.cx.intersection(sides.iter().map(|side| side.0)), output, sides })
    }
}
