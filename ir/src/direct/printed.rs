//! How a result is shown, which its type no longer tells.

use std::fmt;

use crate::literal::quote;
use crate::omega::{Con, ConForm};
use crate::syntax::{Parsed, Reader, TokenKind};
use crate::types::Base;
use crate::{Cx, Name};

/// The most parts that a description may get from a type, which can be exponentially large.
const MAX_DERIVED: usize = 100_000;

/// A description of a finished value: showing it runs none of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Printed<'a> {
    Base(Base),
    /// A value of any type, shown as this text: `{}`, `<function>`.
    Opaque(Name<'a>),
    Array(&'a Printed<'a>),
    /// The value itself, as `{ label = value }`.
    Field(Name<'a>, &'a Printed<'a>),
    /// A pair, as `(a , b)`.
    Merge(&'a Printed<'a>, &'a Printed<'a>),
    /// A product, as `(a, b, c)`.
    Tuple(&'a [Printed<'a>]),
    /// A sum, as the alternative that it holds.
    Union(&'a [Printed<'a>]),
}

impl<'a> Printed<'a> {
    /// The plain way to show a value of this type, or `None` if the type is too large.
    pub fn of(cx: Cx<'a>, ty: Con<'a>) -> Option<Self> {
        Self::derive(cx, ty, &mut { MAX_DERIVED })
    }

    fn derive(cx: Cx<'a>, ty: Con<'a>, budget: &mut usize) -> Option<Self> {
        *budget = budget.checked_sub(1)?;
        let mut each = |types: &[Con<'a>]| {
            let parts: Option<Vec<_>> = types.iter().map(|&ty| Self::derive(cx, ty, budget)).collect();
            parts.map(|parts| cx.list(parts))
        };
        let text = match cx.whnf(ty).form {
            ConForm::Base(base) => return Some(Printed::Base(base)),
            ConForm::Product([]) => "{}",
            ConForm::Product(parts) => return each(parts).map(Printed::Tuple),
            ConForm::Sum(alternatives) => return each(alternatives).map(Printed::Union),
            ConForm::Array(element) => return each(&[element])?.first().map(Printed::Array),
            ConForm::Function(_) => "<function>",
            ConForm::Exists(..) => "<package>",
            ConForm::Ref(_) => "<ref>",
            ConForm::Exn => "<exception>",
            ConForm::Tag(_) => "<tag>",
            ConForm::Cont(_) => "<continuation>",
            _ => "<object>",
        };
        Some(Printed::Opaque(cx.name(text)))
    }

    /// Whether it describes the values of this type.
    pub fn fits(self, cx: Cx<'a>, ty: Con<'a>) -> bool {
        match (self, cx.whnf(ty).form) {
            (Printed::Opaque(_), _) => true,
            (Printed::Field(_, value), _) => value.fits(cx, ty),
            (Printed::Base(base), ConForm::Base(found)) => base == found,
            (Printed::Array(element), ConForm::Array(ty)) => element.fits(cx, ty),
            (Printed::Merge(a, b), ConForm::Product(&[left, right])) => a.fits(cx, left) && b.fits(cx, right),
            (Printed::Tuple(parts), ConForm::Product(types))
            | (Printed::Union(parts), ConForm::Sum(types)) => {
                parts.len() == types.len() && parts.iter().zip(types).all(|(part, &ty)| part.fits(cx, ty))
            }
            _ => false,
        }
    }
}

/// As a dump has it.
impl fmt::Display for Printed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = |open, parts: &[Printed<'_>], separator, close| {
            f.write_str(open)?;
            for (at, part) in parts.iter().enumerate() {
                write!(f, "{}{part}", if at == 0 { "" } else { separator })?;
            }
            f.write_str(close)
        };
        match *self {
            Printed::Base(base) => write!(f, "{base:?}"),
            Printed::Opaque(text) => f.write_str(&quote(text.as_str())),
            Printed::Array(element) => write!(f, "[{element}]"),
            Printed::Field(label, value) => write!(f, "{} = {value}", quote(label.as_str())),
            Printed::Merge(left, right) => write!(f, "({left} & {right})"),
            Printed::Tuple(parts) => list("{", parts, ", ", "}"),
            Printed::Union(alternatives) => list("<", alternatives, " | ", ">"),
        }
    }
}

impl<'a, S> Reader<'a, S> {
    pub(crate) fn printed(&mut self) -> Parsed<Printed<'a>> {
        let cx = self.cx;
        let part = |it: &mut Self| it.printed().map(|part| cx.alloc(part));
        self.nested(|it| match (it.kind(), it.peek()) {
            (&TokenKind::String(text), _) => {
                it.bump();
                Ok(it.after("=", part)?.map_or(Printed::Opaque(text), |value| Printed::Field(text, value)))
            }
            (_, "[") => it.group(part).map(Printed::Array),
            (_, "(") => it.group(|it| Ok(Printed::Merge(part(it)?, it.expect("&").and_then(|()| part(it))?))),
            (_, "{") => {
                it.group(|it| it.comma_separated(Self::printed)).map(|parts| Printed::Tuple(cx.list(parts)))
            }
            (_, "<") => {
                it.bump();
                let mut alternatives = Vec::new();
                while !it.peek().starts_with('>') && (alternatives.is_empty() || it.eat("|")) {
                    alternatives.push(it.printed()?);
                }
                it.close_angle().map(|()| Printed::Union(cx.list(alternatives)))
            }
            _ => [Base::Int, Base::Double, Base::String, Base::Bool, Base::Unit]
                .into_iter()
                .find(|base| it.eat(&format!("{base:?}")))
                .map(Printed::Base)
                .ok_or_else(|| it.expected("a way to print a value")),
        })
    }
}
