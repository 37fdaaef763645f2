//! The verifier of `surface`: modules are in order, and only the sugar that the program admits to remains.

use super::*;
use crate::{Cx, Diagnostic};

impl<'a> Program<'a> {
    pub fn verify(&self, cx: Cx<'a>) -> Result<(), Diagnostic> {
        let mut verifier = Verifier { sugar: self.sugar, fault: None };
        verifier.require(!self.modules.is_empty(), self.result.span, "the program has no main module");
        for (index, module) in self.modules.iter().enumerate() {
            for item in module.items {
                if let Item::Open { name, module } = *item {
                    verifier.require(
                        module < index,
                        name.span,
                        "a module opens one that does not come before it",
                    );
                }
            }
        }
        self.rewrite(cx, &mut verifier);
        verifier.fault.map_or(Ok(()), Err)
    }
}

struct Verifier<'a> {
    sugar: &'a [Sugar],
    fault: Option<Diagnostic>,
}

impl Verifier<'_> {
    fn require(&mut self, holds: bool, span: Span, otherwise: &str) {
        if !holds {
            self.fault.get_or_insert_with(|| Diagnostic::error(span, otherwise));
        }
    }

    fn found(&mut self, sugar: Sugar, span: Span) {
        if !self.sugar.contains(&sugar) {
            self.require(false, span, &format!("sugar remains after its pass: {sugar:?}"));
        }
    }
}

impl<'a> Rewrite<'a> for Verifier<'a> {
    fn item(&mut self, item: Item<'a>) -> Item<'a> {
        if let Item::Interface { alias, .. } = item {
            self.found(Sugar::Interfaces, alias.name.span);
            self.require(
                matches!(alias.body.kind, TypeKind::Record(_)),
                alias.body.span,
                "an interface's body is no record type",
            );
        }
        item
    }

    fn binding(&mut self, binding: Binding<'a>) -> Binding<'a> {
        if binding.result.is_none() && binding.type_params.len() + binding.params.len() > 0 {
            self.found(Sugar::Parameters, binding.name.span);
        }
        binding
    }

    fn field(&mut self, field: Field<'a>) -> Field<'a> {
        match field.kind {
            FieldKind::Plain => {}
            FieldKind::Default(_) => {
                self.require(!field.is_override, field.span, "a default pattern overrides")
            }
            FieldKind::Method { .. } => self.found(Sugar::MethodPatterns, field.span),
        }
        if !field.params.is_empty() {
            self.found(Sugar::Parameters, field.span);
        }
        field
    }

    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let span = expr.span;
        match expr.kind {
            ExprKind::Curried(..) => self.found(Sugar::Parameters, span),
            ExprKind::Construct(..) => self.found(Sugar::Constructors, span),
            ExprKind::Document(_) => self.found(Sugar::Documents, span),
            ExprKind::Var(Name::NONE) => self.require(false, span, "a variable has no name"),
            ExprKind::Merge([] | [_]) => self.require(false, span, "a merge has fewer than two operands"),
            ExprKind::Switch(_, _, []) => self.require(false, span, "a switch has no case"),
            ExprKind::Update(_, []) => self.require(false, span, "an update has no label"),
            ExprKind::Unary(Unary::Base(operator), _) => {
                self.require(operator.arity() == 1, span, "a binary operator has one operand")
            }
            ExprKind::Binary(Binary::Base(operator), ..) => {
                self.require(operator.arity() == 2, span, "a unary operator has two operands")
            }
            _ => {}
        }
        expr
    }

    fn ty(&mut self, ty: Type<'a>) -> Type<'a> {
        match ty.kind {
            TypeKind::Record(fields) if fields.iter().any(|field| field.optional) => {
                self.found(Sugar::OptionalFields, ty.span)
            }
            TypeKind::Forall([], _) => self.require(false, ty.span, "a forall has no parameter"),
            _ => {}
        }
        ty
    }
}

#[cfg(test)]
mod tests;
