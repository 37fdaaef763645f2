//! Parameters of terms, of types and of traits.

use super::Parser;
use crate::surface::{NamedParam, Param, ParamKind, SelfParam, TypeParam};
use crate::syntax::Parsed;

impl<'a> Parser<'a> {
    /// Any number of type parameters. After `/\` and `forall` no others can follow, so `_` is one too.
    pub(super) fn type_params(&mut self, stand_alone: bool) -> Parsed<&'a [TypeParam<'a>]> {
        let mut params = Vec::new();
        loop {
            let param = if self.peek() == "(" && (stand_alone || self.text(self.at + 2) == "*") {
                self.group(|parser| {
                    let name = if stand_alone { parser.binder(Self::type_name) } else { parser.type_name() }?;
                    parser.expect("*")?;
                    Ok(TypeParam { name, constraint: Some(parser.ty()?) })
                })?
            } else if self.is_upper_name(self.at) || stand_alone && (params.is_empty() || self.peek() == "_")
            {
                TypeParam { name: self.binder(Self::type_name)?, constraint: None }
            } else {
                return Ok(self.cx.list(params));
            };
            self.link()?;
            params.push(param);
        }
    }

    /// Any number of parameters.
    pub(super) fn params(&mut self) -> Parsed<&'a [Param<'a>]> {
        let mut params = Vec::new();
        loop {
            let start = self.span();
            let kind = match self.peek() {
                "(" => self.group(|parser| {
                    let name = parser.binder(Self::term_name)?;
                    parser.expect(":")?;
                    Ok(ParamKind::Plain(name, Some(parser.ty()?)))
                })?,
                "{" => self.group(Self::named_params)?,
                word if word == "_" || self.is_name(self.at) => {
                    ParamKind::Plain(self.binder(Self::term_name)?, None)
                }
                _ => return Ok(self.cx.list(params)),
            };
            self.link()?;
            params.push(Param { kind, span: self.since(start) });
        }
    }

    fn named_params(&mut self) -> Parsed<ParamKind<'a>> {
        let mut wildcard = false;
        let fields = self.separated(|parser| {
            let field = if parser.peek() == ".." { None } else { Some(parser.named_param()?) };
            wildcard = parser.eat("..");
            if wildcard && parser.peek() != "}" { Err(parser.expected("`}`")) } else { Ok(field) }
        })?;
        Ok(ParamKind::Named { fields: self.cx.list(fields.into_iter().flatten()), wildcard })
    }

    fn named_param(&mut self) -> Parsed<NamedParam<'a>> {
        self.link()?;
        let name = self.term_name()?;
        if self.eat(":") {
            Ok(NamedParam::Required(name, self.ty()?))
        } else if self.eat("=") {
            Ok(NamedParam::Optional(name, self.expr()?))
        } else {
            Err(self.expected("`:` and a type, or `=` and a default"))
        }
    }

    /// `[self: S]`, if it is there.
    pub(super) fn self_param(&mut self) -> Parsed<Option<SelfParam<'a>>> {
        let inside =
            |parser: &mut Self| Ok(SelfParam { name: parser.term_name()?, ty: parser.after(":", Self::ty)? });
        (self.peek() == "[").then(|| self.group(inside)).transpose()
    }
}
