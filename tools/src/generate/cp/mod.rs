//! Random CP programs.
//!
//! [`Scope::expr`] writes an expression of exactly the type that it is asked for, as an atom.
//!
//! Whether a function with a top-like result runs is unspecified. So one whose result is not
//! [solid](Type::is_solid) is written in a *pure* scope, which has no effects and no failures.

mod control;
mod families;
mod functions;
mod primitives;
mod program;
mod random_types;
mod recursion;
mod reshaping;
mod scope;
mod traits;
mod types;
mod uses;
mod values;

pub(super) use program::program;
use scope::Scope;
use types::Type;

type Form = super::draft::Form<fn(&Scope, &Type) -> Option<String>>;

/// The forms that add no effect and no failure to those of their parts.
const PURE: &[&[Form]] = &[values::FORMS, primitives::PURE_FORMS, control::PURE_FORMS, reshaping::FORMS];

const IMPURE: &[&[Form]] =
    &[uses::FORMS, primitives::FORMS, control::FORMS, functions::FORMS, recursion::FORMS, traits::FORMS];

impl Scope<'_> {
    fn expr(&self, ty: &Type) -> String {
        if self.depth > 0 && self.spend() {
            let topics = PURE.iter().chain(if self.pure { &[] } else { IMPURE });
            let forms: Vec<&Form> = topics.copied().flatten().collect();
            let inner = self.deeper();
            if let Some(text) = self.some_form(&forms, |write| write(&inner, ty)) {
                return text;
            }
        }
        self.leaf(ty)
    }

    /// As small as the type allows.
    fn leaf(&self, ty: &Type) -> String {
        let found =
            if self.chance(75) { self.variable(ty).or_else(|| self.part_of_variable(ty)) } else { None };
        found.unwrap_or_else(|| self.at_depth(0).value(ty))
    }

    /// An expression for a place that upcasts it to `ty`.
    fn argument(&self, ty: &Type) -> String {
        if self.chance(30) {
            self.noted("implicit upcast", self.expr(&self.subtype(ty)))
        } else {
            self.expr(ty)
        }
    }

    fn int(&self) -> String {
        self.expr(&Type::Int)
    }

    fn condition(&self) -> String {
        self.expr(&Type::Bool)
    }
}
