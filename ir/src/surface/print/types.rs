//! Types as written.

use super::Printer;
use super::levels::{ANY, TYPE_ATOM, type_level};
use crate::surface::{Type, TypeKind, TypeParam};

impl Printer {
    pub(super) fn type_param(&mut self, param: &TypeParam<'_>) -> &mut Self {
        match param.constraint {
            None => self.name(param.name),
            constraint => self.text("(").name(param.name).annotation(" * ", constraint).text(")"),
        }
    }

    pub(super) fn annotation(&mut self, mark: &str, ty: Option<Type<'_>>) -> &mut Self {
        self.each(ty, |out, ty| out.text(mark).ty(ty, ANY))
    }

    pub(super) fn ty(&mut self, ty: Type<'_>, at_least: u8) -> &mut Self {
        use TypeKind::*;
        let level = type_level(ty);
        if level < at_least {
            return self.text("(").ty(ty, ANY).text(")");
        }
        match ty.kind {
            Base(crate::types::Base::Unit) => self.text("()"),
            Base(base) => self.text(&format!("{base:?}")),
            Top => self.text("Top"),
            Bot => self.text("Bot"),
            Name(name) => self.text(name.as_str()),
            Arrow(param, result) => self.ty(param, level + 1).text(" -> ").ty(result, level),
            And(left, right) => self.ty(left, level).text(" & ").ty(right, level + 1),
            Or(left, right) => self.ty(left, level).text(" | ").ty(right, level + 1),
            Difference(left, right) => self.ty(left, level).text(" \\ ").ty(right, level + 1),
            Forall(params, body) => {
                self.text("forall ").separated(params, " ", Self::type_param).text(". ").ty(body, ANY)
            }
            Fix(name, body) => self.text("fix ").name(name).text(". ").ty(body, ANY),
            Record([]) => self.text("{}"),
            Record(fields) => {
                self.text("{ ").separated(fields, "; ", |out, field| {
                    out.name(field.label).text(if field.optional { "?: " } else { ": " }).ty(field.ty, ANY)
                });
                self.text(" }")
            }
            Array(element) => self.text("[").ty(element, ANY).text("]"),
            Ref(contents) => self.text("Ref ").ty(contents, TYPE_ATOM),
            Trait(input, output) => self
                .text("Trait<")
                .each(input, |out, input| out.ty(input, ANY).text(" => "))
                .ty(output, ANY)
                .text(">"),
            Apply(alias, argument) => self.ty(alias, level).text(" ").ty(argument, TYPE_ATOM),
            ApplySort(alias, first, second) => {
                self.ty(alias, level).text("<").ty(first, ANY).annotation(" => ", second).text(">")
            }
        }
    }
}
