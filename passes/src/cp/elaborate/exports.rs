//! `exports`: final `core` to final `core` whose result also holds the definitions that `--export` names.
//!
//! ```text
//! a = …; b = …; e   ⟶   a = …; b = …; {lazy $result = e} , {$exports = {a = a : A; b = b : B}}
//! ```
//!
//! A and B are the plain forms of their types. So every later pass sees that they are used, and the program's own
//! result waits until it is asked for.

use fiplus_ir::core::{Definition, Expr, ExprKind, Program};
use fiplus_ir::diagnostic::Severity;
use fiplus_ir::literal::Primitive;
use fiplus_ir::types::{EXPORTING, NotPlain, Type, TypeKind};
use fiplus_ir::{Diagnostic, Name, Span};

use super::Build;
use crate::{Pass, Session, Transform};

pub(crate) const PASS: Pass =
    Pass::new("exports", "add the exported definitions to the result", Transform::Core(run));

/// Stands for each definition of the main file that can be exported.
const ALL: &str = "all";

/// A longer type is not spelt out in a message.
const LARGEST_SHOWN: u32 = 60;

fn run<'a>(session: &Session<'a>, mut program: Program<'a>) -> Program<'a> {
    if program.result.ty.as_exporting().is_some() {
        return program;
    }
    match fields(session, program) {
        Ok(fields) => {
            let build = Build::at(session.cx, program.result);
            let [result, label] = EXPORTING.map(|label| session.cx.name(label));
            let exports = build.node(ExprKind::Record { label, value: build.merge(fields), lazy: false });
            program.result = build.merge([build.lazy_field(result, program.result), exports]);
        }
        Err(error) => session.refuse(error),
    }
    program
}

/// A field for each export, in the order of the definitions.
fn fields<'a>(session: &Session<'a>, program: Program<'a>) -> Result<Vec<Expr<'a>>, Diagnostic> {
    let is_asked = |name: &str| session.options.exports.iter().any(|asked| asked == name);
    let is_import = |value: Expr| matches!(value.kind, ExprKind::Primitive(Primitive::Import, _));
    let named =
        || program.definitions.iter().filter(|each| each.var.name != Name::NONE && !is_import(each.value));
    let names = || named().map(|each| each.var.name.as_str());
    if let Some(unknown) =
        session.options.exports.iter().find(|&it| it != ALL && names().all(|name| name != it))
    {
        let message = format!("cannot export `{unknown}`: no top-level definition has that name");
        let error = Diagnostic::error(Span::NONE, message).suggest(unknown, names());
        return Err(match session.options.unit {
            Some(_) => error.note("under `--separate`, a file exports only its own definitions"),
            None => error,
        });
    }
    let mut fields = Vec::new();
    for &definition in named() {
        let Definition { var, value } = definition;
        let is_named = var.name.as_str() != ALL && is_asked(var.name.as_str());
        if !(is_named || is_asked(ALL) && value.span.file == program.result.span.file) {
            continue;
        }
        match exported_type(session, definition) {
            Ok(ty) => {
                let build = Build::at(session.cx, value);
                session.parameters.borrow_mut().insert(var.name, parameters(value));
                let value = build.upcast(build.var(var), ty);
                fields.push(build.node(ExprKind::Record { label: var.name, value, lazy: false }));
            }
            Err(error) if is_named => return Err(error),
            Err(mut warning) => {
                warning.severity = Severity::Warning;
                session.warn(warning);
            }
        }
    }
    if fields.is_empty() {
        return Err(Diagnostic::error(Span::NONE, "the file has no definition that can be exported"));
    }
    Ok(fields)
}

fn exported_type<'a>(session: &Session<'a>, definition: Definition<'a>) -> Result<Type<'a>, Diagnostic> {
    let Definition { var, value } = definition;
    let error = Diagnostic::error(value.span, format!("cannot export `{}`", var.name));
    let shown = |ty: Type<'a>| if ty.size > LARGEST_SHOWN { "…".to_owned() } else { ty.to_string() };
    if var.name.as_str() == "CPError" {
        return Err(error.note("the module exports its class of errors under that name"));
    }
    let error = error.label(format!("this has type `{}`", shown(var.ty)));
    if var.ty.is_top_like {
        return Err(error.note("a top-like type holds nothing"));
    }
    session.cx.plain_type(var.ty).map_err(|NotPlain { part, reason }| {
        let error = error.note(format!("`{}` has no plain form: it {reason}", shown(part)));
        match part.kind {
            TypeKind::Forall { .. } => error.help("export a definition that applies it to a type, with `@`"),
            TypeKind::Ref(_) => error.help("export functions that read and write it"),
            TypeKind::And(..) => error.help("choose a part with an annotation, or give each a label"),
            TypeKind::Bot => error.help("give it a type with an annotation"),
            _ => error,
        }
    })
}

/// The names by which errors and declarations call a function's arguments.
fn parameters(mut value: Expr<'_>) -> Vec<Name<'_>> {
    let mut names = Vec::new();
    loop {
        value = match value.kind {
            ExprKind::Upcast(inner) | ExprKind::Fix(_, inner) | ExprKind::Let(_, _, inner) => inner,
            ExprKind::Lambda(var, body) => {
                names.push(var.name);
                body
            }
            _ => return names,
        };
    }
}
