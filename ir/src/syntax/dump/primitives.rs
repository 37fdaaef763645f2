//! The symbols and names of primitives, in the dumps that look like source text.

use super::Reader;
use crate::Diagnostic;
use crate::literal::{Operator, Primitive};
use crate::surface::Binary;
use crate::surface::operators::INFIX;
use crate::syntax::Parsed;
use crate::types::Base;

impl<S> Reader<'_, S> {
    pub fn infix_operator(&self) -> Option<Primitive> {
        primitives().find(|&primitive| infix(primitive) == Some(self.peek()))
    }

    /// Refuses an operator after two operands.
    pub fn end_of_operation(&self, ir: &str) -> Parsed<()> {
        if self.infix_operator().is_none() {
            return Ok(());
        }
        let error = Diagnostic::error(self.span(), format!("operators have no precedence in `{ir}`"));
        Err(Box::new(error.help("put each operation in parentheses")))
    }

    /// The word that follows a `#`.
    pub fn primitive_by_name(&mut self) -> Parsed<Primitive> {
        let Some(primitive) = primitives().find(|&primitive| primitive_name(primitive) == self.peek()) else {
            let names: Vec<_> = primitives().map(primitive_name).collect();
            let error = self.expected("the name of a primitive");
            return Err(Box::new(error.suggest(self.peek(), names.iter().map(String::as_str))));
        };
        self.bump();
        Ok(primitive)
    }
}

/// Every primitive that has a name or a symbol, with each operator at a type that it takes.
fn primitives() -> impl Iterator<Item = Primitive> {
    use Primitive::{Append, Assign, Deref, Element, Length, NewRef, SameRef};
    let operators = Operator::ALL.into_iter().filter_map(|operator| {
        let base = [Base::Int, Base::Double, Base::String]
            .into_iter()
            .find(|&base| operator.result(base).is_some())?;
        Some(Primitive::Base(operator, base))
    });
    operators.chain([Length, Element, Append, NewRef, Deref, Assign, SameRef])
}

pub(crate) fn primitive_name(primitive: Primitive) -> String {
    let name = match primitive {
        Primitive::Base(operator, _) => format!("{operator:?}"),
        _ => format!("{primitive:?}"),
    };
    name[..1].to_lowercase() + &name[1..]
}

/// The symbol that CP has for it, if it stands between two operands.
pub(crate) fn infix(primitive: Primitive) -> Option<&'static str> {
    let operator = match primitive {
        Primitive::Element => Binary::Index,
        Primitive::Assign => Binary::Assign,
        Primitive::Base(operator, _) => Binary::Base(operator),
        _ => return None,
    };
    Some(INFIX.iter().find(|infix| infix.operator == Some(operator))?.symbol)
}
