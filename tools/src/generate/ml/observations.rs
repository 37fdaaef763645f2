//! Expressions that show what a value holds, and what its functions do.

use super::{Scope, Type};

impl Scope<'_> {
    /// An `Int` that depends on the atom `text`.
    pub(super) fn digest(&self, text: &str, ty: &Type) -> String {
        let test = |condition: String| format!("(if {condition} then 1 else 2)");
        let opaque = || format!("((\\_ -> 3) {text})");
        match (ty, ty.fields()) {
            (Type::Int, _) => text.to_owned(),
            (Type::Bool, _) => test(text.to_owned()),
            (Type::Double | Type::String, _) => test(format!("{text} < {}", self.value(ty))),
            (Type::Array(element), _) => {
                self.element(text, element, &Type::Int, |inner, x| inner.digest(x, element))
            }
            (Type::Function(parameter, result), _) => {
                self.applied(text, parameter).map_or_else(opaque, |call| self.digest(&call, result))
            }
            (Type::Variant(tags), _) => self.case(text, tags, |_, x, payload| {
                format!("{} + {}", self.below(10), self.with(x, payload).digest(x, payload))
            }),
            (_, Some(fields)) => {
                let r = self.fresh("r");
                let some = fields.iter().filter(|_| self.below(fields.len()) < 2);
                let digests =
                    some.map(|(label, field)| format!("{} + ", self.digest(&format!("{r}.{label}"), field)));
                format!("(let {r} = {text} in {}1)", String::from_iter(digests))
            }
            _ => opaque(),
        }
    }

    /// The atom `text`, with each function in it replaced by one of its results.
    pub(super) fn printable(&self, text: &str, ty: &Type) -> String {
        match ty {
            _ if !ty.has_function() => text.to_owned(),
            Type::Function(parameter, result) => self
                .applied(text, parameter)
                .map_or_else(|| text.to_owned(), |call| self.printable(&call, result)),
            Type::Record(fields) => {
                let r = self.fresh("r");
                let parts =
                    fields.iter().map(|(label, field)| self.printable(&format!("{r}.{label}"), field));
                let parts = Vec::from_iter(parts).join(", ");
                // Bound by a function, the record is instantiated once and not at each field.
                match self.chance(50) {
                    true => format!("((\\{r} -> ({parts})) {text})"),
                    false => format!("(let {r} = {text} in ({parts}))"),
                }
            }
            Type::Variant(tags) => {
                self.case(text, tags, |tag, x, payload| format!("{tag} {}", self.printable(x, payload)))
            }
            _ => self.digest(text, ty),
        }
    }
}
