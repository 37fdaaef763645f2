//! The printed result, which follows the static type and forces whatever it shows.

use fiplus_ir::types::{THUNK, Type, TypeKind};

use crate::scope::Types;
use crate::value::{Part, Value};
use crate::{Evaluator, Result};

impl<'a> Evaluator<'a> {
    pub(crate) fn print(
        &self,
        value: &Value<'a>,
        ty: Type<'a>,
        types: &Types<'a>,
        out: &mut String,
    ) -> Result<()> {
        self.tick()?;
        self.make_room(out.len())?;
        let value = &self.demand(value, ty, types)?;
        let mut show = |before: &str, value: &Value<'a>, ty, after: &str| {
            out.push_str(before);
            self.print(value, ty, types, out).map(|()| out.push_str(after))
        };
        let text = match ty.kind {
            _ if ty.is_top_like => "{}",
            TypeKind::And(left, right) if right.is_top_like => return show("", value, left, ""),
            TypeKind::And(left, right) if left.is_top_like => return show("", value, right, ""),
            TypeKind::And(left, right) => {
                show("(", value, left, " , ")?;
                return show("", value, right, ")");
            }
            TypeKind::Record { label, field } if label.as_str() == THUNK => {
                return show("", &self.field(value, ty, types)?, field, "");
            }
            TypeKind::Record { label, field } => {
                return show(&format!("{{ {label} = "), &self.field(value, ty, types)?, field, " }");
            }
            TypeKind::Arrow { is_trait: true, .. } => "<trait>",
            TypeKind::Arrow { .. } | TypeKind::Forall { .. } => "<function>",
            TypeKind::Ref(_) => "<ref>",
            TypeKind::Fix { .. } => "<object>",
            TypeKind::Bot => return Err(self.failure_of(value)),
            kind => match (kind, self.read(value, ty, types)?) {
                (TypeKind::Or(side, _), Part::Left(held)) | (TypeKind::Or(_, side), Part::Right(held)) => {
                    return show("", &held, side, "");
                }
                (TypeKind::Array(element), Part::Array(elements)) => {
                    for (position, each) in elements.iter().enumerate() {
                        show(if position == 0 { "[" } else { "; " }, each, element, "")?;
                    }
                    if elements.is_empty() { "[]" } else { "]" }
                }
                (_, other) => &other.scalar()?.printed(),
            },
        };
        out.push_str(text);
        Ok(())
    }
}
