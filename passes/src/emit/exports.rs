//! Describes the type of each export to the support code (`runtime/support/exports.js`), which converts its values
//! to plain JavaScript and back.

use fiplus_ir::object::{Convention, ResultType};
use fiplus_ir::types::{Base, THUNK, Type, TypeKind};
use fiplus_ir::{Span, js};

use super::Emitter;
use crate::Session;

/// The type of the program's own result, and the record type of each export.
pub(super) fn split(ty: ResultType<'_>) -> (ResultType<'_>, Vec<Type<'_>>) {
    if let ResultType::Cp(whole) = ty
        && let Some(records) = whole.as_exporting()
        && let [Some(result), Some(exports)] = records.map(|record| record.kind.payload())
    {
        return (ResultType::Cp(result), exports.components());
    }
    (ty, Vec::new())
}

impl<'a> Emitter<'a> {
    pub(super) fn exports(&mut self, session: &Session<'a>, records: &[Type<'a>]) -> &'a [js::Export<'a>] {
        let (cx, js) = (self.cx, self.at(Span::NONE));
        cx.list(records.iter().filter_map(|record| record.as_field()).map(|(name, ty)| {
            let parameters =
                cx.list(session.parameters.borrow().get(&name).into_iter().flatten().copied().map(js::Param));
            js::Export { name, ty, parameters, crossing: self.crossing(js, ty, parameters) }
        }))
    }

    /// `names` are those of the parameters, as far as they are known.
    fn crossing(&self, js: js::Builder<'a>, ty: Type<'a>, names: &[js::Param<'a>]) -> js::Expr<'a> {
        let key =
            |part| js.string(self.cx.key(part).map_or("", |key| self.source.properties.name(key).as_str()));
        let inner = |ty| self.crossing(js, ty, &[]);
        match ty.kind {
            TypeKind::Base(base) => {
                let helper = match base {
                    Base::Int => "$crossInt",
                    Base::Double => "$crossDouble",
                    Base::String => "$crossString",
                    Base::Bool => "$crossBool",
                    Base::Unit => "$crossUnit",
                };
                js.call_global(helper, [key(ty)])
            }
            TypeKind::Array(element) => js.call_global("$crossArray", [key(ty), inner(element)]),
            TypeKind::Or(left, right) => js.call_global("$crossUnion", [key(ty), inner(left), inner(right)]),
            TypeKind::Record { label, field } if label.as_str() == THUNK => {
                js.call_global("$crossThunk", [key(ty), inner(field)])
            }
            TypeKind::Record { .. } | TypeKind::And(..) => {
                let field = |record: Type<'a>| {
                    let (label, field) = record.as_field()?;
                    Some(js.array([js.string(label.as_str()), key(record), inner(field)]))
                };
                js.call_global("$crossRecord", ty.components().into_iter().filter_map(field))
            }
            TypeKind::Arrow { .. } => {
                let (mut rest, mut params) = (ty, Vec::new());
                while let TypeKind::Arrow { param, result, .. } = rest.kind {
                    let name = match names.get(params.len()).map(|name| name.0.as_str()) {
                        None | Some("" | "_") => format!("arguments[{}]", params.len()),
                        Some(name) => name.to_owned(),
                    };
                    params.push(js.array([js.string(&name), key(rest), inner(param)]));
                    rest = result;
                }
                let writes = self.source.convention == Convention::Destinations;
                let convention = js.global(if writes { "$writing" } else { "$returning" });
                js.call_global("$crossFunction", [convention, js.array(params), inner(rest)])
            }
            _ => js.global("$crossTop"),
        }
    }
}
