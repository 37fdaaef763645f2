//! The printed result. Values have no labels or tags, so this alone needs a type.

use fiplus_ir::kinded::{Field, Type, TypeKind};
use fiplus_ir::types::Base;

use super::Machine;
use super::rules::elements;
use super::value::{Contents, Value};
use crate::{Failure, Result};

impl<'c> Machine<'c> {
    pub(super) fn print(&self, value: &Value<'c>, ty: Type<'_>, out: &mut String) -> Result<()> {
        self.tick()?;
        self.make_room(out.len())?;
        match ty.kind {
            TypeKind::Base(base) => out.push_str(&value.scalar(base)?.printed()),
            TypeKind::Function(..) => out.push_str("<function>"),
            TypeKind::Array(element) => {
                self.print_parts(value, ["[", "; ", "]"], std::iter::repeat((None, element)), out)?;
            }
            TypeKind::Record(row) if row.fields().is_empty() => out.push_str("{}"),
            TypeKind::Record(row) => {
                let is_tuple = row.is_tuple();
                let punctuation = if is_tuple { ["(", ", ", ")"] } else { ["{ ", "; ", " }"] };
                let parts =
                    row.fields().iter().map(|field| ((!is_tuple).then(|| field.label.as_str()), field.ty));
                self.print_parts(value, punctuation, parts, out)?;
            }
            TypeKind::Variant(_) => {
                let (tag, payload) = self.alternative(value, ty)?;
                out.push_str(tag.label.as_str());
                if carries_something(tag) {
                    let is_nested = match tag.ty.kind {
                        TypeKind::Variant(_) => carries_something(self.alternative(&payload, tag.ty)?.0),
                        TypeKind::Base(base) => payload.scalar(base)?.printed().starts_with('-'),
                        _ => false,
                    };
                    out.push_str(if is_nested { " (" } else { " " });
                    self.print(&payload, tag.ty, out)?;
                    out.push_str(if is_nested { ")" } else { "" });
                }
            }
            TypeKind::Var(_) => return Err(Failure::Stuck),
        }
        Ok(())
    }

    fn print_parts<'a>(
        &self,
        vector: &Value<'c>,
        [open, between, close]: [&str; 3],
        parts: impl Iterator<Item = (Option<&'a str>, Type<'a>)>,
        out: &mut String,
    ) -> Result<()> {
        out.push_str(open);
        for (position, (value, (label, ty))) in
            elements(&self.look_at(vector)?)?.iter().zip(parts).enumerate()
        {
            out.push_str(if position == 0 { "" } else { between });
            out.extend(label.into_iter().flat_map(|label| [label, " = "]));
            self.print(value, ty, out)?;
        }
        out.push_str(close);
        Ok(())
    }

    fn alternative<'a>(&self, variant: &Value<'c>, ty: Type<'a>) -> Result<(Field<'a>, Value<'c>)> {
        let node = self.look_at(variant)?;
        let Contents::Variant(offset, payload) = &node.contents else { return Err(Failure::Stuck) };
        Ok((*ty.best_kind().fields().get(offset.known()?).ok_or(Failure::Stuck)?, payload.clone()))
    }
}

fn carries_something(tag: Field<'_>) -> bool {
    tag.ty.kind != TypeKind::Base(Base::Unit)
}
