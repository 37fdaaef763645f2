//! Random `.lml` programs.
//!
//! [`Scope::expr`] writes an atom that has the type that it is asked for, in the explicitly typed calculus. The
//! text has no types, so inference finds that one or a more general one. Only overloading could spoil this, and
//! so an operator on anything but `Int` has an operand whose type is plain to see.

mod bindings;
mod instances;
mod observations;
mod primitives;
mod random_types;
mod scope;
mod traversals;
mod types;
mod uses;
mod values;

use scope::Scope;
use types::Type;

use super::Draft;

type Form = super::draft::Form<fn(&Scope, &Type) -> Option<String>>;

const TOPICS: &[&[Form]] =
    &[values::FORMS, primitives::FORMS, bindings::FORMS, traversals::FORMS, uses::FORMS];

/// Some definitions, and a result that shows each of them: at two instances, if it is polymorphic.
pub(super) fn program(draft: &Draft) -> String {
    let mut scope = Scope::new(draft);
    let (mut text, mut shown) = (String::new(), Vec::new());
    for _ in 0..2 + draft.below(4) {
        draft.refuel(4 + draft.below(12));
        let definition = scope.at_depth(2 + draft.below(3)).definition();
        text += &format!("{};\n", definition.text);
        scope = scope.with_variable(definition.variable.clone());
        for _ in 0..definition.variable.instances_wanted() {
            draft.refuel(3);
            let inner = scope.at_depth(2);
            shown.push(inner.printable(&definition.variable.text, &inner.instance(&definition.variable)));
        }
    }
    format!("{text}({})\n", shown.join(",\n "))
}

impl Scope<'_> {
    /// The type must be one that the scope [can write](Scope::can_write).
    fn expr(&self, ty: &Type) -> String {
        if self.depth > 0 && self.spend() {
            let forms: Vec<&Form> = TOPICS.iter().copied().flatten().collect();
            let inner = self.deeper();
            if let Some(text) = self.some_form(&forms, |write| write(&inner, ty)) {
                return text;
            }
        }
        self.leaf(ty)
    }

    /// As small as the type allows.
    fn leaf(&self, ty: &Type) -> String {
        let found = if self.chance(75) { self.variable(ty) } else { None };
        found.unwrap_or_else(|| self.at_depth(0).value(ty))
    }

    fn int(&self) -> String {
        self.expr(&Type::Int)
    }
}
