//! Turns the optional fields of record types into unions.
//!
//! In: `surface`. Out: `surface` with no `?`.
//!
//! ```text
//! { l?: A }  =>  { l: A | () }
//! ```

use fiplus_ir::Cx;
use fiplus_ir::surface::{FieldType, Program, Rewrite, Sugar, Type, TypeKind};
use fiplus_ir::types::Base;

use crate::{Outcome, Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("optional-fields", "turn optional fields into unions with ()", Transform::Surface(run));

fn run<'a>(session: &Session<'a>, program: Program<'a>) -> Outcome<Program<'a>> {
    Ok(program.desugar(session.cx, Sugar::OptionalFields, &mut OptionalFields(session.cx)))
}

struct OptionalFields<'a>(Cx<'a>);

impl<'a> Rewrite<'a> for OptionalFields<'a> {
    fn ty(&mut self, ty: Type<'a>) -> Type<'a> {
        let TypeKind::Record(fields) = ty.kind else { return ty };
        let cx = self.0;
        let required = |&field: &FieldType<'a>| {
            if !field.optional {
                return field;
            }
            let absent = cx.surface_type(TypeKind::Base(Base::Unit), field.label.span);
            FieldType {
                optional: false,
                ty: cx.surface_type(TypeKind::Or(field.ty, absent), field.ty.span),
                ..field
            }
        };
        cx.surface_type(TypeKind::Record(cx.list(fields.iter().map(required))), ty.span)
    }
}
