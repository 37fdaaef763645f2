//! The TypeScript declarations of a module.

use fiplus_ir::types::{Base, THUNK, Type, TypeKind};
use fiplus_ir::{Name, js};
use serde::Serialize;

use crate::exports::{Exports, property};
use crate::render::{RenderError, fill, replace};

pub(crate) const TEMPLATES: [(&str, &str); 1] = [("module.d.mts", include_str!("../templates/module.d.mts"))];

#[derive(Serialize)]
struct Declaration {
    name: String,
    /// The name itself, if a declaration may have it.
    local: String,
    declaration: String,
}

/// The text of the `.d.mts` file for the module of this program. Templates are as for [`crate::render_with`].
pub fn render_declarations(
    program: &js::Program,
    templates: &[(String, String)],
) -> Result<String, RenderError> {
    let exports = Exports::of(program, |position, export| {
        let local = declarable(export.name).unwrap_or_else(|| format!("${position}"));
        let declaration = match export.ty.kind {
            TypeKind::Arrow { .. } => {
                let (params, result) = signature(
                    export.ty,
                    &Vec::from_iter(export.parameters.iter().map(|param| param.0)),
                    Way::Out,
                );
                format!("function {local}({params}): {result}")
            }
            _ => format!("const {local}: {}", spell(export.ty, Way::Out)),
        };
        Declaration { name: property(export.name), local, declaration }
    });
    fill(&replace(&TEMPLATES, templates), TEMPLATES[0].0, &exports)
}

/// Which way a value crosses. More is accepted than is ever given.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    In,
    Out,
}

fn spell(ty: Type, way: Way) -> String {
    let ty = forced(ty);
    match (ty.kind, way) {
        (TypeKind::Base(Base::Int | Base::Double), _) => "number".to_owned(),
        (TypeKind::Base(Base::String), _) => "string".to_owned(),
        (TypeKind::Base(Base::Bool), _) => "boolean".to_owned(),
        (TypeKind::Base(Base::Unit), Way::In) => "null | undefined".to_owned(),
        (TypeKind::Base(Base::Unit), Way::Out) => "null".to_owned(),
        (TypeKind::Array(element), _) => {
            let (is_object, element) = (
                matches!(forced(element).kind, TypeKind::Record { .. } | TypeKind::And(..)),
                spell(element, way),
            );
            let element = if is_object || !element.contains(' ') { element } else { format!("({element})") };
            format!("{}{element}[]", if way == Way::In { "readonly " } else { "" })
        }
        (TypeKind::Or(..), _) => {
            let alternative = |side: Type| match side.kind {
                TypeKind::Arrow { .. } => format!("({})", spell(side, way)),
                _ => spell(side, way),
            };
            let mut alternatives = Vec::from_iter(ty.alternatives().into_iter().map(alternative));
            alternatives.dedup();
            alternatives.join(" | ")
        }
        (TypeKind::Record { .. } | TypeKind::And(..), _) => {
            let fields = ty.components().into_iter().filter_map(Type::as_field).map(|(label, field)| {
                let mark = if way == Way::In && may_be_absent(field) { "?" } else { "" };
                format!("{}{mark}: {}", property(label), spell(field, way))
            });
            format!("{{ {} }}", Vec::from_iter(fields).join("; "))
        }
        (TypeKind::Arrow { .. }, _) => {
            let (params, result) = signature(ty, &[], way);
            format!("({params}) => {result}")
        }
        (_, Way::In) => "unknown".to_owned(),
        (_, Way::Out) => "{}".to_owned(),
    }
}

/// The parameters and the result of a curried function that takes them all at once.
fn signature(function: Type, names: &[Name], way: Way) -> (String, String) {
    let (mut rest, mut types) = (function, Vec::new());
    while let TypeKind::Arrow { param, result, .. } = rest.kind {
        types.push(param);
        rest = result;
    }
    let required =
        types.iter().rposition(|&ty| way == Way::In || !may_be_absent(ty)).map_or(0, |last| last + 1);
    let params = types.iter().enumerate().map(|(position, &ty)| {
        let name = names.get(position).filter(|name| !names[..position].contains(name));
        let name = name.and_then(|&name| declarable(name)).unwrap_or_else(|| format!("${position}"));
        let mark = if position < required { "" } else { "?" };
        format!("{name}{mark}: {}", spell(ty, if way == Way::In { Way::Out } else { Way::In }))
    });
    let is_ignored = way == Way::In && rest.kind == TypeKind::Base(Base::Unit);
    (Vec::from_iter(params).join(", "), if is_ignored { "void".to_owned() } else { spell(rest, way) })
}

fn may_be_absent(ty: Type) -> bool {
    forced(ty)
        .alternatives()
        .iter()
        .any(|side| matches!(side.kind, TypeKind::Base(Base::Unit) | TypeKind::Top))
}

/// Under call-by-need, JavaScript sees what a thunk holds.
fn forced(ty: Type) -> Type {
    ty.as_field().filter(|(label, _)| label.as_str() == THUNK).map_or(ty, |(_, contents)| contents)
}

fn declarable(name: Name) -> Option<String> {
    let name = name.as_str();
    (js::identifier(name) == name && !js::is_reserved(name)).then(|| name.to_owned())
}
